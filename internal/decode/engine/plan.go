package engine

import (
	"maps"
	"slices"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// maxLanesBytes bounds the workspace that holds one frame in each lane.
const maxLanesBytes = 256 << 20

type typedPlan[T kernels.Value] struct {
	Config
	ops *frameops.Ops[T]
	// table serves whatever special, a generated kernel, does not.
	table, special kernels.Kernel[T]
	// batch is nil if batches use the same layout as single frames.
	single, batch *layout.Layout
}

func newPlan[T kernels.Value](c Config, ops *frameops.Ops[T]) (Plan, error) {
	p := &typedPlan[T]{Config: c, ops: ops}
	for _, k := range slices.Backward(kernels.Registered[T](c.Backend, c.Arithmetic)) {
		switch {
		case k.Band == nil && k.Fingerprint == "":
			p.table = k
		case !c.TableDriven && !c.Redundant && p.matches(k):
			p.special = k
		}
	}
	build := layout.Single
	switch {
	case c.Redundant:
		build = layout.Redundant
	case p.special.Band != nil:
		build = layout.Generated
	}
	var err error
	if p.single, err = build(c.H, ops.Shape); err != nil {
		return nil, err
	}
	vectorBytes := ops.Shape.Lanes * ops.Shape.ElemBytes
	if ops.Restart != nil && layout.PrefersLanes(c.H, ops.Shape) && c.H.Edges()+3*c.H.Cols() <= maxLanesBytes/vectorBytes {
		if p.batch, err = layout.Lanes(c.H, ops.Shape); err != nil {
			return nil, err
		}
	}
	p.single.Patterns = clone(&c, p.single.Patterns)
	return p, nil
}

func (p *typedPlan[T]) matches(k kernels.Kernel[T]) bool {
	if k.Band == nil {
		return k.Fingerprint == p.Fingerprint()
	}
	b := p.H.Band
	return b != nil && b.Z == k.Band.Z && slices.Equal(b.Taps, k.Band.Taps) && slices.Equal(b.Shifts, k.Band.Shifts)
}

// routine returns the routine for a step's operation and degree.
func (p *typedPlan[T]) routine(op layout.Op, degree int) kernels.Routine[T] {
	var special, table []kernels.Routine[T]
	switch op {
	case layout.Route:
		return kernels.Routine[T]{Run: p.ops.Route}
	case layout.Temper:
		return kernels.Routine[T]{Run: p.ops.Temper}
	case layout.Move:
		return kernels.Routine[T]{Run: frameops.Move[T]}
	case layout.BandCheck:
		return p.special.Check[0]
	case layout.BandVariable:
		return p.special.Variable[0]
	case layout.BandSyndrome:
		return p.special.Syndrome[0]
	case layout.Check:
		special, table = p.special.Check, p.table.Check
	case layout.Variable:
		special, table = p.special.Variable, p.table.Variable
	case layout.Syndrome:
		special, table = p.special.Syndrome, p.table.Syndrome
	}
	if p.special.Band == nil {
		table = slices.Concat(special, table)
	}
	return table[slices.IndexFunc(table, func(r kernels.Routine[T]) bool { return r.MinDegree <= degree && degree <= r.MaxDegree })]
}

func (p *typedPlan[T]) Info() Info {
	info := Info{Kernel: p.table.Name, Layout: p.single.Name, Lanes: p.ops.Shape.Lanes}
	if p.special.Name != "" {
		info.Kernel, info.Generated = p.special.Name, true
	}
	l, frames := p.single, 1
	if p.batch != nil {
		l, frames = p.batch, info.Lanes
	}
	info.BatchLayout = l.Name
	check := layout.Check
	if p.special.Band != nil {
		check = layout.BandCheck
	}
	ops := p.countOps(check, l.CheckVectors) + p.countOps(layout.Variable, l.VariableVectors)
	info.OpsPerEdge = ops / float64(frames*max(p.H.Edges(), 1))
	return info
}

func (p *typedPlan[T]) countOps(op layout.Op, vectors map[int]int) (ops float64) {
	for _, d := range slices.Sorted(maps.Keys(vectors)) {
		r := p.routine(op, d)
		ops += float64(vectors[d]) * (r.Ops + r.OpsPerEdge*float64(d))
	}
	return ops
}

type element interface {
	kernels.Value | uint32 | uint64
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
