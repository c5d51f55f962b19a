package layout

// AllEdges counts the edges of H, and with redundant those of its powers too.
func (h Matrix) AllEdges(redundant bool) int64 {
	edges := int64(h.Edges())
	if redundant {
		for _, f := range h.Powers() {
			edges += int64(h.Cols()-f*(h.Cols()-h.Rows())) * int64(len(h.Band.Taps))
		}
	}
	return edges
}

// LanesBytes estimates what Lanes adds to BuildBytes.
func (*Schedule) LanesBytes(h Matrix) int64 { return perEntry * int64(h.Edges()) }

// These count bytes. TestMemoryEstimate in package decoder holds them to the truth.
const perEntry, perLayeredEntry, perColumn = 40, 64, 64

// BuildBytes estimates the memory of a schedule's layouts, with what the builders need
// on the way. A table has an entry for each vector of edges where H has structure, and
// otherwise for each edge.
func (s *Schedule) BuildBytes(h Matrix, shape Shape, redundant bool) int64 {
	each, z := int64(perEntry), h.Z
	if s == Layered {
		each = perLayeredEntry
	}
	if hidden, ok := h.Hidden(); ok && h.Band == nil && z == 1 && (h.AnyOrder || s == Layered) {
		z = hidden.Z
	}
	width := min(z, shape.Lanes)
	switch {
	case s == Layered && (redundant || z < minRotated):
		width = 1
	case s == Layered:
	case h.Band != nil && h.Band.Shifts != nil:
		width = shape.Lanes
	case use(z, shape.Lanes) < 0.5:
		width = 1
	}
	return each*h.AllEdges(redundant)/int64(width) + perColumn*int64(h.Cols())
}
