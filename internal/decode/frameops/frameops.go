// Package frameops holds the generated routines that move frames into and out of
// a workspace, and judge them. They depend on the back end and the arithmetic,
// but not on the code. Package layout names their parameters.
package frameops

import (
	"math"
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Routines is the generated routines of one arithmetic on one back end.
type Routines[T kernels.Value] struct {
	Backend    kernels.Backend
	Arithmetic kernels.Arithmetic
	// Lanes is the length of their vectors.
	Lanes int

	// LoadFloats and LoadBytes convert LLRs into the workspace, and leave a
	// layout.Status in the first word. Nats converts posteriors out of it.
	LoadFloats, LoadBytes, Nats func(*kernels.Call[T])
	// ConditionFloats and ConditionBytes serve a Conditioner. Only Float32SumProduct has them.
	ConditionFloats, ConditionBytes func(*kernels.Call[T])
	// Logarithms is Nats for posteriors that are still ratios, in vectors. Its results
	// are exact unless it leaves a layout.Status.
	Logarithms func(*kernels.Call[T])
	// Judge makes the hard decisions and applies the stop rule.
	Judge func(*kernels.Call[T])

	// The next five work on Params[layout.TableRecords] elements, in whole vectors,
	// from Table[0] on. Erase is nil if erasures are zeros, and Temper if the rule
	// takes a step off its messages anyway.
	Erase, Temper func(*kernels.Call[T])
	// EraseLanes and CopyLanes, which copies from Table[2] on, leave alone the lanes
	// in which the vector at Table[1] is all ones. They are nil with one lane, and
	// CopyLanes is if there is a Refill.
	EraseLanes, CopyLanes func(*kernels.Call[T])
	// Pin puts back the certain bits of the channel values from Table[2] on. It is nil
	// if no message can overturn them.
	Pin func(*kernels.Call[T])
	// Merge runs records of layout.Merge.
	Merge func(*kernels.Call[T])

	// These move frames into and out of the layout "lanes" by whole vectors. They are nil
	// on a back end without shuffles.
	Transpose, Refill, Signs, PackedSigns, Ties func(*kernels.Call[T])
	// Routes lists the ways to run layout.Route, the best first.
	Routes []Route[T]
}

// Route runs records of layout.Route, with the patterns in Call.Words.
type Route[T kernels.Value] struct {
	Run    func(*kernels.Call[T])
	Window int
	// VBMI is set if it needs that extension of AVX-512.
	VBMI bool
}

// registered holds a Routines[float32] or a Routines[int8] in each element.
var registered []interface {
	serves(kernels.Backend, kernels.Arithmetic) bool
}

func (r Routines[T]) serves(b kernels.Backend, a kernels.Arithmetic) bool {
	return r.Backend == b && r.Arithmetic == a
}

// Register is for the init functions of generated code.
func Register[T kernels.Value](r Routines[T]) { registered = append(registered, r) }

// Runs reports whether this CPU runs a routine that may need VBMI and GFNI.
func Runs(vbmi bool) bool { return !vbmi || cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512GFNI }

// Ops is the routines that this CPU runs, and the values that go with them.
type Ops[T kernels.Value] struct {
	Routines[T]
	Shape layout.Shape
	// Route is nil if the Window of Shape is 1.
	Route func(*kernels.Call[T])
	// Erased and Known are the channel values of an erasure and of a certain 0.
	// AllOnes has every bit set.
	Erased, Known, AllOnes T
	// Faint is the greatest magnitude of an LLR that converts to an erasure.
	Faint float32
}

// For returns the routines of a back end that Resolve has accepted.
func For[T kernels.Value](b kernels.Backend, a kernels.Arithmetic) Ops[T] {
	var o Ops[T]
	for _, r := range registered {
		if r.serves(b, a) {
			o.Routines = r.(Routines[T])
		}
	}
	o.Shape = layout.Shape{Lanes: o.Lanes, Window: 1, ElemBytes: int(unsafe.Sizeof(o.Erased))}
	if i := slices.IndexFunc(o.Routes, func(r Route[T]) bool { return Runs(r.VBMI) }); i >= 0 {
		o.Route, o.Shape.Window = o.Routes[i].Run, o.Routes[i].Window
	}
	erased, known, allOnes := float32(0), float32(scale.Float32Certain), math.Float32frombits(math.MaxUint32)
	switch a {
	case kernels.Float32Ratio:
		erased, known = 1, float32(math.Inf(1))
	case kernels.Int8SumProduct, kernels.Int8MinSum:
		known, allOnes, o.Faint = scale.Int8Certain, -1, 0.5/scale.Int8PerNat
	case kernels.Int8LayeredSumProduct, kernels.Int8LayeredMinSum:
		known, allOnes, o.Faint = scale.Int8Certain, -1, 0.5/scale.FinePerNat
	}
	o.Erased, o.Known, o.AllOnes = T(erased), T(known), T(allOnes)
	return o
}
