// Package frameops moves frames into and out of a workspace. These routines
// depend on the back end and the number format, but not on the code.
package frameops

import (
	"math"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Ops is the routines of one back end for workspaces of T.
type Ops[T kernels.Value] struct {
	Shape layout.Shape
	// Certain is the channel LLR of a known 0, and Nats the size of one unit.
	Certain T
	Nats    float32

	// Decide packs 64 columns into each word, the first in the lowest bit. bits
	// marks negative posteriors, and erased those that are zero with a channel
	// LLR of zero. Both inputs must have 64 elements for each word.
	Decide func(bits, erased []uint64, posterior, channel []T)
	// Temper runs layout.Temper. In int8 it does nothing, since both rules already
	// take a step off their messages.
	Temper func(*kernels.Call[T])
	// Route runs records of layout.Route, with the patterns in Call.Words.
	Route func(*kernels.Call[T])
	// Restart replaces the lanes of dst in which the bytes of keep are zero by
	// those of src, or by zero if src is empty. The other bytes of keep are -1.
	// Only the assembly back ends have it and Route.
	Restart func(dst, src []T, keep []int8)

	// The vector loads need at least one vector of input.
	load, loadScalar         func(dst []T, src []float32) (nan bool)
	loadInt8, loadInt8Scalar func(dst []T, src []int8)
}

// Float32 returns the routines of a back end that Resolve has accepted.
func Float32(b kernels.Backend) *Ops[float32] {
	o := &Ops[float32]{
		Shape:   layout.Shape{Lanes: 1, Window: 1, ElemBytes: 4},
		Certain: scale.Float32Certain, Nats: 1 / scale.Float32PerNat,
		Decide: decide[float32], Temper: temper,
		load: loadF32, loadScalar: loadF32, loadInt8: widenInt8, loadInt8Scalar: widenInt8,
	}
	vectorFloat32(o, b)
	o.widenForC(b)
	return o
}

// Int8 returns the routines of a back end that Resolve has accepted.
func Int8(b kernels.Backend) *Ops[int8] {
	o := &Ops[int8]{
		Shape:   layout.Shape{Lanes: 1, Window: 1, ElemBytes: 1},
		Certain: scale.Int8Certain, Nats: 1.0 / scale.Int8PerNat,
		Decide: decide[int8], Temper: func(*kernels.Call[int8]) {},
		load: quantise, loadScalar: quantise, loadInt8: loadI8, loadInt8Scalar: loadI8,
	}
	vectorInt8(o, b)
	o.widenForC(b)
	return o
}

// widenForC gives the C back end its vectors. Frames go in and out through Go.
func (o *Ops[T]) widenForC(b kernels.Backend) {
	if b == kernels.C {
		o.Shape.Lanes = layout.CVectorBytes / o.Shape.ElemBytes
	}
}

// Load converts natural LLRs to the workspace's units, and reports whether one
// of them is a NaN. Whatever they are, it writes only ordinary numbers.
func (o *Ops[T]) Load(dst []T, src []float32) (nan bool) {
	if len(src) < o.Shape.Lanes {
		return o.loadScalar(dst[:len(src)], src)
	}
	return o.load(dst[:len(src)], src)
}

// LoadInt8 converts LLRs in halves of a nat to the workspace's units.
func (o *Ops[T]) LoadInt8(dst []T, src []int8) {
	if len(src) < o.Shape.Lanes {
		o.loadInt8Scalar(dst[:len(src)], src)
	} else {
		o.loadInt8(dst[:len(src)], src)
	}
}

func temper(c *kernels.Call[float32]) {
	messages := c.Work[c.Table[0]:][:c.Params[layout.TableRecords]]
	for i := range messages {
		messages[i] *= scale.Float32Temper
	}
}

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

const (
	signBit  = 1 << 31
	infinity = 0xff << 23
)

func loadF32(dst, src []float32) (nan bool) {
	var greatest uint32
	for i, x := range src {
		bits := math.Float32bits(x)
		a := bits &^ signBit
		greatest = max(greatest, a)
		if a == 0 {
			dst[i] = 0
			continue
		}
		a = max(min(a, math.Float32bits(scale.Float32Certain)), math.Float32bits(scale.Float32Tiny))
		dst[i] = math.Float32frombits(a|bits&signBit) * scale.Float32PerNat
	}
	return greatest > infinity
}

func quantise(dst []int8, src []float32) (nan bool) {
	// Adding 1.5*2^23 leaves the nearest integer, ties to even, in the low bits.
	const rounder, limit = 3 << 22, float32(scale.Int8Certain) / scale.Int8PerNat
	var greatest uint32
	for i, x := range src {
		bits := math.Float32bits(x)
		greatest = max(greatest, bits&^signBit)
		x = math.Float32frombits(min(bits&^signBit, math.Float32bits(limit)) | bits&signBit)
		dst[i] = int8(math.Float32bits(x*scale.Int8PerNat + rounder))
	}
	return greatest > infinity
}

func loadI8(dst, src []int8) {
	for i, x := range src {
		dst[i] = max(x, -scale.Int8Certain)
	}
}

// widened[uint8(x)] is the int8 LLR x in the units of a float32 workspace.
var widened = func() (w [256]float32) {
	for i := range w {
		w[i] = scale.Int8Nats(int8(i))
	}
	loadF32(w[:], w[:])
	return w
}()

func widenInt8(dst []float32, src []int8) {
	for i, x := range src {
		dst[i] = widened[uint8(x)]
	}
}

func decide[T kernels.Value](bits, erased []uint64, posterior, channel []T) {
	for w := range bits {
		var negative, zero uint64
		for i, p := range posterior[64*w:][:64] {
			var bit uint64
			if p < 0 {
				bit = 1
			}
			negative |= bit << i
			if p == 0 && channel[64*w+i] == 0 {
				zero |= 1 << i
			}
		}
		bits[w], erased[w] = negative, zero
	}
}
