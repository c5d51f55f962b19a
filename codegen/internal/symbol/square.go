package symbol

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// The two axes of square QAM are independent, and take the bits of a label in turn. So a
// lane holds a real or an imaginary part, and one formula serves both.

// axis returns the LLRs of the bits on one axis.
type axis func(b *vec.Block, matched, energy vec.Value, bits int) []vec.Value

func square(name string, t vec.Target, bits, unroll int, formula axis) *vec.Routine {
	return routine(fmt.Sprint(name, 1<<(2*bits)), "writes the LLRs of square QAM.", t,
		stride{2, vec.Floats, 2 * bits}.over(t, rowLanes(t)/2, unroll, func(b *vec.Block, first int) {
			matched, energy := load(b, vec.Work.Ahead(contract.Matched+2*first)), load(b, vec.Work.Ahead(contract.Energy+2*first))
			rows := make([]row, bits)
			for i := range matched {
				for bit, llr := range formula(b, matched[i], energy[i], bits) {
					rows[bit] = append(rows[bit], llr)
				}
			}
			interleave(b, vec.Floats.Ahead(2*bits*first), rows, 2)
		}))
}

// SquareMaxLog returns the routine for max-log LLRs, with some bits on each axis.
func SquareMaxLog(t vec.Target, bits int) *vec.Routine {
	unroll := 2
	if bits < 3 {
		unroll = 4
	}
	return square("maxLogQAM", t, bits, unroll, maxLogAxis)
}

// SquareExact returns the routine for exact LLRs.
func SquareExact(t vec.Target, bits int) *vec.Routine {
	if bits == 1 {
		return SquareMaxLog(t, bits) // one point on each side: nothing is left out
	}
	return square("exactQAM", t, bits, 1, exactAxis)
}

// maxLogAxis has a closed form. The points lie at the odd multiples of the energy. The LLR of
// the sign bit starts out as x, and its slope grows by 1 wherever the nearest point changes.
// Folding the axis about 0, and then moving the middle of what is left to 0, makes the next
// bit the sign.
func maxLogAxis(b *vec.Block, x, energy vec.Value, bits int) (llr []vec.Value) {
	for side := 1 << (bits - 1); side > 1; side /= 2 {
		b.Note(fmt.Sprint("bit ", len(llr), " of the axis"))
		size := abs(b, x)
		sum, folded := size, x
		for i := 1; i < side; i++ {
			beyond := b.Do(vec.MulAdd, energy, b.Float(float32(-2*i)), size)
			sum = b.Do(vec.Add, sum, b.Do(vec.Max, beyond, b.Float(0)))
			if 2*i == side {
				folded = b.Do(vec.Sub, b.Float(0), beyond)
			}
		}
		llr, x = append(llr, b.Do(vec.WithSign, sum, x)), folded
	}
	return append(llr, x)
}

func exactAxis(b *vec.Block, matched, energy vec.Value, bits int) []vec.Value {
	b.Note("metrics")
	metrics := make([]vec.Value, 1<<bits)
	for label := range metrics {
		a := float32(contract.Amplitude(label, bits))
		metrics[label] = b.Do(vec.MulAdd, matched, b.Float(a/2), b.Do(vec.Mul, energy, b.Float(-a*a/4)))
	}
	llr, one := contract.Marginals(metrics, func(x, y vec.Value) vec.Value { return logSum(b, x, y) })
	for i := range llr {
		llr[i] = b.Do(vec.Sub, llr[i], one[i])
	}
	return llr
}
