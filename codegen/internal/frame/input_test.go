package frame

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith/arithtest"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

func forEachFormat(t *testing.T, test func(*testing.T, arith.Format, vec.Target)) {
	seen := map[string]bool{}
	for _, a := range arith.All() {
		if f := a.Format; !seen[f.Name()] {
			seen[f.Name()] = true
			for i, target := range vectest.Targets(f.Elem()) {
				t.Run(fmt.Sprint(f.Name(), "/", i), func(t *testing.T) { test(t, f, target) })
			}
		}
	}
}

// convertCall has room for a run of n values at the second element, and no more.
func convertCall(n int) *vectest.Call {
	c := &vectest.Call{Work: make([]float32, 1+n), Floats: make([]float32, n), Bytes: make([]int8, n), Params: make([]uint32, layout.ConvertParams), Words: []uint64{math.MaxUint64}}
	c.Params[layout.ConvertCount], c.Params[layout.ConvertAt] = uint32(n), 1
	return c
}

// converted returns some LLRs in a format.
func converted(f arith.Format, t vec.Target, llr ...float32) (x []float32) {
	if f.Elem() == vec.Byte {
		steps := map[string]func(float32) float32{"I8": arithtest.Steps, "Fine": arithtest.FineSteps}[f.Name()]
		for _, v := range llr {
			x = append(x, steps(v))
		}
		return x
	}
	return slices.Concat(vectest.Map(t, slices.Collect(slices.Chunk(llr, 1)), func(b *vec.Block, v []vec.Value) []vec.Value {
		return []vec.Value{f.FromNats(b, v)}
	})...)
}

func TestLoadConvertsExactlyItsRun(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f arith.Format, target vec.Target) {
		rng := rand.New(rand.NewPCG(1, 1))
		for _, from := range []vec.Array{vec.Floats, vec.Bytes} {
			r := Load(f, target, from)
			for n := target.Lanes; n <= 3*target.Lanes; n++ {
				c := convertCall(n)
				for i := range n {
					c.Bytes[i] = int8(rng.IntN(50)*2 - 49)
					if f.Elem() == vec.Byte && rng.IntN(2*n) == 0 { // beyond the range of fine steps
						c.Bytes[i] = int8(rng.IntN(253) - 126)
					}
					c.Floats[i] = float32(c.Bytes[i]) / 2
				}
				want := append([]float32{0}, converted(f, target, c.Floats...)...)
				if vectest.Run(r, target, c); !slices.Equal(c.Work, want) || c.Words[0] != 0 {
					t.Fatalf("%d %v: got %v with the status %b, want %v", n, from, c.Work, c.Words[0], want)
				}
			}
		}
	})
}

func TestLoadScreensAtTheBounds(t *testing.T) {
	forEachFormat(t, func(t *testing.T, f arith.Format, target vec.Target) {
		inf := float32(math.Inf(1))
		cases := map[float32]layout.Status{0: 0, 1: 0, inf: 0}
		if _, pinned := f.(arith.Pinned); pinned {
			cases[32], cases[63.25], cases[math.Nextafter32(63.25, inf)], cases[inf] = 0, 0, layout.HasCertain, layout.HasCertain
		}
		least, most, limited := f.Range()
		if limited {
			cases = map[float32]layout.Status{
				0: layout.TooWeak, math.Nextafter32(least, 0): layout.TooWeak, math.Nextafter32(least, inf): 0,
				most: 0, math.Nextafter32(most, inf): layout.TooStrong, inf: layout.TooStrong,
			}
		}
		cases[math.Float32frombits(math.Float32bits(inf)+1)] = layout.HasNaN
		r, n := Load(f, target, vec.Floats), 2*target.Lanes+1
		for llr, want := range cases {
			for i := range n {
				c := convertCall(n)
				c.Floats[i] = math.Float32frombits(math.Float32bits(llr) | uint32(i)<<31)
				vectest.Run(r, target, c)
				if got := layout.Status(c.Words[0]); got != want && got&want != layout.HasNaN {
					t.Fatalf("%v at %d: got the status %b, want %b", c.Floats[i], i, got, want)
				}
			}
		}
		c := convertCall(n)
		c.Bytes[n-1] = math.MinInt8
		if vectest.Run(Load(f, target, vec.Bytes), target, c); layout.Status(c.Words[0]) != cases[inf] {
			t.Errorf("a certain byte gives the status %b, want %b", c.Words[0], cases[inf])
		}
	})
}
