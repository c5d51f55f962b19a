package engine

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// kernel is all the routines of one arithmetic for a code.
type kernel[T kernels.Value] struct {
	ops frameops.Ops[T]
	// table serves whatever special, a generated kernel, does not.
	table, special kernels.Kernel[T]
	// whole is special's routine for frames of the full length, if it has one.
	whole *kernels.Whole[T]
}

// choose takes the first registered kernel that was generated for the code,
// unless a later one has a whole-frame routine for its length. With a name, it
// takes only a kernel of that name.
func choose[T kernels.Value](c *Config, a kernels.Arithmetic, name *string) *kernel[T] {
	k := &kernel[T]{ops: frameops.For[T](c.Backend, a)}
	all := kernels.Registered[T](c.Backend, a)
	for _, r := range all {
		if c.TableDriven || c.Redundant || name != nil && r.Name != *name || k.whole != nil || !matches(c, r) {
			continue
		}
		if k.whole = wholeFor(c, r); k.whole != nil || k.special.Name == "" {
			k.special = r
		}
	}
	if k.special.Name != "" {
		k.ops.Shape.Lanes = k.lanesOf(k.special)
	}
	k.table = all[slices.IndexFunc(all, func(r kernels.Kernel[T]) bool {
		return r.Band == nil && r.Fingerprint == "" && r.Lanes == k.ops.Shape.Lanes
	})]
	return k
}

func (k *kernel[T]) lanesOf(r kernels.Kernel[T]) int {
	switch {
	case r.Lanes != 0:
		return r.Lanes
	case r.Backend == kernels.Go:
		return 1
	}
	return k.ops.Lanes
}

func matches[T kernels.Value](c *Config, k kernels.Kernel[T]) bool {
	if k.Band == nil {
		return k.Fingerprint != "" && k.Fingerprint == c.Fingerprint()
	}
	b := c.H.Band
	return b != nil && b.Z == k.Band.Z && slices.Equal(b.Taps, k.Band.Taps) && slices.Equal(b.Shifts, k.Band.Shifts)
}

func wholeFor[T kernels.Value](c *Config, k kernels.Kernel[T]) *kernels.Whole[T] {
	if c.Accept || !slices.Equal(c.Sent, []Run{{0, c.H.Cols()}}) {
		return nil
	}
	for i, w := range k.Whole {
		if w.Columns == c.H.Cols() && frameops.Runs(w.VBMI) {
			return &k.Whole[i]
		}
	}
	return nil
}

// routine returns the routine for a step's operation and degree. Its Run is nil
// if there is nothing to do.
func (k *kernel[T]) routine(op layout.Op, degree int) kernels.Routine[T] {
	switch op {
	case layout.Route:
		return kernels.Routine[T]{Run: k.ops.Route}
	case layout.Temper:
		return kernels.Routine[T]{Run: k.ops.Temper}
	case layout.Move:
		return kernels.Routine[T]{Run: frameops.Move[T]}
	case layout.Stride:
		return kernels.Routine[T]{Run: frameops.Stride[T]}
	case layout.BandCheck:
		return k.special.Check[slices.IndexFunc(k.special.Check, runs)]
	case layout.BandVariable:
		return k.special.Variable[0]
	case layout.BandSyndrome:
		return k.special.Syndrome[0]
	case layout.Merge:
		return kernels.Routine[T]{Run: k.ops.Merge}
	case layout.Check, layout.Layer:
		return k.ofDegree(degree, k.special.Check, k.table.Check)
	case layout.Variable:
		if k.special.Band != nil { // its routine is no table routine of degree 0
			return k.ofDegree(degree, nil, k.table.Variable)
		}
		return k.ofDegree(degree, k.special.Variable, k.table.Variable)
	default:
		return k.ofDegree(degree, k.special.Syndrome, k.table.Syndrome)
	}
}

func (k *kernel[T]) ofDegree(degree int, special, table []kernels.Routine[T]) kernels.Routine[T] {
	for _, list := range [...][]kernels.Routine[T]{special, table} {
		for i := range list {
			if r := &list[i]; r.MinDegree <= degree && degree <= r.MaxDegree && frameops.Runs(r.VBMI) {
				return *r
			}
		}
	}
	panic("the table kernel has a loop for every degree")
}

// fixedFor returns the routine that stands in for a layout's check pass, or nil.
func (k *kernel[T]) fixedFor(l *layout.Layout) func(*kernels.Call[T]) {
	if len(k.special.Fixed) == 0 || l.Name == layout.LanesName {
		return nil
	}
	digest := l.Digest()
	for _, f := range k.special.Fixed {
		if f.Layout == digest && frameops.Runs(f.VBMI) {
			return f.Run
		}
	}
	return nil
}

func runs[T kernels.Value](r kernels.Routine[T]) bool { return frameops.Runs(r.VBMI) }
