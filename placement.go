package ldpc

// placement puts the message in its columns, has the parity filled in, and picks
// out the bits to send. Its caller checks the lengths.
type placement interface {
	encode(dst, message []byte) error
	encodeAll(dst, message []byte) error
	encodePacked(dst, message []byte) error
}

// run is a stretch of consecutive columns.
type run struct{ column, length int32 }

func messageRuns(c *Code) []run {
	if c.message == nil {
		return []run{{0, int32(c.K())}}
	}
	var runs []run
	for i, col := range c.message {
		if i == 0 || col != c.message[i-1]+1 {
			runs = append(runs, run{column: col})
		}
		runs[len(runs)-1].length++
	}
	return runs
}

func sentRuns(c *Code) []run {
	var runs []run
	var from int32
	for _, col := range append(union(c.punctured, c.shortened), int32(c.N())) {
		if col > from {
			runs = append(runs, run{from, col - from})
		}
		from = col + 1
	}
	for _, col := range c.shortened[:c.padding] { // which are zeros
		runs = append(runs, run{col, 1})
	}
	return runs
}
