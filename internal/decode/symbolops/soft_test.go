package symbolops_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/kernels"
)

var inf = float32(math.Inf(1))

// lengths has every tail of every loop, and runs that take more than one call.
func lengths() []int {
	all := []int{255, 256, 257, 600, 1<<16 + 3}
	for n := range 75 {
		all = append(all, n)
	}
	return all
}

// onEach runs a test on every back end and length. Odd and even lengths alike are put
// against the guard page at each end.
func onEach(t *testing.T, test func(t *testing.T, s *symbolops.Soft, rng *rand.Rand, n int, atEnd bool)) {
	for _, backend := range kernels.Backends() {
		t.Run(string(backend), func(t *testing.T) {
			s, rng := symbolops.NewSoft(backend), rand.New(rand.NewPCG(1, 1))
			for _, n := range lengths() {
				test(t, s, rng, n, true)
				if n < 1000 {
					test(t, s, rng, n, false)
				}
			}
		})
	}
}

func fill(rng *rand.Rand, llr []float32, extremes ...float32) []float32 {
	for i := range llr {
		if llr[i] = float32(rng.NormFloat64()); len(extremes) > 0 && rng.IntN(2) == 0 {
			llr[i] = extremes[rng.IntN(len(extremes))] * float32(1-2*rng.IntN(2))
		}
	}
	return llr
}

func TestSplit(t *testing.T) {
	onEach(t, func(t *testing.T, s *symbolops.Soft, rng *rand.Rand, n int, atEnd bool) {
		for _, width := range []int{1, 2, 4, 6, 8, 10} {
			pitch := n + rng.IntN(12)
			planes := fill(rng, guard.Slice[float32](t, (width-1)*pitch+n, atEnd))
			want := slices.Clone(planes)
			llr, steps := fill(rng, guard.Slice[float32](t, n*width, atEnd), inf), guard.Slice[int8](t, n*width, atEnd)
			for i, x := range llr {
				want[i%width*pitch+i/width] = x
			}
			if s.Split(planes, pitch, llr, width); !slices.Equal(planes, want) {
				t.Fatalf("Split is wrong on %d symbols of width %d", n, width)
			}
			for i := range steps {
				steps[i] = int8(rng.Uint32())
				want[i%width*pitch+i/width] = scale.Int8Nats(steps[i])
			}
			if s.SplitInt8(planes, pitch, steps, width); !slices.Equal(planes, want) {
				t.Fatalf("SplitInt8 is wrong on %d symbols of width %d", n, width)
			}
		}
	})
}

func TestCombine(t *testing.T) {
	limit := func(x float32) float32 { return max(-scale.Float32Certain, min(x, scale.Float32Certain)) }
	onEach(t, func(t *testing.T, s *symbolops.Soft, rng *rand.Rand, n int, atEnd bool) {
		sum := fill(rng, guard.Slice[float32](t, n+rng.IntN(2), atEnd), 0, 7e29, scale.Float32Certain)
		llr, want := fill(rng, guard.Slice[float32](t, n, atEnd), 0, 7e29, math.MaxFloat32, inf), slices.Clone(sum)
		for i, x := range llr {
			want[i] = limit(want[i] + limit(x))
		}
		if s.Combine(sum, llr); !slices.Equal(sum, want) {
			t.Fatalf("wrong on %d LLRs", n)
		}
	})
}

func TestHasNaN(t *testing.T) {
	nans := []uint32{0x7f800001, 0x7fc00000, 0xffc00000, 0xffffffff}
	onEach(t, func(t *testing.T, s *symbolops.Soft, rng *rand.Rand, n int, atEnd bool) {
		llr := fill(rng, guard.Slice[float32](t, n, atEnd), 0, math.MaxFloat32, inf)
		if s.HasNaN(llr) {
			t.Fatalf("finds one among %d numbers", n)
		}
		for i := n - 1; i >= 0; i -= 1 + n/100 {
			llr[i] = math.Float32frombits(nans[rng.IntN(len(nans))])
			if !s.HasNaN(llr) {
				t.Fatalf("misses LLR %d of %d", i, n)
			}
			llr[i] = 0
		}
	})
}

func TestShortOutputsPanic(t *testing.T) {
	s, llr := symbolops.NewSoft(kernels.Auto), make([]float32, 64)
	for i, call := range []func(short []float32){
		func(short []float32) { s.Combine(short, llr) },
		func(short []float32) { s.Split(short, 64, llr, 1) },
		func(short []float32) { s.Split(short, 32, llr, 2) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("call %d writes beyond its slice", i)
				}
			}()
			call(make([]float32, 63, 64))
		}()
	}
}

func TestSoftAllocatesNothing(t *testing.T) {
	for _, backend := range kernels.Backends() {
		s, llr, steps, planes := symbolops.NewSoft(backend), make([]float32, 606), make([]int8, 606), make([]float32, 606)
		if n := testing.AllocsPerRun(3, func() {
			s.HasNaN(llr)
			s.Split(planes, 101, llr, 6)
			s.SplitInt8(planes, 101, steps, 6)
			s.Combine(llr, planes)
		}); n != 0 {
			t.Errorf("%s: %v allocations", backend, n)
		}
	}
}

func BenchmarkSoft(b *testing.B) {
	const symbols, width = 256, 6
	for _, backend := range kernels.Backends() {
		s, llr, steps, planes := symbolops.NewSoft(backend), make([]float32, symbols*width), make([]int8, symbols*width), make([]float32, symbols*width)
		for _, step := range []struct {
			name string
			run  func()
		}{
			{"HasNaN", func() { s.HasNaN(llr) }},
			{"Split", func() { s.Split(planes, symbols, llr, width) }},
			{"SplitInt8", func() { s.SplitInt8(planes, symbols, steps, width) }},
			{"Combine", func() { s.Combine(planes, llr) }},
		} {
			b.Run(fmt.Sprint(backend, "/", step.name), func(b *testing.B) {
				for b.Loop() {
					step.run()
				}
			})
		}
	}
}
