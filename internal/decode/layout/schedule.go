package layout

// Builder lays a matrix out for a back end.
type Builder func(Matrix, Shape) (*Layout, error)

// Schedule is an order in which to update checks and columns: the layouts that
// suit it, and the passes of theirs that make up an iteration.
type Schedule struct {
	// Single lays out one frame for table routines, Band for the routines of one
	// polynomial, and Redundant together with the rows of Matrix.Powers. Lanes holds
	// a frame in each lane.
	Single, Band, Redundant, Lanes Builder
	// Start runs once the posteriors hold the channel values, and Iteration then
	// leaves everything ready for Syndromes.
	Start, Iteration []Pass
}

// Flooding updates every check, and then every column.
var Flooding = &Schedule{
	Single: single, Band: generated, Redundant: redundant, Lanes: lanes,
	Start:     []Pass{Spread},
	Iteration: []Pass{Checks, Collect, Variables, Spread},
}
