// Package symbolops has the vector routines between received symbols and a decoder. Package
// contract describes them. They check no bounds, so the methods here do.
package symbolops

import (
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
	"github.com/simplex-ldpc/ldpc/kernels"

	_ "github.com/simplex-ldpc/ldpc/internal/decode/symbolops/cgo" // registers the C back end, if the build has it
)

// caller holds the arguments of routines, which would otherwise be allocated at each call.
type caller struct {
	*contract.Routines
	call   kernels.Call[float32]
	params [2]uint32
	words  [1]uint64
}

func (c *caller) init(b kernels.Backend) {
	b, err := b.Resolve()
	if err != nil {
		panic("symbolops: " + err.Error())
	}
	c.Routines = contract.For(b)
	c.call.Params, c.call.Words = c.params[:], c.words[:]
}

// run calls a routine on n values or symbols.
func (c *caller) run(r contract.Routine, n int, work, floats []float32) {
	c.params[0], c.call.Work, c.call.Floats = uint32(n), work, floats
	r(&c.call)
	// The memory may be C's, and freed before the next call.
	c.call.Work, c.call.Floats, c.call.Bytes = nil, nil, nil
}

// parts returns the real and imaginary parts of some numbers in turn, in the same memory.
func parts(x []complex64) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(x))), 2*len(x))
}

// aligned returns n floats that start a cache line.
func aligned(n int) []float32 {
	const line, size = 64, 4
	x := make([]float32, n+line/size)
	return x[-uintptr(unsafe.Pointer(&x[0]))%line/size:][:n:n]
}
