// Package symbolops has the vector routines between received symbols and a decoder.
package symbolops

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Soft moves and combines LLRs. It belongs to one goroutine at a time.
type Soft struct{}

// NewSoft returns the routines of a back end that this CPU has.
func NewSoft(kernels.Backend) *Soft { return &Soft{} }

// Split sets planes[i*pitch+j] to llr[j*width+i], for a width of 1, 2, 4, 6 or 8.
func (*Soft) Split(planes []float32, pitch int, llr []float32, width int) {
	for at, x := range llr {
		planes[at%width*pitch+at/width] = x
	}
}

// SplitInt8 is Split for int8 LLRs, which become nats.
func (*Soft) SplitInt8(planes []float32, pitch int, llr []int8, width int) {
	for at, x := range llr {
		planes[at%width*pitch+at/width] = scale.Int8Nats(x)
	}
}

// Combine adds llr, which has no NaN, to the start of sum. It limits both the terms and
// the sums to scale.Float32Certain, so that certain bits that contradict each other cancel.
func (*Soft) Combine(sum, llr []float32) {
	limit := func(x float32) float32 { return max(-scale.Float32Certain, min(x, scale.Float32Certain)) }
	for i, x := range llr {
		sum[i] = limit(sum[i] + limit(x))
	}
}

// HasNaN reports whether any LLR is not a number.
func (*Soft) HasNaN(llr []float32) bool {
	return slices.ContainsFunc(llr, func(x float32) bool { return x != x })
}
