package symbol

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// overSamples returns a routine that reads a row of samples at a time, real and imaginary
// parts in turn. write returns the values to screen; first counts floats.
func overSamples(name, doc string, t vec.Target, unroll int, write func(b *vec.Block, samples row, first int) row) *vec.Routine {
	s := screen{}
	loops := stride{2, vec.Floats, 2}.over(t, rowLanes(t)/2, unroll, func(b *vec.Block, first int) {
		for _, x := range write(b, load(b, vec.Floats.Ahead(2*first)), 2*first) {
			s.watch(b, abs(b, x))
		}
	})
	return routine(name, doc, t, s.around(t, contract.Greatest, loops))
}

func times(b *vec.Block, x, y row) row {
	return lanewise(b, func(i int) vec.Value { return b.Do(vec.Mul, x[i], y[i]) })
}

// dot returns x*y + z*w.
func dot(b *vec.Block, x, y, z, w row) row {
	return lanewise(b, func(i int) vec.Value { return b.Do(vec.MulAdd, x[i], y[i], b.Do(vec.Mul, z[i], w[i])) })
}

// Scale returns the routine that starts demapping without gains.
func Scale(t vec.Target) *vec.Routine {
	return overSamples("scaleSamples", "scales samples, and screens them.", t, 8, func(b *vec.Block, samples row, first int) row {
		matched := times(b, samples, load(b, fixed(contract.SampleFactor)))
		store(b, vec.Work.Ahead(contract.Matched+first), matched)
		return matched
	})
}

// Match returns the routine that starts demapping with gains.
func Match(t vec.Target) *vec.Routine {
	return overSamples("match", "multiplies samples by the conjugates of their gains, and screens them.", t, 2, func(b *vec.Block, samples row, first int) row {
		gains := times(b, load(b, vec.Work.Ahead(contract.Gains+first)), load(b, fixed(contract.GainFactor)))
		re, im := shuffle(b, gains, gains, [...]byte{0, 0, 2, 2}), shuffle(b, gains, gains, [...]byte{1, 1, 3, 3})
		crossed := times(b, shuffle(b, samples, samples, [...]byte{1, 0, 3, 2}), load(b, fixed(contract.CrossFactor)))
		matched, energy := dot(b, times(b, samples, load(b, fixed(contract.SampleFactor))), re, crossed, im), dot(b, re, re, im, im)
		store(b, vec.Work.Ahead(contract.Matched+first), matched)
		store(b, vec.Work.Ahead(contract.Energy+first), energy)
		return append(matched, energy...)
	})
}
