package arith

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Int8SumProduct returns sum-product in steps of half a nat.
func Int8SumProduct() Arithmetic {
	return Arithmetic{
		Name:     "I8",
		Constant: "Int8SumProduct",
		Doc: []string{
			"Magnitudes, in halves of a nat and clipped at 63, combine by",
			"a [+] b = max(min(a,b) - f(|a-b|), 0), with f(x) = ln(1+e^-x) from a table.",
			"A result above 5 loses one more step.",
		},
		Format:  int8Format{},
		Mild:    mildInt8{},
		Rule:    signed{boxplus{perNat: scale.Int8PerNat, most: scale.Int8Message - 1, exact: 5}},
		Tabular: true,
	}
}

// Int8MinSum returns offset min-sum in steps of half a nat.
func Int8MinSum() Arithmetic {
	return Arithmetic{
		Name:     "MinSum",
		Constant: "Int8MinSum",
		Doc: []string{
			"The magnitude is the least of the other inputs', in halves of a nat",
			"and clipped at 63, less an offset.",
		},
		Format: int8Format{},
		Mild:   mildInt8{},
		Rule:   signed{minSum{limit: scale.Int8Message, offset: 1}},
	}
}

// boxplus is sum-product through the Jacobian logarithm, min(a,b) - f(|a-b|) +
// f(a+b). The last term counts only for the smallest magnitudes, and there stopping
// at zero does about as well without it.
type boxplus struct {
	perNat float64
	// lean is taken off f, in steps, before it is rounded.
	lean float64
	// most bounds the magnitudes that leave a check, and exact is the greatest that
	// leaves as it is.
	most, exact int8
}

// correction returns ln(1+e^-x), in steps.
func (r boxplus) correction(x int) int {
	return int(math.Round(r.perNat*math.Log1p(math.Exp(-float64(x)/r.perNat)) - r.lean))
}

func tabulate(n int, f func(int) int) []byte {
	table := make([]byte, n)
	for x := range table {
		table[x] = byte(f(x))
	}
	return table
}

func (boxplus) enter(b *vec.Block, v vec.Value) State {
	return State{b.Do(vec.Magnitude, v, b.Byte(scale.Int8Message))}
}

func (r boxplus) combine(b *vec.Block, x, y State) State {
	least := b.Do(vec.Min, x[0], y[0])
	var f vec.Value
	if b.Target.WideLookup { // the signed difference is an index
		f = b.Lookup(vec.LookupWide, tabulate(128, func(i int) int { return r.correction(min(i, 128-i)) }), b.Do(vec.Sub, x[0], y[0]))
	} else {
		f = b.Lookup(vec.Lookup, tabulate(16, r.correction), b.Do(vec.Sub, b.Do(vec.Max, x[0], y[0]), least))
	}
	return State{b.Do(vec.Reduce, least, f)}
}

func (r boxplus) others(b *vec.Block, in []State) []State { return byChains(b, r, in) }

// identity is so far above every input that the correction vanishes, and yet not so
// far that the index of a wide table wraps round to where it does not.
func (boxplus) identity(b *vec.Block) State { return State{b.Byte(96)} }

// leave takes one step off greater magnitudes. The table rounds the tail of f
// to zero in every combination, and without this the excess makes C4 fail 1.16
// times as often as float64 at 4.5 dB.
func (r boxplus) leave(b *vec.Block, s State) vec.Value {
	m := b.Do(vec.Max, b.Do(vec.Reduce, s[0], b.Byte(1)), b.Do(vec.Min, s[0], b.Byte(r.exact)))
	if r.most < scale.Int8Message-1 {
		m = b.Do(vec.Min, m, b.Byte(r.most))
	}
	return m
}

func (r boxplus) left(m int) int { return min(max(m-1, min(m, int(r.exact))), int(r.most)) }

func (r boxplus) certain(b *vec.Block) vec.Value { return b.Byte(r.most) }

// minSum has an offset, in steps, that stands in for the correction that it omits.
type minSum struct{ limit, offset int8 }

// enter clips nothing: identity does, which is part of every result.
func (minSum) enter(b *vec.Block, v vec.Value) State { return State{b.Do(vec.Abs, v)} }

func (r minSum) others(b *vec.Block, in []State) []State {
	return byTree(b, r, append(in, r.identity(b)))[:len(in)]
}

func (minSum) combine(b *vec.Block, x, y State) State { return State{b.Do(vec.Min, x[0], y[0])} }

func (r minSum) identity(b *vec.Block) State { return State{b.Byte(r.limit)} }

func (r minSum) leave(b *vec.Block, s State) vec.Value {
	return b.Do(vec.Reduce, s[0], b.Byte(r.offset))
}

func (r minSum) left(m int) int { return max(m-int(r.offset), 0) }

func (r minSum) certain(b *vec.Block) vec.Value { return b.Byte(r.limit - r.offset) }
