package layout

// The parameters of a table routine. Package kernels describes the contract.
const (
	TableRecords = iota
	TableDegree
	TableScratch
	tableParams
)

// The further parameters of a layer routine.
const (
	LayerCount = tableParams + iota
	LayerCopies
	LayerMessages
	LayerKeep
	// LayerFetch is how many of Call.Floats to bring into the cache with each record.
	LayerFetch
	layerParams
)

// MaxLayerFetch is the most that a routine can fetch.
const MaxLayerFetch = 48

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

// Status is what a routine has found out about a frame. The stop rule sets
// Settled and Converged, and converting the others.
type Status uint64

// The bits of a Status.
const (
	// HasNaN means that an LLR is not a number.
	HasNaN Status = 1 << iota
	// TooStrong means that one is beyond the arithmetic's range.
	TooStrong
	// TooWeak means that none reaches it.
	TooWeak
	// Settled means that further iterations have nothing left to mend.
	Settled
	// Converged means that every check is satisfied and no erasure is left.
	Converged
	// HasCertain means that a channel value is a certain bit, in a format that must
	// pin those. It is no reason to decline the frame.
	HasCertain

	// Declined is any reason not to decode the frame in this arithmetic.
	Declined = HasNaN | TooStrong | TooWeak
)

// The parameters of a whole-frame routine.
const (
	WholeFrames = iota
	WholeLimit
	WholeBudget
	WholeFlags
	WholeParams
)

// The bits of the parameter WholeFlags.
const (
	WholeEarlyStop = 1 << iota
	WholeInt8
	WholePack
	// WholeTrapped is JudgeTrapped for the frames that end with a few unsatisfied checks.
	WholeTrapped
)

// The words of a whole-frame routine. A record for each frame follows them.
const (
	// WholeTaken is the number of frames that have a record.
	WholeTaken = iota
	// WholeScratch is the first of the words that are the routine's own.
	WholeScratch
	WholeRecords = 16
)

// A record is one word of the fields below, and then the hard decisions.
const (
	RecordIterationsShift  = 8
	RecordUnsatisfiedShift = 32
)

// RecordWords returns the length of the record of a frame of n columns.
func RecordWords(n int) int { return 1 + ceilDiv(n, 64) }
