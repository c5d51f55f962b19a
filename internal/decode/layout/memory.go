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

// These count bytes, and come from measuring the builders.
const perEntry, perLayeredEntry, perRedundantEntry, perColumn = 40, 64, 104, 64

// LanesBytes estimates what a layout of lanes adds to BuildBytes.
func (h Matrix) LanesBytes() int64 { return perEntry * int64(h.Edges()) }

// OnlyLanes reports, without building it, whether a single frame gets a layout of lanes.
func (s *Schedule) OnlyLanes(h Matrix, redundant bool) bool {
	return s == Layered && (redundant || s.circulantSize(h) < minRotated)
}

// circulantSize counts a hidden quasi-cyclic form too, if the schedule may use it.
func (s *Schedule) circulantSize(h Matrix) int {
	if h.Band == nil && h.Z == 1 && (h.AnyOrder || s == Layered) {
		if hidden, ok := h.Hidden(); ok {
			return hidden.Z
		}
	}
	return h.Z
}

// BuildBytes estimates the memory of a schedule's layouts, with what the builders need
// on the way. A table has an entry for each vector of edges where H has structure, and
// otherwise for each edge.
func (s *Schedule) BuildBytes(h Matrix, shape Shape, redundant bool) int64 {
	z := s.circulantSize(h)
	each, width := int64(perEntry), min(z, shape.Lanes)
	switch {
	case s == Layered && redundant:
		each, width = perRedundantEntry, 1
	case s == Layered && z < minRotated:
		each, width = perLayeredEntry, 1
	case s == Layered:
		each = perLayeredEntry
	case h.Band != nil && h.Band.Shifts != nil:
		width = shape.Lanes
	case use(z, shape.Lanes) < 0.5:
		width = 1
	}
	return each*h.AllEdges(redundant)/int64(width) + perColumn*int64(h.Cols())
}
