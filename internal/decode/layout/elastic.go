package layout

import "slices"

// Blocks is a quasi-cyclic matrix without sums of circulants. It may have block rows
// and columns that are empty, and which a decoder then ignores.
type Blocks struct {
	Z, Rows, Columns int
	// Circulants is ordered by row, and then by column.
	Circulants []Circulant
}

// Circulant is a block whose row t has its one in column (t+Shift) mod Z.
type Circulant struct{ Row, Column, Shift int }

// rows yields the circulants of each block row that has any, and the index of the first.
func (q *Blocks) rows(yield func(first int, row []Circulant) bool) {
	for first, end := 0, 0; first < len(q.Circulants); first = end {
		for end < len(q.Circulants) && q.Circulants[end].Row == q.Circulants[first].Row {
			end++
		}
		if !yield(first, q.Circulants[first:end]) {
			return
		}
	}
}

// MarkChecked is Matrix.MarkChecked for all rows.
func (q *Blocks) MarkChecked(words []uint64) {
	clear(words)
	for _, c := range q.Circulants {
		Mark(words, c.Column*q.Z, (c.Column+1)*q.Z)
	}
}

// Elastic is the layout "circulant" for a matrix that changes from frame to frame. The
// other builders visit every column of H, and take milliseconds. This one visits every
// vector, and reuses its memory. Its steps have Values, and no Bind.
type Elastic struct {
	Layout
	lanes, z int
	// stride is the room for a block, with a copy of its first vector.
	stride        int
	zero, scratch int
	columns       []elasticColumn
	// table and values hold those of all steps. The last step's begin at tableFrom.
	table, values []uint32
	tableFrom     int
	// messages has the offset of each circulant's, and next the index of the following
	// circulant of its column. Only flooding needs them.
	messages, next []int
}

type elasticColumn struct {
	// weight counts its circulants, from the one with the index first on.
	weight, first int
	// Between iterations it lies at home, in the rotation rest.
	home, rest int
	// at and rotation say where it is after the layers so far, and left how many more use it.
	at, rotation, left int
	spare              [2]int
}

// Lay replaces the layout by that of q, in the schedule Flooding or Layered.
func (e *Elastic) Lay(q *Blocks, schedule *Schedule, s Shape) {
	e.Name, e.lanes, e.z, e.stride = "circulant", s.Lanes, q.Z, roundUp(q.Z, s.Lanes)+s.Lanes
	e.Size, e.table, e.values, e.Words = 0, e.table[:0], e.values[:0], e.Words[:0]
	for p := range e.Steps {
		e.Steps[p] = e.Steps[p][:0]
	}
	layered := schedule == Layered
	e.placeColumns(q, layered)
	if layered {
		e.layers(q)
	} else {
		e.flooding(q)
	}
	e.syndromes(q)
	e.Spare = e.reserve(e.lanes)
}

func (e *Elastic) reserve(n int) int {
	e.Size += n
	return e.Size - n
}

// placeColumns reserves all but the messages, and takes frames in and out.
func (e *Elastic) placeColumns(q *Blocks, layered bool) {
	e.columns, e.next = slices.Grow(e.columns[:0], q.Columns)[:q.Columns], slices.Grow(e.next[:0], len(q.Circulants))[:len(q.Circulants)]
	clear(e.columns)
	for i, b := range slices.Backward(q.Circulants) {
		c := &e.columns[b.Column]
		if layered && c.weight == 0 {
			c.rest = b.Shift
		}
		c.weight, c.first, e.next[i] = c.weight+1, i, c.first
	}
	heaviest := 0
	for _, row := range q.rows {
		heaviest = max(heaviest, len(row))
	}
	if e.zero = e.reserve(e.lanes); layered {
		e.Keep = e.reserve(2 * e.lanes)
	}
	e.scratch = e.reserve(ScratchPerEdge * heaviest * e.lanes)
	// The last copy of a rotation may pass the end by a vector.
	e.Span = q.Columns * e.stride
	natural, own := roundUp(q.Columns*e.z+e.lanes, 64), roundUp(e.Span, 64)
	e.Input, e.Output, e.Channel, e.Posterior = e.reserve(natural), e.reserve(natural), e.reserve(own), e.reserve(own)
	for i := range e.columns {
		c := &e.columns[i]
		c.home, c.left = e.Posterior+i*e.stride, c.weight
		c.at, c.rotation = c.home, c.rest
		e.rotate(Scatter, e.Channel+i*e.stride, e.Input+i*e.z, c.rest)
	}
	for i, c := range e.columns {
		e.rotate(Gather, e.Output+i*e.z, c.home, (e.z-c.rest)%e.z)
	}
	for _, c := range e.columns {
		if c.weight > 1 || !layered && c.weight > 0 && q.Circulants[c.first].Shift != 0 {
			e.copy(Spread, c.home, c.home+e.z)
		}
	}
}

