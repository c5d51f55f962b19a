// Package kernels is the contract between generated kernels and the decoder,
// the registry that joins them, and the CPU dispatch.
//
// Programs need only [Backend] and [Backends]. The rest is for generated
// packages, which call [Register] when they are imported.
//
// # The contract
//
// A flooding iteration is three passes over a workspace that the decoder lays
// out. The check pass turns posteriors into messages, the variable pass sums
// messages into posteriors, and the syndrome pass XORs the posteriors' signs.
// Each pass is made of calls to routines, which work a vector at a time and
// reach the workspace only through the offsets in [Call.Table]. They check no
// bounds: the decoder answers for every offset.
//
// A table routine handles Params[0] records of degree d = Params[1]:
//
//	check, syndrome: d pairs of (posterior offset, message offset)
//	variable:        channel offset, posterior offset, d message offsets
//
// A routine for a range of degrees may use 4d vectors of scratch at Params[2].
//
// A band routine has w taps and Z planes. Its table has a row of w+2 offsets
// for each plane (channel, posterior, the messages of each tap), and then the
// same rows again. With one lane the planes are interleaved, so neighbours lie
// Z elements apart. It starts Params[0] elements into every row:
//
//	check, syndrome: Params[1] vectors
//	variable:        Params[1+h] vectors with taps 0..h, for h < w-1, and then
//	                 Params[w+l] vectors with taps l..w-1, for l < w
//
// A vector has a tap from the one that holds column Taps[h] on, so a routine
// may omit the loops that no vector can fall in.
//
// A syndrome routine writes one word to [Call.Words] for each vector of
// checks, with bit i set if lane i is unsatisfied. Planes vary fastest.
//
// # Layers
//
// In the layered schedule a check routine updates the posteriors too, and the
// variable pass only copies. The routine handles Params[3] layers in turn. Each has
// Params[0] records, and then Params[4] pairs of offsets to copy a vector from and to.
// A record has two offsets for each edge: where to read the posterior, and where to
// write it. The messages follow each other from Params[5] on. At Params[6] lies a
// vector that is all ones in the lanes whose old messages count, and after it a factor
// for float32 messages. [Call.Floats] or [Call.Bytes] is the workspace too. In int8,
// Floats is the LLRs of the next frames, and a routine may prefetch Params[7] of
// them with each record.
//
// A layered band kernel is for a polynomial without a lift. Column c then lies c vectors
// after column 0, so its routines need only the first offset of a record. The records of
// a syndrome routine are checks that follow each other.
//
// # Whole frames
//
// A [Whole] routine decodes frames that lie back to back in [Call.Floats] or,
// in int8, in [Call.Bytes]. It lays out its own workspace, which starts out as
// erasures. Its parameters are:
//
//	0  the number of frames
//	1  the limit on a frame's iterations, below 2^24
//	2  a budget of iterations: once the frames that ended have spent it, it takes no more
//	3  flags: 1 to stop early, 2 to read Bytes, 4 to pack the messages into [Call.Output],
//	   8 to set the flag 2 below on a frame that fails one or two checks and whose ratios have overflowed
//
// It leaves the number of frames that it took in Words[0], and a record for each
// from Words[16] on. A record is one word, and then the hard decisions, 64 columns
// a word from the lowest bit up. That first word has the iterations from bit 8 on,
// the unsatisfied checks from bit 32 on, and these flags:
//
//	 1  an LLR is not a number
//	 2  an LLR is beyond the arithmetic's range
//	 4  no LLR reaches that range
//	 8  the frame ended by the stop rule, whether or not at the limit
//	16  it converged
//
// A frame with one of the first three was not decoded, and has no other output.
package kernels

// Value is the type of one LLR in a workspace.
type Value interface{ float32 | int8 }

// Arithmetic names a check-node rule together with its number format.
type Arithmetic string

// The arithmetics, which docs/arithmetic.md defines.
const (
	Float32SumProduct Arithmetic = "f32-sum-product"
	Int8SumProduct    Arithmetic = "i8-sum-product"
	Int8MinSum        Arithmetic = "i8-min-sum"
	// Float32Ratio is sum-product on likelihood ratios. A decoder in float32 uses it
	// for the frames within its range, and Float32SumProduct for the rest.
	Float32Ratio Arithmetic = "f32-ratio"

	// These are the arithmetics of the layered schedule.
	Float32Layered        Arithmetic = "f32-layered"
	Int8LayeredSumProduct Arithmetic = "i8-layered-sum-product"
	Int8LayeredMinSum     Arithmetic = "i8-layered-min-sum"
)

// Call holds the arguments of a routine. Assembly reads the fields by their
// offsets, so new ones go at the end.
type Call[T Value] struct {
	Work   []T
	Table  []uint32
	Params []uint32
	Words  []uint64
	// Floats or Bytes holds a caller's LLRs, and Output takes bits.
	Floats []float32
	Bytes  []int8
	Output []byte
}

// Routine is one generated function.
type Routine[T Value] struct {
	// MinDegree and MaxDegree bound the degrees that a table routine handles.
	MinDegree, MaxDegree int
	// Ops plus OpsPerEdge for each edge is the number of arithmetic
	// instructions spent on one vector of nodes. Loads and stores do not count.
	Ops, OpsPerEdge float64
	Run             func(*Call[T])
	// VBMI is set if it needs that extension of AVX-512, and GFNI. A routine that does
	// the same without them follows it.
	VBMI bool
}

// Band identifies the codes of a band kernel: a polynomial at any length,
// lifted by Z with one shift a tap. Z is 1 without a lift.
type Band struct {
	Taps   []int
	Z      int
	Shifts []int
}

// Kernel is the routines of one arithmetic on one back end.
type Kernel[T Value] struct {
	Name       string
	Backend    Backend
	Arithmetic Arithmetic
	// Band is set on a band kernel, which needs one routine for each pass.
	Band *Band
	// Fingerprint is set, in hexadecimal, on table routines that were unrolled
	// for one matrix. With neither it nor Band, a kernel serves every matrix.
	Fingerprint string

	// Lanes is the number of values in a vector. Zero means one on the back end Go,
	// and a full vector on the others.
	Lanes int

	Check, Variable, Syndrome []Routine[T]
	// Logarithm is a variable pass of Float32Ratio that leaves logarithms to base 2.
	// Only a kernel that serves every matrix needs it.
	Logarithm []Routine[T]
	// Whole lists a band kernel's whole-frame routines, the best first.
	Whole []Whole[T]
	// Fixed lists routines for one layered iteration of the matrix, the best first.
	Fixed []Fixed[T]
}

// Fixed is a routine that has the addresses of a whole layered iteration as
// constants. It needs only [Call.Work].
type Fixed[T Value] struct {
	// Layout is a digest of the calls that it replaces. A decoder that would make other
	// calls does not use it.
	Layout uint64
	// VBMI is set if it needs that extension of AVX-512, and GFNI.
	VBMI bool
	Run  func(*Call[T])
}

// Whole is a routine that decodes frames of one length from start to end.
type Whole[T Value] struct {
	// Columns is the length of a frame, and Work that of the workspace.
	Columns, Work int
	// VBMI is set if it needs that extension of AVX-512, and GFNI.
	VBMI bool
	// Ops is the number of arithmetic instructions in one iteration.
	Ops float64
	Run func(*Call[T])
}
