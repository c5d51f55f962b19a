package engine

import (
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
	// batch is nil if batches use the same layout as single frames.
	single, batch *layout.Layout
}

func newPlan[T kernels.Value](c *Config) (Plan, error) {
	p := &plan[T]{Config: c, first: choose[T](c, c.Arithmetic, nil)}
	// Tempering is a power, which ratios are slow at.
	if c.Arithmetic == kernels.Float32SumProduct && !c.Redundant {
		// A package of the first release has no ratios, and is still to be used.
		if ratio := choose[T](c, kernels.Float32Ratio, nil); ratio.special.Name != "" || p.first.special.Name == "" {
			p.first, p.fallback = ratio, choose[T](c, c.Arithmetic, &ratio.special.Name)
		}
	}
	build, shape := c.Schedule.Single, p.first.ops.Shape
	switch {
	case c.Redundant:
		build = c.Schedule.Redundant
	case p.first.special.Band != nil:
		build = c.Schedule.Band
	}
	var err error
	if p.single, err = build(c.H, shape); err != nil {
		return nil, err
	}
	if layout.PrefersLanes(c.H, shape) && c.H.Edges()+3*c.H.Cols() <= maxLanesBytes/(shape.Lanes*shape.ElemBytes) {
		if p.batch, err = c.Schedule.Lanes(c.H, shape); err != nil {
			return nil, err
		}
	}
	p.single.Patterns = clone(c, p.single.Patterns)
	return p, nil
}

func (p *plan[T]) Info() Info {
	k := p.first
	info := Info{Kernel: k.table.Name, WholeFrames: k.whole != nil, Layout: p.single.Name, Lanes: k.ops.Shape.Lanes}
	if k.special.Name != "" {
		info.Kernel, info.Generated = k.special.Name, true
	}
	l, frames := p.single, 1
	if p.batch != nil {
		l, frames = p.batch, info.Lanes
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
