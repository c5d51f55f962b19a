package frameops

import (
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// These routines move single elements, so every back end shares them.

// Move runs records of layout.Move.
func Move[T kernels.Value](c *kernels.Call[T]) {
	work, t := c.Work, c.Table[:2*c.Params[layout.TableRecords]]
	for ; len(t) >= 8; t = t[8:] {
		work[t[1]], work[t[3]], work[t[5]], work[t[7]] = work[t[0]], work[t[2]], work[t[4]], work[t[6]]
	}
	for ; len(t) >= 2; t = t[2:] {
		work[t[1]] = work[t[0]]
	}
}

// Stride runs records of layout.Stride. As in assembly, the decoder answers for them.
func Stride[T kernels.Value](c *kernels.Call[T]) {
	for t := c.Table[:4*c.Params[layout.TableRecords]]; len(t) >= 4; t = t[4:] {
		src, step, dst := unsafe.Pointer(&c.Work[t[0]]), uintptr(t[1])*unsafe.Sizeof(c.Work[0]), c.Work[t[2]:][:t[3]]
		at := uintptr(0)
		for ; len(dst) >= 4; dst, at = dst[4:], at+4*step {
			p := unsafe.Add(src, at)
			dst[0], dst[1], dst[2], dst[3] = *(*T)(p), *(*T)(unsafe.Add(p, step)), *(*T)(unsafe.Add(p, 2*step)), *(*T)(unsafe.Add(p, 3*step))
		}
		for i := range dst {
			dst[i], at = *(*T)(unsafe.Add(src, at)), at+step
		}
	}
}
