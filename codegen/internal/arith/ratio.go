package arith

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Float32Ratio returns exact sum-product on likelihood ratios, which needs no
// exponential, logarithm or sign while it iterates.
func Float32Ratio() Arithmetic {
	return Arithmetic{
		Name:     "Ratio",
		Constant: "Float32Ratio",
		Doc: []string{
			"Values are P(0)/P(1). An input is the posterior over the message, within 2^±41,",
			"and two inputs combine as (1+ab)/(a+b).",
		},
		Format:    ratioFormat{},
		Rule:      ratioRule{},
		Logarithm: ratioLogarithm{},
	}
}

const (
	// maxRatio bounds the inputs of a check, and so its messages, on both sides of 1.
	// A product of three such factors is still a normal float32.
	maxRatio   = 1 << scale.RatioBits
	maxFactors = 3
	// minPosterior is added to every posterior, so that none is denormal. Over any
	// message it is still beyond 1/maxRatio. At the other end a posterior may
	// overflow, which does no harm.
	minPosterior = 1.0 / (4 * maxRatio * maxRatio)

	exponentBits = 0xff * ulps
)

// ratioFormat holds P(0)/P(1). An erasure is exactly 1, and a known 0 infinite.
type ratioFormat struct{}

func (ratioFormat) Name() string                  { return "Ratio" }
func (ratioFormat) Elem() vec.Kind                { return vec.Float }
func (ratioFormat) Erased(b *vec.Block) vec.Value { return b.Float(1) }
func (ratioFormat) Nats() float32                 { return 1 / scale.Float32PerNat }

func (ratioFormat) Range() (least, most float32, limited bool) {
	return scale.RatioWeakest, scale.RatioStrongest, true
}

func (ratioFormat) FromNats(b *vec.Block, llr []vec.Value) vec.Value {
	const offset = 64 // keeps the argument of the exponential positive
	size := b.Do(vec.Raise, b.Do(vec.Magnitude, llr[0], b.Float(scale.RatioStrongest)), b.Float(scale.RatioTiny))
	return exp2Neg(b, b.Do(vec.MulAdd, b.Do(vec.WithSign, size, llr[0]), b.Float(-math.Log2E), b.Float(offset)), offset)
}

// Extrinsic gets its lower limit from an addition that costs nothing. Where the
// posterior is all that one message said, the result must be 1, or so close to
// it that ratioRule rounds the difference away.
func (ratioFormat) Extrinsic(b *vec.Block, posterior, message vec.Value) vec.Value {
	floor, top := b.Float(1.0/maxRatio), b.Float(maxRatio)
	if b.Target.ReciprocalBits == 0 {
		return b.Do(vec.Min, b.Do(vec.Add, b.Do(vec.Div, posterior, message), floor), top)
	}
	q := b.Do(vec.Min, b.Do(vec.MulAdd, posterior, b.Do(vec.Reciprocal, message), floor), top)
	if b.Target.ReciprocalBits < fineReciprocal {
		q = b.Do(vec.Select, b.Do(vec.Equal, posterior, message), b.Float(1), q)
	}
	return q
}

// Decision subtracts the bit pattern of 1.
func (ratioFormat) Decision(b *vec.Block, posterior vec.Value) vec.Value {
	return b.Do(vec.AddBits, posterior, b.Pattern(vec.Float, 1<<32-bias*ulps))
}

// Overflow tests for 2^126, which takes more than three saturated messages.
func (ratioFormat) Overflow(b *vec.Block, x vec.Value) vec.Value {
	return b.Do(vec.AddBits, x, b.Pattern(vec.Float, 1<<31-(bias+126)*ulps))
}

func (ratioFormat) Channel(_ *vec.Block, channel vec.Value) State { return State{channel} }

// power returns the greatest power of two that is not above x.
func power(b *vec.Block, x vec.Value) vec.Value {
	return b.Do(vec.And, x, b.Pattern(vec.Float, exponentBits))
}

// Sum multiplies from left to right. After every three factors it takes a power
// of two out of the product, which changes no rounding, so the range of float32
// is no limit until the end.
func (f ratioFormat) Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value {
	if len(messages) == 0 {
		return channel[0]
	}
	n := min(len(messages), maxFactors-1)
	first, rest := fold(b, vec.Mul, channel[0], messages[:n]), messages[n:]
	switch {
	case len(rest) == 0:
		return b.Do(vec.Add, first, b.Float(minPosterior))
	case len(rest) <= maxFactors:
		return b.Do(vec.MulAddTiny, fold(b, vec.Mul, b.Do(vec.Significand, first), rest), power(b, first), b.Float(minPosterior))
	}
	return f.End(b, channel, f.Accumulate(b, f.Begin(b, first), rest))
}

// Begin returns a product as a significand, and the bit pattern of a power of
// two, held as a number that may lie far outside the range of float32.
func (ratioFormat) Begin(b *vec.Block, channel vec.Value) State {
	return State{b.Do(vec.Significand, channel), b.Do(vec.Bits, power(b, channel))}
}

func (f ratioFormat) Accumulate(b *vec.Block, sum State, messages []vec.Value) State {
	significand, exponent := sum[0], sum[1]
	for len(messages) > 0 {
		n := min(len(messages), maxFactors)
		part := f.Begin(b, fold(b, vec.Mul, significand, messages[:n]))
		significand, messages = part[0], messages[n:]
		exponent = b.Do(vec.Add, b.Do(vec.Sub, exponent, b.Float(bias*ulps)), part[1])
	}
	return State{significand, exponent}
}

func (ratioFormat) End(b *vec.Block, channel, sum State) vec.Value {
	exponent := b.Do(vec.Min, b.Do(vec.Max, sum[1], b.Float(0)), b.Float(exponentBits-ulps))
	posterior := b.Do(vec.MulAdd, sum[0], b.Do(vec.FromBits, exponent), b.Float(minPosterior))
	// A known bit stays infinite. For every other the second term is negative.
	return b.Do(vec.Max, posterior, b.Do(vec.Sub, channel[0], b.Float(2*maxRatio)))
}

// ratioLogarithm sums a column as ratioFormat does, but to a logarithm to base 2
// that has no limit. It has the sign of the Decision, and is 0 only at 1.
type ratioLogarithm struct{ ratioFormat }

func (ratioLogarithm) Name() string { return "Logarithm" }

func (f ratioLogarithm) Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value {
	return f.End(b, channel, f.Accumulate(b, f.Begin(b, channel[0]), messages))
}

func (f ratioLogarithm) End(b *vec.Block, _, sum State) vec.Value {
	exponent := b.Do(vec.MulAdd, sum[1], b.Float(1.0/ulps), b.Float(-bias))
	size := b.Do(vec.Magnitude, b.Do(vec.Sub, exponent, negLog2(b, sum[0])), b.Float(scale.Float32Certain))
	// The logarithm rounds to 0 near 1, where this difference does not.
	side := b.Do(vec.Add, b.Do(vec.Sub, sum[0], b.Float(1)), exponent)
	return b.Do(vec.WithSign, b.Do(vec.Max, size, b.Do(vec.Magnitude, side, b.Float(1.0/ulps))), side)
}
