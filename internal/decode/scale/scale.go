// Package scale fixes the units and limits of LLRs inside a workspace, on
// which the generator and the decoder must agree.
package scale

import "math"

// float32 LLRs are logarithms to base 2.
const (
	// Float32PerNat converts natural LLRs to workspace units.
	Float32PerNat = math.Log2E
	// Float32Certain caps a channel LLR, in nats. No sum of messages can
	// outweigh it, and no sum with it overflows.
	Float32Certain = 1e30
	// Float32Tiny is the least magnitude of a non-zero channel LLR, in nats. It
	// keeps denormal numbers, which are slow on some CPUs, out of the kernels.
	Float32Tiny = 1e-20
	// Float32Temper multiplies every message when there are redundant checks.
	// Their short cycles make sum-product overconfident.
	Float32Temper = 0.9
)

// Most float32 frames are decoded on likelihood ratios, which have less range.
const (
	// RatioBits bounds the inputs of a check, as a logarithm to base 2: 28.4 nats.
	RatioBits = 41
	// RatioExactBits is the greatest such logarithm of a posterior that its limits
	// are sure to leave alone.
	RatioExactBits = 58
	// RatioStrongest is the greatest LLR, in nats, that such a frame may have. It
	// is within RatioBits, so no channel value is ever clipped.
	RatioStrongest = 28
	// RatioTrapChecks is the most checks that a frame with overflowed ratios may fail at
	// its end, to be decoded again. Saturated messages may have trapped it.
	RatioTrapChecks = 2
	// RatioTrapIterations is the least limit at which that is done.
	RatioTrapIterations = 20
	// RatioWeakest is the least that its greatest LLR may be. In a fainter frame
	// the rounding of ratios near 1 would count.
	RatioWeakest = 1.0 / 16
	// RatioTiny is the least magnitude of a non-zero channel LLR, which keeps its
	// ratio apart from an erasure's.
	RatioTiny = 1.0 / (1 << 14)
)

// int8 LLRs are steps of half a nat. Range counts for more than resolution: with
// quarter steps messages clip at 15.75 nats, and C4 makes 1.4 times the errors
// at 4.5 dB.
const (
	// Int8PerNat converts natural LLRs to workspace units.
	Int8PerNat = 2
	// Int8Certain is the magnitude of a channel LLR that no message can change.
	Int8Certain = 127
	// Int8Message is the greatest magnitude of a message. Two of them add up
	// without overflow, and a saturated posterior less one of them is still
	// beyond it, so saturation never changes a message.
	Int8Message = 63
	// Int8MaxColumnWeight is the heaviest column whose sum fits 16 bits.
	Int8MaxColumnWeight = 512
)

// The layered schedule has finer steps, which low-rate codes need.
const (
	// FinePerNat converts natural LLRs to workspace units.
	FinePerNat = 4
	// FineMessage is the greatest magnitude of a message. With much more, two wrong
	// ones overturn a saturated posterior.
	FineMessage = 44
	// FineChannel limits a bit that is not certain, so that one message can overturn it.
	// Otherwise columns of weight 1 would keep their worst errors.
	FineChannel = FineMessage - 1
)

// Int8Nats returns an int8 LLR in nats.
func Int8Nats(x int8) float32 {
	switch {
	case x == Int8Certain:
		return Float32Certain
	case x <= -Int8Certain:
		return -Float32Certain
	}
	return float32(x) / Int8PerNat
}
