package arith

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Float32SumProduct returns exact sum-product on LLRs, for frames of any range.
func Float32SumProduct() Arithmetic {
	return Arithmetic{
		Name:     "F32",
		Constant: "Float32SumProduct",
		Doc: []string{
			"With q = 2^-|v| for each input v, start from (E,O) = (1,0) and fold in",
			"the other inputs by (E,O) <- (E+qO, O+qE). The magnitude is log2(E/O).",
		},
		Format: float32Format{},
		Rule:   signed{evenOdd{}},
		Heavy:  signed{oddRatio{}},
		// E doubles with each erased input, and float32 ends at 2^128.
		MaxDegree: 120,
		Fallback:  true,
		Tempered:  true,
	}
}

// Float32Layered returns that sum-product for the layered schedule. Ratios would
// not do: a running product leaves the range of float32.
func Float32Layered() Arithmetic {
	a := Float32SumProduct()
	a.Constant, a.Fallback, a.Tempered = "Float32Layered", false, false
	return a
}

// float32Format holds LLRs as logarithms to base 2.
type float32Format struct{}

func (float32Format) Name() string                  { return "F32" }
func (float32Format) Elem() vec.Kind                { return vec.Float }
func (float32Format) Erased(b *vec.Block) vec.Value { return b.Float(0) }
func (float32Format) Nats() float32                 { return 1 / scale.Float32PerNat }

func (float32Format) Range() (least, most float32, limited bool) { return 0, 0, false }

// FromNats limits bit patterns before it multiplies, so no denormal slows it.
func (float32Format) FromNats(b *vec.Block, llr []vec.Value) vec.Value {
	size := b.Do(vec.Raise, b.Do(vec.Magnitude, llr[0], b.Float(scale.Float32Certain)), b.Float(scale.Float32Tiny))
	// Adding zero turns -0 into +0.
	return b.Do(vec.MulAdd, b.Do(vec.WithSign, size, llr[0]), b.Float(scale.Float32PerNat), b.Float(0))
}

func (float32Format) Extrinsic(b *vec.Block, posterior, message vec.Value) vec.Value {
	return b.Do(vec.Sub, posterior, message)
}

func (float32Format) Decision(_ *vec.Block, posterior vec.Value) vec.Value { return posterior }

func (float32Format) Channel(_ *vec.Block, channel vec.Value) State { return State{channel} }

func (f float32Format) Sum(b *vec.Block, channel State, messages []vec.Value) vec.Value {
	return f.Accumulate(b, channel, messages)[0]
}

func (float32Format) Begin(_ *vec.Block, channel vec.Value) State { return State{channel} }

func (float32Format) Accumulate(b *vec.Block, sum State, messages []vec.Value) State {
	return State{fold(b, vec.Add, sum[0], messages)}
}

func (float32Format) End(_ *vec.Block, _, sum State) vec.Value { return sum[0] }

func (float32Format) Input(b *vec.Block, posterior, stored, keep vec.Value) vec.Value {
	return b.Do(vec.Sub, posterior, b.Do(vec.And, stored, keep))
}

func (float32Format) Output(b *vec.Block, input, message, factor vec.Value) (posterior, stored vec.Value) {
	stored = b.Do(vec.Mul, message, factor)
	return b.Do(vec.Add, input, stored), stored
}

func (float32Format) Merge(b *vec.Block, x, y, old vec.Value) vec.Value {
	return b.Do(vec.Add, x, b.Do(vec.Sub, y, old))
}

func (f float32Format) Plain() Format { return f }

// fold applies an operation to x and each of the values in turn.
func fold(b *vec.Block, op vec.Op, x vec.Value, values []vec.Value) vec.Value {
	for _, v := range values {
		x = b.Do(op, x, v)
	}
	return x
}

// maxInput caps the magnitude that enters a check at 41.6 nats. The product of
// two such q is 2^-120, still a normal number.
const maxInput = 60

// evenOdd is exact sum-product. E and O are proportional to the probabilities
// that an even and an odd number of the inputs' hard decisions are wrong. Every
// term is positive, so nothing cancels. A state of one value q stands for (1,q).
type evenOdd struct{}

func (evenOdd) enter(b *vec.Block, v vec.Value) State {
	return State{exp2Neg(b, b.Do(vec.Magnitude, v, b.Float(maxInput)), 0)}
}

func (evenOdd) combine(b *vec.Block, x, y State) State {
	if len(x) < len(y) {
		x, y = y, x
	}
	switch {
	case len(x) == 1:
		return State{b.Do(vec.MulAdd, x[0], y[0], b.Float(1)), b.Do(vec.Add, x[0], y[0])}
	case len(y) == 1:
		return State{b.Do(vec.MulAdd, y[0], x[1], x[0]), b.Do(vec.MulAdd, y[0], x[0], x[1])}
	}
	return State{
		b.Do(vec.MulAdd, x[0], y[0], b.Do(vec.Mul, x[1], y[1])),
		b.Do(vec.MulAdd, x[0], y[1], b.Do(vec.Mul, x[1], y[0])),
	}
}

func (r evenOdd) others(b *vec.Block, in []State) []State { return byChains(b, r, in) }

func (evenOdd) identity(b *vec.Block) State { return State{b.Float(1), b.Float(0)} }

func (evenOdd) leave(b *vec.Block, s State) vec.Value {
	if len(s) == 1 {
		return negLog2(b, s[0])
	}
	return negLog2(b, b.Do(vec.Div, s[1], s[0]))
}

func (evenOdd) certain(b *vec.Block) vec.Value { return b.Float(maxInput) }

// oddRatio is evenOdd with E divided out after every step. That is slower, but
// overflows at no degree.
type oddRatio struct{ evenOdd }

func (r oddRatio) combine(b *vec.Block, x, y State) State {
	s := r.evenOdd.combine(b, x, y)
	return State{b.Do(vec.Div, s[1], s[0])}
}

func (oddRatio) identity(b *vec.Block) State { return State{b.Float(0)} }
