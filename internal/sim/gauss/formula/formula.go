// Package formula holds the constants that package gauss and the generator of
// its assembly share. Stored results depend on every bit of them.
package formula

import "math"

// Philox4x32-10, of Salmon, Moraes, Dror and Shaw.
const (
	Rounds      = 10
	Multiplier0 = 0xd2511f53
	Multiplier1 = 0xcd9e8d57
	KeyStep0    = 0x9e3779b9
	KeyStep1    = 0xbb67ae85
)

// A group is the unit of work on every back end.
const (
	Group  = 32        // words drawn, and samples made of them
	Pairs  = Group / 2 // Box-Muller pairs
	Blocks = Group / 4 // Philox blocks
)

// The fields of a pair of words, and the reduction of the logarithm.
const (
	FineMask  = 1<<11 - 1 // the bits of the second word that are not the angle
	FineUnit  = 1.0 / (FineMask + 1)
	HalfStep  = (FineMask + 1) / 2      // centres the angle in its step
	AngleUnit = math.Pi / 4 / (1 << 31) // radians
	RootHalf  = 0x3f3504f3              // the bits of float32(sqrt(1/2))
	LogOrigin = RootHalf + 31<<23       // the same, times 2^31
	Mantissa  = 1<<23 - 1
)

// Polynomials, highest power first, that interpolate at Chebyshev nodes.
var (
	// Log is -ln(1+f)/f for 1+f from sqrt(1/2) to sqrt(2).
	Log = [...]float32{0.0989535074, -0.161262479, 0.172782061, -0.199133479, 0.24968907, -0.33334606, 0.500003751, -0.999999968}
	// Sin is sin(t)/t as a function of t*t, for |t| up to pi/4.
	Sin = [...]float32{-0.000195039043, 0.00833203579, -0.166666507, 0.999999997}
	// Cos is cos(t), likewise.
	Cos = [...]float32{-0.00135857793, 0.0416550149, -0.499998564, 0.999999972}
)

// The parameters of the generated routines. The mean, which is not negative, and the scale
// are the bits of floats.
const (
	ParamGroups = iota
	ParamMean
	ParamScale
	ParamBlock
	ParamStream
	ParamIndex // and its high half after it
	_
	Params
)
