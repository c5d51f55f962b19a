package arith_test

import (
	"math"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith/arithtest"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
)

func TestInt8RulesFollowTheirDefinitions(t *testing.T) {
	follows := func(rule arithtest.Rule) func(*testing.T, subject) {
		return func(t *testing.T, s subject) {
			for _, d := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 14} {
				s := subject{s.OfDegree(d), s.target, s.rng}
				// Erasures and the correction, close magnitudes, the clips, and overflow.
				sizes := [][2]float32{{0, 6}, {4, 14}, {38, 50}, {58, 70}, {0, 129}, {120, 129}}
				cases := draw(160, 2*d, func(i, j int) float32 {
					switch size := sizes[i%len(sizes)]; {
					case j < d:
						return min(float32(int(s.llr(size[0], size[1]))), 127)
					case size[1] > 127:
						return s.integer(-63, 63)
					}
					return s.integer(-1, 1)
				})
				for name, write := range s.forms(t, d) {
					for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, x []vec.Value) []vec.Value { return write(b, s.extrinsics(b, x)) }) {
						inputs := draw(1, d, func(_, j int) float32 { return cases[i][j] - cases[i][d+j] })[0]
						if want := rule(inputs); !slices.Equal(got, want) {
							t.Fatalf("%s of %v: got %v, want %v", name, inputs, got, want)
						}
					}
				}
			}
		}
	}
	onEachTarget(t, arith.Int8SumProduct(), follows(arithtest.BoxPlus))
	onEachTarget(t, arith.Int8MinSum(), follows(arithtest.MinSum))
	onEachTarget(t, arith.FineSumProduct(), follows(arithtest.FineBoxPlus))
	onEachTarget(t, arith.FineMinSum(), follows(arithtest.FineMinSum))
}

// columns returns channel values within bounds, each with d messages. Many are at
// the limits, so that partial sums overflow.
func (s subject) columns(d, least, most int) [][]float32 {
	return draw(min(256, 8192/(d+1)), 1+d, func(i, j int) float32 {
		switch {
		case j == 0:
			return min(max(s.integer(least-20, most+20), float32(least)), float32(most))
		case i < 4:
			return float32(63 - i%2*126)
		}
		return min(max(s.integer(-100, 100), -63), 63)
	})
}

func TestInt8ColumnsSaturateOnce(t *testing.T) {
	onEachTarget(t, arith.Int8SumProduct(), func(t *testing.T, s subject) {
		for _, d := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 13, 512} {
			cases := s.columns(d, -127, 127)
			for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, x []vec.Value) []vec.Value { return sums(b, s.Format, x[0], x[1:]) }) {
				if want := arithtest.Posterior(cases[i][0], cases[i][1:]); slices.Min(got) != want || slices.Max(got) != want {
					t.Fatalf("%v: got %v, want %v", cases[i], got, want)
				}
			}
		}
	})
}

// convert returns what a block makes of the floats for one vector, all of one LLR.
func (s subject) convert(llr float32, write form) []float32 {
	return vectest.Map(s.target, [][]float32{nil}, func(b *vec.Block, _ []vec.Value) []vec.Value {
		return write(b, slices.Repeat([]vec.Value{b.Float(llr)}, s.target.Lanes/s.target.FloatLanes))
	})[0]
}

// quarters returns every step and every tie, and LLRs that overflow an integer.
func quarters() []float32 {
	all := []float32{0.26, -0.26, 1e5, -1e5, 3e9, -3e9, math.MaxFloat32, float32(math.Inf(1)), float32(math.Inf(-1))}
	for i := -260; i <= 260; i++ {
		all = append(all, float32(i)/4)
	}
	return all
}

func TestInt8RoundsTiesToEven(t *testing.T) {
	onEachTarget(t, arith.Int8SumProduct(), func(t *testing.T, s subject) {
		for _, llr := range quarters() {
			got := s.convert(llr, func(b *vec.Block, x []vec.Value) []vec.Value { return []vec.Value{s.Format.FromNats(b, x)} })
			if want := arithtest.Steps(llr); got[0] != want {
				t.Errorf("%v: got %v, want %v", llr, got[0], want)
			}
		}
	})
}

func TestFineFormatKeepsItsLimitForCertainBits(t *testing.T) {
	onEachTarget(t, arith.FineSumProduct(), func(t *testing.T, s subject) {
		f := s.Format.(arith.Pinned)
		for _, llr := range append(quarters(), 0.125, 0.375, -0.625, 31.625, -31.625, 63.26, -63.26) {
			want := arithtest.FineSteps(llr)
			got := s.convert(llr, func(b *vec.Block, x []vec.Value) []vec.Value {
				channel := f.FromNats(b, x)
				return []vec.Value{channel, f.Certain(b, channel)}
			})
			if got[0] != want || (got[1] != 0) != (max(want, -want) == 127) {
				t.Errorf("%v: got %v with the mask %v, want %v", llr, got[0], got[1], want)
			}
			if !s.target.Whole {
				continue
			}
			got = s.convert(llr, func(b *vec.Block, x []vec.Value) []vec.Value {
				loose, unfit := f.Loose(b, x)
				return []vec.Value{loose, unfit}
			})
			if passes := got[1] >= 0; passes && got[0] != want || !passes && max(llr, -llr) <= 31.5 {
				t.Errorf("%v: the loose form gives %v with the verdict %v, want %v", llr, got[0], got[1], want)
			}
		}
	})
}

func TestMildFormatEqualsTheFullOneOnWhatItPasses(t *testing.T) {
	forEach(t, vec.Byte, func(t *testing.T, s subject) {
		if s.Mild == nil || !s.target.Whole {
			return
		}
		least, most := 0, 0
		for _, llr := range append(quarters(), float32(math.NaN())) {
			got := s.convert(llr, func(b *vec.Block, x []vec.Value) []vec.Value {
				mild, erased := s.Mild.FromNats(b, x), s.Mild.Erased(b)
				return []vec.Value{mild, s.Format.FromNats(b, x), s.Mild.Unfit(b, []vec.Value{erased, mild, erased})}
			})
			if got[2] >= 0 {
				if least, most = min(least, int(got[0])), max(most, int(got[0])); got[0] != got[1] || math.IsNaN(float64(llr)) {
					t.Errorf("%v passes as %v, and is %v in full", llr, got[0], got[1])
				}
			}
		}
		if least > -63 || most < 63 {
			t.Errorf("only %d to %d pass", least, most)
		}
		for d := range 10 {
			cases := s.columns(d, least, most)
			for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, x []vec.Value) []vec.Value {
				return []vec.Value{s.Mild.Sum(b, s.Mild.Channel(b, x[0]), slices.Clone(x[1:])), sums(b, s.Format, x[0], x[1:])[0]}
			}) {
				if got[0] != got[1] {
					t.Fatalf("%v: got %v, want %v", cases[i], got[0], got[1])
				}
			}
		}
	})
}
