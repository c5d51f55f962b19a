package gauss

import (
	"math"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
	"github.com/simplex-ldpc/ldpc/kernels"
)

type routine = func(*kernels.Call[float32])

// generated holds the routines draw and transform of each back end that has assembly.
var generated = map[kernels.Backend][2]routine{}

func register(b kernels.Backend, draw, transform routine) { generated[b] = [2]routine{draw, transform} }

// view returns the same memory as elements of 32 bits.
func view[To float32 | uint32, From byte | uint32](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(&s[0])), len(s)*int(unsafe.Sizeof(s[0]))/4)
}

// routinesOf returns routines for one goroutine.
func routinesOf(backend kernels.Backend) routines {
	r, ok := generated[backend]
	if !ok {
		return portable
	}
	c := &kernels.Call[float32]{Params: make([]uint32, formula.Params, 16)}
	p := (*[formula.Params]uint32)(c.Params)
	return routines{
		draw: func(words []uint32, keys *[2 * formula.Rounds]uint32, block, stream uint32, index uint64) {
			c.Work, c.Table, p[formula.ParamGroups] = view[float32](words), keys[:], uint32(len(words)/formula.Group)
			p[formula.ParamBlock], p[formula.ParamStream], p[formula.ParamIndex], p[formula.ParamIndex+1] = block, stream, uint32(index), uint32(index>>32)
			r[0](c)
		},
		transform: func(samples []float32, words []uint32, bits []byte, mean, scale float32) {
			c.Work, c.Table, c.Floats, p[formula.ParamGroups] = view[float32](words), view[uint32](bits), samples, uint32(len(samples)/formula.Group)
			p[formula.ParamMean], p[formula.ParamScale] = math.Float32bits(mean), math.Float32bits(scale)
			r[1](c)
		},
	}
}
