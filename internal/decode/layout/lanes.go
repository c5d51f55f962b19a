package layout

// lanes returns the layout in which every node of H is a vector, and every lane
// a frame. Column c lies at c*Lanes, and a syndrome word describes one check.
// With one lane it is the plain layout for a single frame.
func lanes(h Matrix, s Shape) (*Layout, error) {
	b := newBuilder("lanes", h, s)
	if s.Lanes == 1 {
		b.Name = "scalar"
	}
	b.messages(h.Edges(), s.Lanes)
	b.Span, b.Place = h.Cols()*s.Lanes, func(c int) int { return c * s.Lanes }
	b.Channel, b.Posterior = b.reserve(roundUp(h.Cols(), 64), s.Lanes), b.reserve(roundUp(h.Cols(), 64), s.Lanes)
	b.Input, b.Output = b.Channel, b.Posterior

	first := make([]int, h.Rows())
	var offsets []int
	messages := b.Messages
	for row := range h.Rows() {
		first[row], offsets = messages, offsets[:0]
		for j := range h.Row(row) {
			offsets = append(offsets, b.Posterior+b.Place(h.column(row, j)), messages)
			messages += s.Lanes
		}
		b.check(Word{int32(row), 1, 1}, offsets)
	}
	for c, edges := range h.columnEdges() {
		offsets = offsets[:0]
		for _, e := range edges {
			offsets = append(offsets, first[e.row]+int(e.j)*s.Lanes)
		}
		b.variable(c, b.Place(c), offsets)
	}
	return b.finish()
}
