package modem

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// reference demaps by the definition, in float64, where no finite input overflows.
type reference struct {
	c      *Constellation
	maxLog bool
	// metrics holds the log-likelihood of each point, less a term that they share.
	metrics []float64
}

func newReference(c *Constellation, maxLog bool) reference {
	return reference{c, maxLog, make([]float64, len(c.points))}
}

// demap writes the LLRs of samples[from:to] at the start of llr.
func (r reference) demap(llr []float32, samples []complex64, noiseVariance float32, gains []complex64, from, to int) error {
	for i := from; i < to; i++ {
		gain := complex64(1)
		if gains != nil {
			gain = gains[i]
		}
		if !finite(samples[i]) {
			return fmt.Errorf("sample %d is %v, want a finite number; to erase a sample, make it and its gain 0", i, samples[i])
		}
		if !finite(gain) {
			return fmt.Errorf("gain %d is %v, want a finite number; to erase a sample, make its gain 0", i, gain)
		}
		for label, p := range r.c.points {
			sent := complex128(gain) * complex128(p)
			r.metrics[label] = (2*real(complex128(samples[i])*cmplx.Conj(sent)) - power(sent)) / float64(noiseVariance)
		}
		for j := range r.c.bits {
			bit := 1 << (r.c.bits - 1 - j)
			x := r.likelihood(bit, 0) - r.likelihood(bit, bit)
			llr[(i-from)*r.c.bits+j] = float32(max(-scale.Float32Certain, min(x, scale.Float32Certain)))
		}
	}
	return nil
}

// likelihood returns the log-likelihood of the labels in which a bit has a value.
func (r reference) likelihood(bit, value int) float64 {
	best, sum := math.Inf(-1), 0.0
	for label, m := range r.metrics {
		if label&bit == value {
			best = max(best, m)
		}
	}
	if r.maxLog {
		return best
	}
	for label, m := range r.metrics {
		if label&bit == value {
			sum += math.Exp(m - best)
		}
	}
	return best + math.Log(sum)
}
