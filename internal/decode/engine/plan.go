package engine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// maxLanesBytes bounds the workspace that holds one frame in each lane.
const maxLanesBytes = 256 << 20

type plan[T kernels.Value] struct {
	*Config
	// fallback is set if first has a limited range. Both use the same layouts.
	first, fallback *kernel[T]
	// single is for one frame, and batch has one in each lane. Either may be nil.
	single, batch *layout.Layout
	// batchFrom is the least number of frames for batch.
	batchFrom int
	memory    Memory
}

// chooseKernels returns a plan that has no layouts yet.
func chooseKernels[T kernels.Value](c *Config) *plan[T] {
	p := &plan[T]{Config: c, first: choose[T](c, c.Arithmetic, nil)}
	// Tempering is a power, which ratios are slow at.
	if c.Arithmetic == kernels.Float32SumProduct && !c.Redundant {
		// A package of the first release has no ratios, and is still to be used.
		if ratio := choose[T](c, kernels.Float32Ratio, nil); ratio.special.Name != "" || p.first.special.Name == "" {
			p.first, p.fallback = ratio, choose[T](c, c.Arithmetic, &ratio.special.Name)
		}
	}
	return p
}

func newPlan[T kernels.Value](c *Config) (Plan, error) {
	p := chooseKernels[T](c)
	c.H.AnyOrder = c.Arithmetic != kernels.Int8SumProduct // whose rounding is promised
	build, shape := c.Schedule.Single, p.first.ops.Shape
	switch {
	case c.Redundant:
		build = c.Schedule.Redundant
	case p.first.special.Band != nil:
		build = c.Schedule.Band
	}
	fits := c.H.AllEdges(c.Redundant)+3*int64(c.H.Cols()) <= int64(maxLanesBytes/(shape.Lanes*shape.ElemBytes))
	if !fits && c.Backend != kernels.Go && c.Schedule.OnlyLanes(c.H, c.Redundant) {
		c.Backend = kernels.Go // which has the fewest lanes
		return newPlan[T](c)
	}
	if err := p.admit(p.leastMemory()); err != nil {
		return nil, err
	}
	single, err := build(c.H, shape)
	switch {
	case err != nil:
		return nil, err
	case single.Name == layout.LanesName:
		p.batch, p.batchFrom = single, 1
		return p, p.admit(Memory{p.memory.Shared, p.workerBytes()})
	}
	p.single, single.Patterns = single, clone(c, single.Patterns)
	if p.batchFrom = c.Schedule.LanesFrom(c.H, shape, c.EarlyStop); fits && p.batchFrom > 0 {
		if p.batch, err = c.Schedule.Lanes(c.H, shape); err != nil {
			return nil, err
		}
		p.memory.Shared += c.H.LanesBytes()
	}
	return p, p.admit(Memory{p.memory.Shared, p.workerBytes()})
}

func (p *plan[T]) Info() Info {
	k := p.first
	info := Info{Kernel: k.table.Name, WholeFrames: k.whole != nil, Layout: cmp.Or(p.single, p.batch).Name, Lanes: k.ops.Shape.Lanes, Backend: p.Backend, Batch: 1}
	if k.special.Name != "" {
		info.Kernel, info.Generated = k.special.Name, true
	}
	l, frames := p.single, 1
	if p.batch != nil {
		l, frames, info.Batch = p.batch, info.Lanes, p.batchFrom
	}
	info.BatchLayout = l.Name
	check := layout.Check
	if k.special.Band != nil {
		check = layout.BandCheck
	}
	ops := k.countOps(check, l.CheckVectors) + k.countOps(layout.Variable, l.VariableVectors)
	if k.whole != nil {
		ops = k.whole.Ops
	}
	info.OpsPerEdge = ops / float64(frames*max(p.H.Edges(), 1))
	return info
}

func (k *kernel[T]) countOps(op layout.Op, vectors map[int]int) (ops float64) {
	for _, d := range slices.Sorted(maps.Keys(vectors)) {
		r := k.routine(op, d)
		ops += float64(vectors[d]) * (r.Ops + r.OpsPerEdge*float64(d))
	}
	return ops
}
