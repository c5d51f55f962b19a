package arith

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

func int8SumProduct() Arithmetic {
	return Arithmetic{
		Name:     "I8",
		Constant: "Int8SumProduct",
		Doc: []string{
			"Magnitudes, in halves of a nat and clipped at 63, combine by",
			"a [+] b = max(min(a,b) - f(|a-b|), 0), with f(x) = ln(1+e^-x) from a table.",
			"A result above 5 loses one more step.",
		},
		Format: int8Format{},
		Rule:   boxplus{},
	}
}

func int8MinSum() Arithmetic {
	return Arithmetic{
		Name:     "MinSum",
		Constant: "Int8MinSum",
		Doc: []string{
			"The magnitude is the least of the other inputs', in halves of a nat",
			"and clipped at 63, less an offset.",
		},
		Format: int8Format{},
		Rule:   minSum{},
	}
}

// int8Format sums a column exactly and saturates once, so the result does not
// depend on the order of the terms.
type int8Format struct{}

func (int8Format) Name() string   { return "I8" }
func (int8Format) Elem() vec.Kind { return vec.Byte }

func (int8Format) Extrinsic(b *vec.Block, posterior, message vec.Value) vec.Value {
	return b.Do(vec.SubSat, posterior, message)
}

func (f int8Format) Sum(b *vec.Block, channel vec.Value, messages []vec.Value) vec.Value {
	var sum vec.Value
	switch t := pairs(b, messages); len(t) {
	case 0:
		return channel
	case 1:
		sum = b.Do(vec.AddSat, channel, t[0])
	case 2:
		// What the first addition cuts off has the sign of its result. Adding it
		// last is exact, unless the true sum saturates too.
		sum = b.Do(vec.AddSat, b.Do(vec.AddSat, t[0], t[1]), channel)
		sum = b.Do(vec.AddSat, sum, b.Do(vec.Spill, t[0], t[1]))
	default:
		return f.End(b, channel, widen(b, append(t, channel)))
	}
	return b.Do(vec.Pin, channel, sum, b.Const(scale.Int8Certain))
}

func (int8Format) Begin(b *vec.Block, channel vec.Value) vec.Value {
	return widen(b, []vec.Value{channel})
}

func (int8Format) Accumulate(b *vec.Block, sum vec.Value, messages []vec.Value) vec.Value {
	return b.Do(vec.Add, sum, widen(b, pairs(b, messages)))
}

func (int8Format) End(b *vec.Block, channel, sum vec.Value) vec.Value {
	return b.Do(vec.Pin, channel, b.Do(vec.Narrow, sum), b.Const(scale.Int8Certain))
}

// pairs adds messages two by two, which cannot overflow.
func pairs(b *vec.Block, messages []vec.Value) []vec.Value {
	var sums []vec.Value
	for ; len(messages) > 1; messages = messages[2:] {
		sums = append(sums, b.Do(vec.Add, messages[0], messages[1]))
	}
	return append(sums, messages...)
}

// widen adds up terms in 16 bits.
func widen(b *vec.Block, terms []vec.Value) vec.Value {
	if len(terms)%2 == 1 {
		terms = append(terms, b.Const(0))
	}
	sum := b.Do(vec.Widen, terms[0], terms[1])
	for i := 2; i < len(terms); i += 2 {
		sum = b.Do(vec.Add, sum, b.Do(vec.Widen, terms[i], terms[i+1]))
	}
	return sum
}

// boxplus is sum-product through the Jacobian logarithm, min(a,b) - f(|a-b|) +
// f(a+b). At this step size the last term rounds to zero unless a+b < 3, and
// there stopping at zero gives the correctly rounded result without it.
type boxplus struct{}

// correction tabulates ln(1+e^-x), rounded to the nearest step.
func correction() (f [16]byte) {
	for x := range f {
		f[x] = byte(math.Round(scale.Int8PerNat * math.Log1p(math.Exp(-float64(x)/scale.Int8PerNat))))
	}
	return f
}

func (boxplus) Enter(b *vec.Block, v vec.Value, _ bool) State {
	return State{b.Do(vec.Magnitude, v, b.Const(scale.Int8Message))}
}

func (boxplus) Combine(b *vec.Block, x, y State) State {
	least := b.Do(vec.Min, x[0], y[0])
	gap := b.Do(vec.Sub, b.Do(vec.Max, x[0], y[0]), least)
	return State{b.Do(vec.Reduce, least, b.Lookup(correction(), gap))}
}

// Identity is so far above every input that the correction vanishes.
func (boxplus) Identity(b *vec.Block) State { return State{b.Const(scale.Int8Certain)} }

// Leave takes one step off magnitudes above 5. The table rounds the tail of f
// to zero in every combination, and without this the excess makes C4 fail 1.16
// times as often as float64 at 4.5 dB.
func (boxplus) Leave(b *vec.Block, s State) vec.Value {
	return b.Do(vec.Max, b.Do(vec.Reduce, s[0], b.Const(1)), b.Do(vec.Min, s[0], b.Const(5)))
}

func (boxplus) Certain(b *vec.Block) vec.Value { return b.Const(scale.Int8Message - 1) }

// minSumOffset, in steps, stands in for the correction that min-sum omits.
const minSumOffset = 1

type minSum struct{}

func (minSum) Enter(b *vec.Block, v vec.Value, outer bool) State {
	if outer {
		return State{b.Do(vec.Magnitude, v, b.Const(scale.Int8Message))}
	}
	return State{b.Do(vec.Abs, v)}
}

func (minSum) Combine(b *vec.Block, x, y State) State { return State{b.Do(vec.Min, x[0], y[0])} }

func (minSum) Identity(b *vec.Block) State { return State{b.Const(scale.Int8Message)} }

func (minSum) Leave(b *vec.Block, s State) vec.Value {
	return b.Do(vec.Reduce, s[0], b.Const(minSumOffset))
}

func (minSum) Certain(b *vec.Block) vec.Value { return b.Const(scale.Int8Message - minSumOffset) }