// Position is Layout.Place, which an Elastic does not set.
func (e *Elastic) Position(column int) int {
	return column/e.z*e.stride + (column%e.z+e.z-e.columns[column/e.z].rest)%e.z
}

// SpanOf returns the part of the layout's order that holds some consecutive columns.
func (e *Elastic) SpanOf(first, end int) (from, to int) {
	return first / e.z * e.stride, ceilDiv(end, e.z) * e.stride
}

// rotate copies a block so that its element by comes first. What one copy writes beyond
// its part, a later one overwrites.
func (e *Elastic) rotate(p Pass, dst, src, by int) {
	table := e.records(p, Variable, 0, ceilDiv(e.z-by, e.lanes)+ceilDiv(by, e.lanes), 2)
	for _, part := range [2][3]int{{src + by, dst, e.z - by}, {src, dst + e.z - by, by}} {
		for t := 0; t < part[2]; t, table = t+e.lanes, table[2:] {
			table[0], table[1] = uint32(part[0]+t), uint32(part[1]+t)
		}
	}
}

func (e *Elastic) copy(p Pass, src, dst int) {
	record := e.records(p, Variable, 0, 1, 2)
	record[0], record[1] = uint32(src), uint32(dst)
}

// open starts a step, and returns its values.
func (e *Elastic) open(p Pass, op Op, degree int) []uint32 {
	e.tableFrom, e.values = len(e.table), append(e.values, make([]uint32, layerParams)...)
	values := e.values[len(e.values)-layerParams:]
	values[TableDegree], values[TableScratch] = uint32(degree), uint32(e.scratch)
	e.Steps[p] = append(e.Steps[p], Step{Op: op, Degree: degree, Word: len(e.Words), Values: values})
	return values
}

// last returns the newest step of all, if it is of a pass, an operation and a degree,
// and has room for more work.
func (e *Elastic) last(p Pass, op Op, degree int) *Step {
	if len(e.Steps[p]) == 0 {
		return nil
	}
	s := &e.Steps[p][len(e.Steps[p])-1]
	if s.Op != op || s.Degree != degree || &s.Values[0] != &e.values[len(e.values)-layerParams] || len(s.Table)*e.lanes > maxCallEdges {
		return nil
	}
	return s
}

// extend returns n more entries of the table of the newest step, which is of a pass.
func (e *Elastic) extend(p Pass, n int) []uint32 {
	e.table = slices.Grow(e.table, n)[:len(e.table)+n]
	e.Steps[p][len(e.Steps[p])-1].Table = e.table[e.tableFrom:]
	return e.table[len(e.table)-n:]
}

// records returns room for some records of a size, in the newest step if they suit it.
func (e *Elastic) records(p Pass, op Op, degree, count, size int) []uint32 {
	if s := e.last(p, op, degree); s != nil {
		s.Values[TableRecords] += uint32(count)
	} else {
		e.open(p, op, degree)[TableRecords] = uint32(count)
	}
	return e.extend(p, count*size)
}

// around sets the first entry of each record to the next vector of a block, from its
// element turn on and round its end.
func (e *Elastic) around(table []uint32, size, block, turn int) {
	for i := 0; i < len(table); i, turn = i+size, turn+e.lanes {
		if turn >= e.z {
			turn -= e.z
		}
		table[i] = uint32(block + turn)
	}
}

// along is around for a block that is read or written from its start.
func (e *Elastic) along(table []uint32, size, block int) {
	for i := 0; i < len(table); i, block = i+size, block+e.lanes {
		table[i] = uint32(block)
	}
}

func (e *Elastic) vectors() int { return ceilDiv(e.z, e.lanes) }

// turn returns the element of a block column that the first check of a circulant reads.
func (e *Elastic) turn(shift, rotation int) int {
	if shift < rotation {
		return shift + e.z - rotation
	}
	return shift - rotation
}

// syndromes gives the first block row a call to itself, since most iterations fail there.
func (e *Elastic) syndromes(q *Blocks) {
	for first, row := range q.rows {
		size := 2 * len(row)
		if len(e.Words) == e.vectors() {
			e.open(Syndromes, Syndrome, len(row))
		}
		table := e.records(Syndromes, Syndrome, len(row), e.vectors(), size)
		for j, b := range row {
			c := &e.columns[b.Column]
			e.around(table[2*j:], size, c.home, e.turn(b.Shift, c.rest))
		}
		for t := 0; t < e.z; t += e.lanes {
			e.Words = append(e.Words, Word{int32(q.Circulants[first].Row*e.z + t), 1, int32(min(e.lanes, e.z-t))})
		}
	}
}
