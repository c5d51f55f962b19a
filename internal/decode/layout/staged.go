package layout

import "slices"

// stagedLayout serves any matrix. Checks of one degree, and columns of like
// weight, share a vector, and routes gather their operands between the passes.
type stagedLayout struct {
	*builder
	// step is the number of nodes in a vector. In a lifted band it is a whole
	// number of blocks, so that one window holds all of a tap's operands.
	step int
	// stage takes the posteriors for the checks, then the messages for the columns.
	stage int
	// message[i] is where row i has its first message. stride[i] leads to the next.
	message, stride []int
}

func staged(h Matrix, s Shape) (*Layout, error) {
	l := stagedLayout{builder: newBuilder("staged", h, s), step: s.Lanes}
	if h.Band != nil && h.Z <= s.Lanes {
		l.step -= s.Lanes % h.Z
	}
	edges := h.columnEdges()
	order := sequence(h.Cols())
	if h.Band == nil {
		slices.SortStableFunc(order, func(x, y int) int { return len(edges[y]) - len(edges[x]) })
	}
	place := make([]int32, h.Cols())
	for rank, c := range order {
		place[c] = int32(l.position(rank))
	}
	columns, columnVectors := slices.Collect(slices.Chunk(order, l.step)), 0
	for _, vector := range columns {
		columnVectors += greatestWeight(vector, edges)
	}
	checks, checkVectors := l.groupRows()
	l.stage = l.reserve(max(checkVectors, columnVectors), s.Lanes)
	if err := l.columns(len(columns)*s.Lanes, func(c int) int { return int(place[c]) }); err != nil {
		return nil, err
	}
	l.checkRecords(checks)
	l.columnRecords(columns, edges)
	if h.Band != nil {
		var rows []int
		for j := range h.Band.Taps {
			rows = append(rows, l.message[0]+j*l.stride[0])
		}
		step, lanes := l.step, s.Lanes
		l.clearTails(Collect, rows, func(checks int) int { return checks/step*lanes + checks%step })
	}
	return l.finish()
}

func sequence(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// position returns where the node of a given rank lies in a row of vectors.
func (l *stagedLayout) position(rank int) int { return rank/l.step*l.s.Lanes + rank%l.step }

func greatestWeight(columns []int, edges [][]edge) int {
	w := 0
	for _, c := range columns {
		w = max(w, len(edges[c]))
	}
	return w
}

// groupRows reserves the messages, and returns the rows of each vector of
// checks and the number of edges that those vectors have.
func (l *stagedLayout) groupRows() (vectors [][]int, edges int) {
	degree := func(row int) int { return len(l.h.Row(row)) }
	rows := sequence(l.h.Rows())
	slices.SortStableFunc(rows, func(x, y int) int { return degree(x) - degree(y) })
	l.message, l.stride = make([]int, len(rows)), make([]int, len(rows))
	l.Messages = int(l.size)
	for len(rows) > 0 {
		d, n := degree(rows[0]), 1
		for n < len(rows) && degree(rows[n]) == d {
			n++
		}
		stride := (ceilDiv(n, l.step) + 1) * l.s.Lanes
		first := l.reserve(d, stride)
		for rank, row := range rows[:n] {
			l.message[row], l.stride[row] = first+l.position(rank), stride
		}
		vectors = slices.AppendSeq(vectors, slices.Chunk(rows[:n], l.step))
		edges += d * ceilDiv(n, l.step)
		rows = rows[n:]
	}
	l.MessagesEnd = int(l.size)
	return vectors, edges
}

// operand returns the offset of a vector that holds source(node) for each of
// the nodes. Unless they lie in order already, it is the next one of the stage.
func (l *stagedLayout) operand(p Pass, from int, next *int, nodes []int, source func(node int) int) int {
	sources := slices.Repeat([]int{unused}, l.s.Lanes)
	for lane, node := range nodes {
		sources[lane] = source(node)
	}
	if start, ok := contiguous(sources); ok {
		return start
	}
	at := *next
	*next += l.s.Lanes
	l.route(p, from, at, sources)
	return at
}

func (l *stagedLayout) checkRecords(vectors [][]int) {
	next := l.stage
	for _, rows := range vectors {
		first := rows[0]
		var offsets []int
		for j := range l.h.Row(first) {
			posteriors := l.operand(Spread, first, &next, rows, func(row int) int { return l.Posterior + l.Place(l.h.column(row, j)) })
			offsets = append(offsets, posteriors, l.message[first]+j*l.stride[first])
		}
		if l.h.Band == nil {
			first = 0 // the rows need not be consecutive, and all of them count
		}
		l.check(Word{int32(first), 1, int32(len(rows))}, offsets)
	}
}

func (l *stagedLayout) columnRecords(vectors [][]int, edges [][]edge) {
	next := l.stage
	for v, columns := range vectors {
		var offsets []int
		for j := range greatestWeight(columns, edges) {
			offsets = append(offsets, l.operand(Collect, l.columnFrom(columns[0]), &next, columns, func(c int) int {
				if j >= len(edges[c]) {
					return l.zero
				}
				e := edges[c][j]
				return l.message[e.row] + int(e.j)*l.stride[e.row]
			}))
		}
		l.variable(columns[0], v*l.s.Lanes, offsets)
	}
}
