package engine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func layeredConfig(h layout.Matrix, b kernels.Backend) Config {
	c := config(h, b, kernels.Int8LayeredMinSum)
	c.Schedule = layout.Layered
	return c
}

// The generator lays a matrix out without routes, and must still get the same digest.
func TestFixedRoutineNeedsItsLayout(t *testing.T) {
	const z = 12
	h := layout.Matrix{Z: z, Graph: tanner.Build(2*z, 4*z, func(dst []int, i int) []int {
		return append(dst, (i+i/z*5)%z, z+(i+3)%z, 2*z+i)
	})}
	for _, b := range kernels.Backends() {
		lanes := mustPlan(t, layeredConfig(h, b)).Info().Lanes
		l, err := layout.Layered.Single(h, layout.Shape{Lanes: lanes, Window: 1, ElemBytes: 1})
		if err != nil {
			t.Fatal(err)
		}
		for name, digest := range map[string]uint64{"same": l.Digest(), "other": l.Digest() + 1} {
			calls, c := 0, layeredConfig(h, b)
			// The registry outlives a run of the test.
			fingerprint := fmt.Sprint(len(kernels.Registered[int8](b, c.Arithmetic)))
			kernels.Register(kernels.Kernel[int8]{
				Name: name, Fingerprint: fingerprint, Backend: b, Arithmetic: c.Arithmetic, Lanes: lanes,
				Fixed: []kernels.Fixed[int8]{{Layout: digest, Run: func(*kernels.Call[int8]) { calls++ }}},
			})
			c.Fingerprint, c.EarlyStop = func() string { return fingerprint }, false
			decode(t, newJob(h, slices.Repeat([]float32{1}, h.Cols()), 3), mustPlan(t, c).NewWorker())
			if want := map[string]int{"same": 3}[name]; calls != want {
				t.Errorf("%s, %s digest: %d calls, want %d", b, name, calls, want)
			}
		}
	}
}

func TestHugeMatrixTakesTheShortestVectors(t *testing.T) {
	slow.Test(t, "lays out a million columns")
	best := kernels.Backends()[len(kernels.Backends())-1]
	if got := mustPlan(t, layeredConfig(band(1000, presetTaps...), best)).Info(); got.Backend != best {
		t.Errorf("a short code got %+v", got)
	}
	if got := mustPlan(t, layeredConfig(band(1<<20, presetTaps...), best)).Info(); got.Backend != kernels.Go && got.Lanes > 16 {
		t.Errorf("a long code got %+v", got)
	}
}
