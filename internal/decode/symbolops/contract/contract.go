// Package contract is what the generator and package symbolops agree on: the routines,
// their arguments, and the workspace of a demapper.
//
// A demapper works in units of some length d: half the spacing of square QAM, or else the
// greatest radius. With a sample y, a gain g and a noise variance N0, it first finds
//
//	matched = 4 d y conj(g) / N0
//	energy  = 4 d^2 |g|^2 / N0
//
// The log-likelihood of the point d p, less a term that all points share, is then its
//
//	metric = Re(matched conj(p)) / 2 - energy |p|^2 / 4
//
// Nothing is divided by the gain, so a gain of 0 needs no care.
package contract

import "github.com/simplex-ldpc/ldpc/kernels"

// Routine is a generated function. Params[0] is its number of values, or of symbols if
// it is given symbols.
type Routine = func(*kernels.Call[float32])

// Routines is those of one back end.
type Routines struct {
	Backend kernels.Backend
	// Lanes is the number of floats in a vector.
	Lanes int

	// These take whole vectors of values. HasNaN sets Words[0] if Work has one. Combine adds
	// Floats to Work. Nats converts Bytes into Work.
	HasNaN, Combine, Nats Routine
	// Steps converts Floats, a multiple of Granule, into int8 LLRs that are not certain.
	Steps func(*kernels.Call[int8])
	// Split[w] moves value i of each symbol of w Floats to the plane of Work at Table[i].
	// It takes whole rows of symbols.
	Split []Routine

	// The others take a multiple of Granule symbols, and a demapper's workspace.

	// Scale and Match read samples from Floats. Scale is for gains of 1: it writes Matched
	// alone. They set Words[0] if a result is beyond Greatest, or is not a number.
	Scale, Match Routine
	// These write the LLRs of square QAM to Floats. The index is the bits on each axis.
	SquareMaxLog, SquareExact []Routine
	// These run Params[1] records of the Table, on planes that have a value for each symbol.
	// A record of Metrics is the plane to write and the place of a point's three
	// coefficients, each of which fills MaxLanes floats. That of a merge is the plane to
	// write and the two to read.
	Metrics, MergeMaxLog, MergeExact Routine
	// Join[m] writes m LLRs a symbol to Floats. LLR i is the plane at Table[i] less that
	// at Table[m+i].
	Join []Routine
}

// Sizes.
const (
	// PartLanes is the floats in 128 bits. A row is a vector, or this many if that is more.
	PartLanes = 4
	// MaxLanes is the most floats that a vector may have.
	MaxLanes = 16
	// Granule is a number of symbols that suits every routine on every back end.
	Granule = 32
	// Tile is the most symbols that a workspace holds.
	Tile = 256
	// MaxBits is the longest label.
	MaxBits = 12
	// MaxAxisBits is the most bits on an axis of square QAM.
	MaxAxisBits = 4
)

// Greatest bounds Matched and Energy, so that no LLR reaches scale.Float32Certain.
const Greatest = 1e27

// The places in a demapper's workspace.
const (
	// Each factor fills a row. Scale multiplies the samples by SampleFactor. Match
	// does too, and multiplies the gains by GainFactor. CrossFactor is SampleFactor with
	// every second value negated.
	SampleFactor = iota * MaxLanes
	CrossFactor
	GainFactor
	// Gains, Matched and Energy have two floats for each symbol. Those of Energy are equal.
	Gains
	Matched = Gains + 2*Tile
	Energy  = Matched + 2*Tile
	// Metrics reads the same from planes.
	RealPlane      = Energy + 2*Tile
	ImaginaryPlane = RealPlane + Tile
	EnergyPlane    = ImaginaryPlane + Tile
	// Free is the first place that has no fixed use.
	Free = EnergyPlane + Tile
)

var registered = map[kernels.Backend]*Routines{}

// Register is for the init functions of generated code.
func Register(r *Routines) { registered[r.Backend] = r }

// For returns the routines of a back end that Resolve has returned.
func For(b kernels.Backend) *Routines {
	if b == kernels.AVX512 {
		b = kernels.AVX2
	}
	return registered[b]
}
