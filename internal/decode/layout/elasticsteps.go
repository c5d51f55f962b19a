package layout

import "slices"

// layers adds the check pass of the layered schedule, as rotatedLayout describes it.
func (e *Elastic) layers(q *Blocks) {
	for i := range e.columns {
		if c := &e.columns[i]; c.weight > 1 {
			c.spare = [2]int{e.reserve(e.stride), e.reserve(e.stride)}
		}
	}
	e.Messages = e.Size
	for _, row := range q.rows {
		size, copies := 2*len(row), 0
		for _, b := range row {
			copies += min(e.columns[b.Column].weight-1, 1)
		}
		if s := e.last(Checks, Layer, len(row)); s != nil && int(s.Values[LayerCopies]) == copies {
			s.Values[LayerCount]++
		} else {
			v := e.open(Checks, Layer, len(row))
			v[TableRecords], v[LayerCount], v[LayerCopies] = uint32(e.vectors()), 1, uint32(copies)
			v[LayerMessages], v[LayerKeep] = uint32(e.Size), uint32(e.Keep)
		}
		e.reserve(len(row) * e.vectors() * e.lanes)
		table := e.extend(Checks, e.vectors()*size+2*copies)
		records, margins := table[:e.vectors()*size], table[e.vectors()*size:]
		for j, b := range row {
			c := &e.columns[b.Column]
			e.around(records[2*j:], size, c.at, e.turn(b.Shift, c.rotation))
			c.use(b.Shift)
			if e.along(records[2*j+1:], size, c.at); c.weight > 1 {
				margins[0], margins[1], margins = uint32(c.at), uint32(c.at+e.z), margins[2:]
			}
		}
	}
	e.MessagesEnd = e.Size
}

// use moves the column to the buffer that its next layer writes. The last takes it home,
// and none may write where it reads, unless it is the only one.
func (c *elasticColumn) use(shift int) {
	switch c.left, c.rotation = c.left-1, shift; {
	case c.left%2 == 1:
		c.at = c.spare[0]
	case c.left > 0 && c.at == c.home:
		c.at = c.spare[1]
	default:
		c.at = c.home
	}
}

// flooding adds the passes of that schedule, as the function circulant describes them.
func (e *Elastic) flooding(q *Blocks) {
	e.Messages, e.messages = e.Size, slices.Grow(e.messages[:0], len(q.Circulants))[:len(q.Circulants)]
	for first, row := range q.rows {
		size := 2 * len(row)
		table := e.records(Checks, Check, len(row), e.vectors(), size)
		for j, b := range row {
			e.messages[first+j] = e.reserve(e.stride)
			e.around(table[2*j:], size, e.columns[b.Column].home, b.Shift)
			e.along(table[2*j+1:], size, e.messages[first+j])
		}
	}
	e.MessagesEnd = e.Size
	for i, b := range q.Circulants {
		if b.Shift != 0 {
			e.copy(Collect, e.messages[i], e.messages[i]+e.z)
		}
	}
	for _, c := range e.columns {
		if c.weight == 0 {
			continue
		}
		size := 2 + c.weight
		table := e.records(Variables, Variable, c.weight, e.vectors(), size)
		e.along(table, size, c.home-e.Posterior+e.Channel)
		e.along(table[1:], size, c.home)
		for j, i := size-1, c.first; j >= 2; j, i = j-1, e.next[i] { // the order of columnEdges
			e.around(table[j:], size, e.messages[i], e.turn(0, q.Circulants[i].Shift))
		}
	}
}
