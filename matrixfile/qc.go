package matrixfile

import (
	"slices"

	"github.com/simplex-ldpc/ldpc"
)

// hasQCHeader tells the header "columns rows Z" from the first row of a table
// with three columns. Where both could be meant it is the header, so that the
// count of rows and any z are checked against it.
func hasQCHeader(t *text, z int) bool {
	head := t.at(0)
	if len(head) != 3 || slices.Min(head) < 1 && t.ragged() < 0 {
		return false
	}
	return t.ragged() >= 0 && !allBits(head) || t.len() == 1 ||
		head[0] == 3 && (z == 0 || z == int(head[2]) || t.len()-1 == int(head[1]) || t.len()-2 == int(head[1])) ||
		t.ragged() >= 0 && len(t.at(1)) == 1
}

// isNonBinaryAlist knows the header "n m q" by the lines of n and m weights
// that follow, with or without a line of the largest weights before them.
func isNonBinaryAlist(t *text) bool {
	n, m, q := int(t.at(0)[0]), int(t.at(0)[1]), t.at(0)[2]
	if n == m || q < 2 {
		return false
	}
	weights := func(i, count int) bool { return count > 0 && len(t.at(i)) == count && slices.Min(t.at(i)) >= 0 }
	return weights(1, 2) && weights(2, n) && weights(3, m) || weights(1, n) && weights(2, m) && t.len() > m+2
}

// readQC reads AFF3CT's .qc: the header, the base matrix, and optionally a line
// with 1 for each block column that is sent.
func readQC(t *text, givenZ int) (*ldpc.Code, error) {
	columns, rows, z := int(t.at(0)[0]), int(t.at(0)[1]), int(t.at(0)[2])
	switch {
	case isNonBinaryAlist(t):
		return nil, errorAt(t.line(0), "the file is a non-binary alist, over GF(%d); only binary codes are read", z)
	case min(columns, rows, z) < 1:
		return nil, errorAt(t.line(0), "the .qc header is %d %d %d, want block columns, block rows and Z, each at least 1", columns, rows, z)
	case givenZ != 0 && givenZ != z:
		return nil, errorAt(t.line(0), "the header says that Z is %d, but %d was given; give Z only for a bare base matrix", z, givenZ)
	}
	if len(t.at(1)) != columns || len(t.at(min(rows, t.len()-1))) != columns || len(t.numbers) > 3+(rows+1)*columns {
		t.readSums(1)
	}
	c, err := readBase(t, 1, rows, columns, z)
	last := 1 + rows
	if err != nil || t.len() == last {
		return c, err
	}
	sent := t.at(last)
	switch {
	case !allBits(sent) || t.hasSums(last):
		return nil, errorAt(t.line(last), "found more than the header's %d block rows; only a puncture line of 0s and 1s may follow them", rows)
	case len(sent) != columns:
		return nil, errorAt(t.line(last), "the puncture line has %d numbers, want %d, one a block column", len(sent), columns)
	case t.len() > last+1:
		return nil, errorAt(t.line(last+1), "found numbers after the header's %d block rows and the puncture line, want the end of the file", rows)
	}
	var punctured []int
	for column := range c.N() {
		if sent[column/z] == 0 {
			punctured = append(punctured, column)
		}
	}
	if punctured == nil {
		return c, nil
	}
	c, err = c.Puncture(punctured)
	return blame(t.line(last), c, err)
}

func (t *text) hasSums(record int) bool {
	for i := range t.at(record) {
		if t.more[t.records[record].end-1-i] != nil {
			return true
		}
	}
	return false
}

// readBase expands the base matrix that starts at record first. Row i of a
// block with shift s has its one in column (i+s) mod z.
func readBase(t *text, first, rows, columns, z int) (*ldpc.Code, error) {
	if err := checkSize(t.line(0), int64(rows)*int64(z), int64(columns)*int64(z)); err != nil {
		return nil, err
	}
	var blocks []ldpc.Circulant
	largest := int32(0)
	for row := range rows {
		line, shifts := t.line(first+row), t.at(first+row)
		if shifts == nil {
			return nil, errorAt(line, "the .qc file is truncated: it ends before block row %d of %d", row+1, rows)
		}
		if len(shifts) != columns {
			return nil, errorAt(line, "block row %d has %d shifts, want %d as the .qc header (columns, rows, Z) says", row+1, len(shifts), columns)
		}
		for column, shift := range shifts {
			if shift < -1 {
				return nil, errorAt(line, "shift %d is %d, want 0 or more, or -1 for a zero block", column+1, shift)
			}
			if shift < 0 {
				continue
			}
			for _, s := range append([]int32{shift}, t.more[t.records[first+row].end-columns+column]...) {
				blocks, largest = append(blocks, ldpc.Circulant{Row: row, Column: column, Shift: int(s) % z}), max(largest, s)
			}
		}
		if err := checkEdges(line, int64(len(blocks))*int64(z)); err != nil {
			return nil, err
		}
	}
	if int(largest) >= z {
		t.warnf("shifts of up to %d are reduced mod Z = %d, as 5G does; WiMAX scales most of its tables instead, to floor(shift*Z/96)", largest, z)
	}
	if rows > columns {
		t.warnf("the base matrix has %d rows and only %d columns; check that it is not transposed", rows, columns)
	}
	build := ldpc.NewQuasiCyclic
	if t.decodeOnly {
		build = ldpc.NewQuasiCyclicDecodeOnly
	}
	c, err := build(rows, columns, z, blocks)
	return blame(t.line(0), c, err)
}
