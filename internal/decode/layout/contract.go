package layout

// The parameters of a table routine. Package kernels describes the contract.
const (
	TableRecords = iota
	TableDegree
	TableScratch
	tableParams
)

// CVectorBytes is the size of a vector on the C back end: that of NEON and SSE2.
const CVectorBytes = 16

// ScratchPerEdge is how many vectors of scratch a routine has for each edge.
const ScratchPerEdge = 4

// The parameters of a band routine. The variable pass has one count for each
// phase, from BandVectors on.
const (
	BandStart = iota
	BandVectors
)

// The rows of a plane. The messages of tap j are row BandMessages+j.
const (
	BandChannel = iota
	BandPosterior
	BandMessages
)

// BandRows returns the number of rows in a plane of a band with w taps.
func BandRows(w int) int { return BandMessages + w }

// BandSpacing returns the distance, in elements, between neighbours in a plane.
// With one lane nothing needs to be contiguous, so the planes are interleaved,
// which keeps H's own order.
func BandSpacing(z, lanes int) int {
	if lanes == 1 {
		return z
	}
	return 1
}

// BandPhases returns the number of sets of taps that a band's columns meet.
func BandPhases(w int) int { return 2*w - 1 }

// BandPhaseTaps returns the first and last tap of a phase. From left to right,
// the taps come in one by one, and then drop out in the same order.
func BandPhaseTaps(w, phase int) (first, last int) {
	return max(phase-(w-1), 0), min(phase, w-1)
}
