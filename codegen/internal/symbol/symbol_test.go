package symbol

import (
	"math"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// Packages modem and symbolops test the back ends that exist. This covers every width.
func TestSplitAndJoinAtEveryWidth(t *testing.T) {
	const n = 3 * contract.MaxLanes
	widest := vec.Target{Lanes: contract.MaxLanes, FloatLanes: contract.MaxLanes}
	for _, target := range append(vectest.Targets(vec.Float), widest) {
		for width := 1; width <= contract.MaxBits; width++ {
			// The plane after the last is zeros, for Join to subtract.
			c := &vectest.Call{Work: make([]float32, (width+1)*n), Floats: make([]float32, width*n), Params: []uint32{n}}
			for i := range 2 * width {
				c.Table = append(c.Table, uint32(min(i, width)*n))
			}
			for i := range c.Floats {
				c.Floats[i] = float32(i)
			}
			vectest.Run(Split(target, width), target, c)
			clear(c.Floats)
			vectest.Run(Join(target, width), target, c)
			for i, x := range c.Floats {
				if planar := c.Work[i%width*n+i/width]; x != float32(i) || planar != x {
					t.Fatalf("%d lanes, width %d: value %d is %v in its plane, and then %v", target.Lanes, width, i, planar, x)
				}
			}
		}
	}
}

func TestLogSumKeepsItsBound(t *testing.T) {
	cases := [][]float32{{0, 1e30}, {-1e30, 0}, {-1e30, -2e30}}
	for gap := float32(0); gap < 20; gap += 1.0 / 128 {
		cases = append(cases, []float32{0, -gap}, []float32{-gap - 1, -1})
	}
	for _, target := range vectest.Targets(vec.Float) {
		got := vectest.Map(target, cases, func(b *vec.Block, x []vec.Value) []vec.Value { return []vec.Value{logSum(b, x[0], x[1])} })
		for i, c := range cases {
			x, y := float64(c[0]), float64(c[1])
			want := max(x, y) + math.Log1p(math.Exp(-math.Abs(x-y)))
			if !(math.Abs(float64(got[i][0])-want) < 2e-6+6e-8*math.Abs(want)) {
				t.Fatalf("logSum(%v, %v) is %v, want %v", x, y, got[i][0], want)
			}
		}
	}
}
