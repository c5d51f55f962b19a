package engine

import (
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// register adds a kernel that can be chosen, but not run.
func register[T kernels.Value](a kernels.Arithmetic, name string, h layout.Matrix, wholeColumns ...int) {
	routines := []kernels.Routine[T]{{}}
	k := kernels.Kernel[T]{Name: name, Backend: kernels.Go, Arithmetic: a, Lanes: 1, Check: routines, Variable: routines, Syndrome: routines}
	if h.Band == nil {
		k.Fingerprint = name
	} else {
		k.Band = &kernels.Band{Taps: h.Band.Taps, Z: h.Z, Shifts: h.Band.Shifts}
	}
	for _, n := range wholeColumns {
		k.Whole = append(k.Whole, kernels.Whole[T]{Columns: n})
	}
	kernels.Register(k)
}

func TestKernelChoice(t *testing.T) {
	const a = kernels.Int8MinSum
	ours := func(columns int) layout.Matrix { return band(columns, 0, 1, 5) }
	register[int8](a, "first", ours(20), 20)
	register[int8](a, "second", ours(20), 20, 30)
	register[int8](a, "third", ours(20), 30)
	register[int8](a, "unrolled", unstructured())
	for name, c := range map[string]struct {
		h      layout.Matrix
		change func(*Config)
		// kernel is empty for the table.
		kernel string
		whole  bool
	}{
		"the first":             {h: ours(20), kernel: "first", whole: true},
		"a later one's length":  {h: ours(30), kernel: "second", whole: true},
		"nobody's length":       {h: ours(25), kernel: "first"},
		"with Accept":           {h: ours(30), change: func(c *Config) { c.Accept = true }, kernel: "first"},
		"punctured":             {h: ours(30), change: func(c *Config) { c.Sent = []Run{{1, 29}} }, kernel: "first"},
		"table-driven":          {h: ours(20), change: func(c *Config) { c.TableDriven = true }},
		"redundant":             {h: ours(20), change: func(c *Config) { c.Redundant = true }},
		"another arithmetic":    {h: ours(20), change: func(c *Config) { c.Arithmetic = kernels.Int8SumProduct }},
		"other taps":            {h: band(20, 0, 2, 5)},
		"other shifts":          {h: ours(20), change: func(c *Config) { c.H.Band.Shifts[1] = 1 }},
		"its fingerprint":       {h: unstructured(), change: func(c *Config) { c.Fingerprint = func() string { return "unrolled" } }, kernel: "unrolled"},
		"another's fingerprint": {h: unstructured()},
	} {
		cfg := config(c.h, kernels.Go, a)
		if c.change != nil {
			c.change(&cfg)
		}
		info := mustPlan(t, cfg).Info()
		if info.Generated != (c.kernel != "") || info.Generated && info.Kernel != c.kernel || info.WholeFrames != c.whole {
			t.Errorf("%s: got %+v", name, info)
		}
	}
}

func TestFloatsTakeRatiosUnlessTheKernelHasNone(t *testing.T) {
	old, both := band(20, 0, 1, 6), band(20, 0, 1, 7)
	register[float32](kernels.Float32SumProduct, "old", old)
	register[float32](kernels.Float32SumProduct, "old", both)
	register[float32](kernels.Float32SumProduct, "new", both)
	register[float32](kernels.Float32Ratio, "new", both)
	for name, c := range map[string]struct {
		h                 layout.Matrix
		redundant, ratios bool
		kernel            string
	}{
		"the table":             {h: band(20, 0, 1, 8), ratios: true},
		"a kernel without them": {h: old, kernel: "old"},
		"a later one with them": {h: both, ratios: true, kernel: "new"},
		"redundant":             {h: both, redundant: true},
	} {
		cfg := config(c.h, kernels.Go, kernels.Float32SumProduct)
		cfg.Redundant = c.redundant
		p := mustPlan(t, cfg).(*plan[float32])
		if ratios := p.first.ops.Arithmetic == kernels.Float32Ratio; ratios != c.ratios || ratios != (p.fallback != nil) {
			t.Fatalf("%s: the first arithmetic is %s, and has a fallback: %t", name, p.first.ops.Arithmetic, p.fallback != nil)
		}
		// The two share a layout, so they must come from one kernel.
		if p.first.special.Name != c.kernel || c.ratios && p.fallback.special.Name != c.kernel {
			t.Errorf("%s: not every arithmetic has the kernel %q", name, c.kernel)
		}
	}
}
