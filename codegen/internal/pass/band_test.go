package pass

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith/arithtest"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

func TestBandRoutinesFollowTheirLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, h := range []tanner.Band{
		{Taps: []int{0, 2, 21, 29, 40}, Z: 1, Shifts: make([]int, 5)},
		{Taps: []int{0, 9, 17}, Z: 3, Shifts: []int{1, 0, 2}},
	} {
		n := 185 * h.Z
		for _, target := range append(vectest.Targets(vec.Byte), vec.Target{Elem: vec.Byte, Lanes: 1, FloatLanes: 1}) {
			matrix := layout.Matrix{Graph: arithtest.Band(h, n), Z: h.Z, Band: &h}
			l, err := Flooding.Schedule.Band(matrix, layout.Shape{Lanes: target.Lanes, Window: 1, ElemBytes: 1})
			if err != nil {
				t.Fatal(err)
			}
			set := Flooding.Band(arith.Int8SumProduct(), target, h, "")
			routines := map[layout.Op]*vec.Routine{layout.BandCheck: set.Check[0], layout.BandVariable: set.Variable[0], layout.BandSyndrome: set.Syndrome[0]}
			work, syndrome, channel := make([]float32, l.Size), make([]uint64, len(l.Words)), make([]float32, n)
			for c := range channel {
				channel[c] = steps(rng, 20)
				work[l.Channel+l.Place(c)], work[l.Posterior+l.Place(c)] = channel[c], channel[c]
			}
			want := arithtest.NewFrame(matrix.Graph, channel)
			for range 2 {
				want.Flood(arithtest.BoxPlus)
				for _, pass := range slices.Concat(Flooding.Iteration, []layout.Pass{layout.Syndromes}) {
					for _, s := range l.Steps[pass] {
						c := vectest.Call{Work: work, Table: s.Table, Params: make([]uint32, s.Params), Words: syndrome[s.Word:]}
						s.Bind(c.Params, c.Table, matrix.Rows())
						vectest.Run(routines[s.Op], target, &c)
					}
				}
			}
			for c, x := range want.Posterior {
				if got := work[l.Posterior+l.Place(c)]; got != x {
					t.Fatalf("%v in %d lanes, column %d: got %v, want %v", h, target.Lanes, c, got, x)
				}
			}
			failed := 0
			for i, w := range l.Words {
				failed += bits.OnesCount64(syndrome[i] & w.Mask(matrix.Rows()))
			}
			if failed != want.Unsatisfied() {
				t.Errorf("%v in %d lanes: %d checks fail, want %d", h, target.Lanes, failed, want.Unsatisfied())
			}
		}
	}
}
