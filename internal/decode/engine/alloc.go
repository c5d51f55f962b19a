package engine

import (
	"unsafe"

	"github.com/simplex-ldpc/ldpc/kernels"
)

type element interface {
	kernels.Value | int32 | uint32 | uint64
}

// alloc returns n zeros that start on a cache line and share none with other
// memory, which another core may be writing to.
func alloc[E element](c *Config, n int) []E {
	const line = 64
	size := n * int(unsafe.Sizeof(E(0)))
	if n == 0 {
		return nil
	}
	var memory []byte
	if c.Alloc != nil {
		memory = c.Alloc(size)
	} else {
		memory = make([]byte, size+2*line)
		memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%line:]
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&memory[0])), n)
}

func clone[E element](c *Config, s []E) []E {
	dst := alloc[E](c, len(s))
	copy(dst, s)
	return dst
}

func fill[E element](s []E, x E) {
	for i := range s {
		s[i] = x
	}
}
