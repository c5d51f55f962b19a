package noise

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

const signBit = 1 << 31

// Transform returns the routine that turns the workspace's words into samples in Floats. The
// table has the bits, a group's in each entry.
func Transform(t vec.Target) *vec.Routine {
	at := vec.Scalar("at")
	return &vec.Routine{
		Name: "transform", Elem: vec.Float, Hot: []vec.Expr{at}, Doc: []string{"makes a sample of each word and bit."},
		Body: overGroups(t.Lanes/formula.Blocks, func(groups int) []vec.Stmt {
			b := t.Block()
			for group := range groups {
				for pair := 0; pair < formula.Pairs; pair += t.Lanes {
					samples(b, group, pair)
				}
			}
			return []vec.Stmt{vec.Seek{Array: vec.Floats, At: at}, b, at.Gets(at.Plus(vec.N(groups * formula.Group))), vec.Advance{Table: groups}}
		}),
	}
}

// samples writes those of a vector of pairs.
func samples(b *vec.Block, group, pair int) {
	first := group*formula.Group + pair
	words := [2]vec.Value{b.Load(vec.Work.Ahead(first)), b.Load(vec.Work.Ahead(first + formula.Pairs))}
	r := b.Do(vec.Mul, radius(b, words[0], words[1]), parameter(b, formula.ParamScale))
	sin, cos := sinCos(b, words[1])
	b.Note("scale, give the noise its sign, and add the symbol")
	for which, rotate := range []vec.Op{vec.Sub, vec.Add} {
		noise := b.Do(vec.Xor, b.Do(vec.Mul, b.Do(rotate, cos, sin), r), b.Shift(words[which], 31))
		bit := b.ByLane(func(i int) uint32 { return 1 << ((which*formula.Pairs + pair + i) ^ 7) }) // the bits of a byte run backwards
		// A lane that has its bit carries into the sign.
		sign := b.Do(vec.AddBits, b.Do(vec.And, b.Broadcast(vec.Table, group), bit), integer(b, signBit-1))
		b.Store(vec.Floats.Ahead(first+which*formula.Pairs), b.Do(vec.Add, b.Do(vec.WithSign, parameter(b, formula.ParamMean), sign), noise))
	}
}

// field returns some bits of a word, with others set, as a number.
func field(b *vec.Block, word vec.Value, mask, set uint32) vec.Value {
	return b.Do(vec.Bits, b.Do(vec.Or, b.Do(vec.And, word, integer(b, mask)), integer(b, set)))
}

// radius returns sqrt(-ln u).
func radius(b *vec.Block, first, second vec.Value) vec.Value {
	b.Note("join the 41 bits of the uniform")
	u := b.Do(vec.Add, b.Do(vec.Bits, b.Shift(first, -1)), b.Do(vec.Mul, field(b, second, formula.FineMask, 1), b.Float(formula.FineUnit)))
	b.Note("split it into a power of two and 1+f, and take the root of minus its logarithm")
	reduced := b.Do(vec.AddBits, u, integer(b, 1<<32-formula.LogOrigin))
	f := b.Do(vec.Sub, b.Do(vec.AddBits, b.Do(vec.And, reduced, integer(b, formula.Mantissa)), integer(b, formula.RootHalf)), b.Float(1))
	exponent := b.Do(vec.Bits, b.Do(vec.And, reduced, integer(b, ^uint32(formula.Mantissa))))
	whole := b.Do(vec.Mul, exponent, b.Float(-math.Ln2/(formula.Mantissa+1)))
	return b.Do(vec.Root, b.Do(vec.Add, b.Do(vec.Mul, horner(b, formula.Log[:], f), f), whole))
}

func sinCos(b *vec.Block, word vec.Value) (sin, cos vec.Value) {
	b.Note("the sine and cosine of an angle between -pi/4 and pi/4")
	t := b.Do(vec.Mul, field(b, word, ^uint32(formula.FineMask), formula.HalfStep), b.Float(formula.AngleUnit))
	square := b.Do(vec.Mul, t, t)
	return b.Do(vec.Mul, horner(b, formula.Sin[:], square), t), horner(b, formula.Cos[:], square)
}

// horner rounds each product.
func horner(b *vec.Block, coefficients []float32, x vec.Value) vec.Value {
	sum := b.Float(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = b.Do(vec.Add, b.Do(vec.Mul, sum, x), b.Float(c))
	}
	return sum
}
