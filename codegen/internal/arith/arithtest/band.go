package arithtest

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Band returns the matrix of a band with n columns.
func Band(h tanner.Band, n int) *tanner.Graph {
	return tanner.Build(n-h.Z*h.Taps[len(h.Taps)-1], n, func(dst []int, i int) []int {
		for j, tap := range h.Taps {
			dst = append(dst, tanner.Rotate(i+tap*h.Z, h.Shifts[j], h.Z))
		}
		return dst
	})
}

// Frame is a frame that is being decoded.
type Frame struct {
	h                  *tanner.Graph
	Channel, Posterior []float32
	messages           [][]float32
}

// NewFrame returns a frame before its first iteration.
func NewFrame(h *tanner.Graph, channel []float32) *Frame {
	f := &Frame{h: h, Channel: channel, Posterior: slices.Clone(channel)}
	for i := range h.Rows() {
		f.messages = append(f.messages, make([]float32, len(h.Row(i))))
	}
	return f
}

// Flood runs an iteration, with columns summed as by [Posterior].
func (f *Frame) Flood(rule Rule) {
	toColumn := make([][]float32, f.h.Cols())
	for i, old := range f.messages {
		var inputs []float32
		for j, c := range f.h.Row(i) {
			inputs = append(inputs, f.Posterior[c]-old[j])
		}
		f.messages[i] = rule(inputs)
		for j, c := range f.h.Row(i) {
			toColumn[c] = append(toColumn[c], f.messages[i][j])
		}
	}
	for c, messages := range toColumn {
		f.Posterior[c] = Posterior(f.Channel[c], messages)
	}
}

// Unsatisfied returns the number of checks that the hard decisions fail.
func (f *Frame) Unsatisfied() (checks int) {
	for i := range f.h.Rows() {
		ones := 0
		for _, c := range f.h.Row(i) {
			if f.Posterior[c] < 0 {
				ones++
			}
		}
		checks += ones % 2
	}
	return checks
}
