package layout

// Builder lays a matrix out for a back end.
type Builder func(Matrix, Shape) (*Layout, error)

// Schedule is an order in which to update checks and columns: the layouts that
// suit it, and the passes of theirs that make up an iteration.
type Schedule struct {
	// Single lays out one frame for table routines, Band for the routines of one
	// polynomial, and Redundant together with the rows of Matrix.Powers. Lanes holds
	// a frame in each lane. Any of them may return the layout "lanes", if it has
	// nothing better for one frame.
	Single, Band, Redundant, Lanes Builder
	// LanesFrom returns the least number of frames that decode faster with Lanes than
	// one by one, or 0 if none do.
	LanesFrom func(h Matrix, s Shape, earlyStop bool) int
	// Start runs once the posteriors hold the channel values, and Iteration then
	// leaves everything ready for Syndromes.
	Start, Iteration []Pass
}

// Flooding updates every check, and then every column.
var Flooding = &Schedule{
	Single: single, Band: generated, Redundant: redundant, Lanes: lanes,
	LanesFrom: func(h Matrix, s Shape, _ bool) int {
		if s.Lanes == 1 || h.Band != nil || circulantUse(h, s) >= 0.5 || regroups(h, s) {
			return 0
		}
		return s.Lanes
	},
	Start:     []Pass{Spread},
	Iteration: []Pass{Checks, Collect, Variables, Spread},
}

// Layered updates the checks layer by layer, and the columns of each at once.
var Layered = &Schedule{
	Single: layeredSingle, Band: layeredSingle,
	Redundant: func(h Matrix, s Shape) (*Layout, error) { return layeredLanes(h, h.layering(true), s) },
	Lanes:     func(h Matrix, s Shape) (*Layout, error) { return layeredLanes(h, h.layering(false), s) },
	LanesFrom: layeredLanesFrom,
	Start:     []Pass{Spread},
	Iteration: []Pass{Checks},
}

func layeredSingle(h Matrix, s Shape) (*Layout, error) {
	l := h.layering(false)
	if l.z < minRotated || s.Lanes == 1 {
		return layeredLanes(h, l, s)
	}
	return rotated(h, l, s)
}

// cachedBytes is about what a core's second-level cache holds.
const cachedBytes = 1 << 20

// layeredLanesFrom counts the time of an iteration in vectors of edges.
func layeredLanesFrom(h Matrix, s Shape, earlyStop bool) int {
	// A layer of a single frame waits about as long as a vector takes for the stores of
	// the one before it.
	z := h.layering(false).z
	alone := float64(h.Edges()) / float64(z) * float64(ceilDiv(z, s.Lanes)+1)
	together := float64(h.Edges())
	if (h.Edges()+2*h.Cols())*s.Lanes*s.ElemBytes > cachedBytes {
		together *= 2
	}
	// The last frames of a batch run with most lanes idle, for some frames' time.
	tail := 1.0
	if earlyStop {
		tail = 3
	}
	saved := alone - together/float64(s.Lanes)
	if s.Lanes == 1 || saved < alone/4 {
		return 0
	}
	return int(tail*together/saved) + 1
}
