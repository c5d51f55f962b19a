package frameops

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// The generated code sets these.
var pack, unpack func(*kernels.Call[int8])

// BitWriter writes hard decisions in the forms that callers want. It belongs to
// one goroutine at a time.
type BitWriter struct{ call kernels.Call[int8] }

// NewBitWriter returns a BitWriter.
func NewBitWriter() *BitWriter {
	return &BitWriter{kernels.Call[int8]{Params: make([]uint32, layout.ConvertParams, 16)}}
}

// Put fills dst with the first n bits of words, counted from the lowest. Packed
// bits go eight to a byte, the first in the most significant place.
func (w *BitWriter) Put(dst []byte, packed bool, n int, words []uint64) {
	w.call.Params[layout.ConvertCount], w.call.Words, w.call.Output = uint32(n), words, dst
	if packed {
		pack(&w.call)
	} else {
		unpack(&w.call)
	}
	w.call.Output = nil // which is the caller's
}

// Any reports whether one of the first n bits of words is set.
func Any(words []uint64, n int) bool {
	for i, word := range words[:(n+63)/64] {
		if word != 0 {
			return 64*i+bits.TrailingZeros64(word) < n
		}
	}
	return false
}
