package arith_test

import (
	"math"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith/arithtest"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// check returns the messages in nats, given posteriors and then old messages.
func (s subject) check(write form, cases [][]float32) [][]float32 {
	return s.each(s.toNats, vectest.Map(s.target, s.each(s.fromNats, cases), func(b *vec.Block, x []vec.Value) []vec.Value {
		return write(b, s.extrinsics(b, x))
	}))
}

// each converts every value by one small block, which is quick to write.
func (s subject) each(convert form, cases [][]float32) [][]float32 {
	results := vectest.Map(s.target, slices.Collect(slices.Chunk(slices.Concat(cases...), 1)), convert)
	return slices.Collect(slices.Chunk(slices.Concat(results...), len(cases[0])))
}

func TestFloatRulesAreTheTanhRule(t *testing.T) {
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for _, d := range []int{2, 3, 4, 5, 6, 7, 8, 9, 14, 121} {
			cases := draw(min(24, 500/d), 2*d, func(i, j int) float32 {
				if j >= d {
					return s.llr(0, 2)
				}
				least := float32((i + d/50) % 4 * 6) // weak inputs leave little to compare
				return s.llr(least, least+4)
			})
			for name, write := range s.forms(t, d) {
				for i, got := range s.check(write, cases) {
					inputs := draw(1, d, func(_, j int) float32 { return cases[i][j] - cases[i][d+j] })[0]
					for j, want := range arithtest.Tanh(inputs) {
						// A loop starts from a ratio of 28.4 nats, which shows in the strongest.
						if !near(got[j], want, 2e-3+4*math.Exp(math.Abs(float64(want))-scale.RatioStrongest)) {
							t.Fatalf("%s of %v, edge %d: got %v, want %v", name, inputs, j, got[j], want)
						}
					}
				}
			}
		}
	})
}

func TestFloatRulesSurviveExtremes(t *testing.T) {
	slow.Test(t, "interprets every rule on many inputs")
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for _, d := range []int{1, 2, 3, 4, 5, 9, 120, 200} {
			// All certain, and all erased.
			cases := draw(2, 2*d, func(i, j int) float32 {
				if i == 0 && j < d {
					return math.MaxFloat32
				}
				return 0
			})
			for name, write := range s.forms(t, d) {
				got := s.check(write, cases)
				if !(slices.Min(got[0]) > 20 && slices.Max(got[0]) < 50) {
					t.Errorf("%s of %d certain inputs gives %v", name, d, got[0])
				}
				if d > 1 && (slices.Min(got[1]) != 0 || slices.Max(got[1]) != 0) {
					t.Errorf("%s of %d erasures gives %v", name, d, got[1])
				}
			}
		}
	})
}

// An erased column's posterior is all that the check last told it.
func TestAnErasedInputSendsExactErasures(t *testing.T) {
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for d := 2; d <= 10; d++ {
			cases := draw(4*d, 2*d, func(int, int) float32 { return s.llr(0, 12) })
			for i, c := range cases {
				c[i%d] *= float32(i / d % 2)
				c[d+i%d] = c[i%d]
			}
			for name, write := range s.forms(t, d) {
				for i, got := range s.check(write, cases) {
					for j, m := range got {
						if j != i%d && m != 0 {
							t.Fatalf("%s of degree %d with edge %d erased: edge %d gets %v", name, d, i%d, j, m)
						}
					}
				}
			}
		}
	})
}

func TestFloatColumnsAddUp(t *testing.T) {
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for _, d := range []int{0, 1, 2, 3, 4, 5, 6, 7, 13, 40} {
			cases := draw(24, 1+d, func(i, j int) float32 {
				if i%2 == 0 { // far out and back, beyond the range of a ratio
					return s.llr(0, 1) + float32(26*(1-2*(2*j/(d+1))))
				}
				return s.llr(0, 27)
			})
			for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, llr []vec.Value) []vec.Value {
				x := s.fromNats(b, llr)
				all := s.toNats(b, sums(b, s.Format, x[0], x[1:]))
				if s.Logarithm != nil {
					return append(all, b.Do(vec.Mul, sums(b, s.Logarithm, x[0], x[1:])[0], b.Float(s.Format.Nats())))
				}
				return append(all, all[0])
			}) {
				var want float32
				for _, x := range cases[i] {
					want += x
				}
				const exact = scale.RatioExactBits * math.Ln2
				limit := func(x float32) float32 { return min(max(x, -exact), exact) }
				for j, sum := range got {
					if tolerance := 2e-4 * float64(d+2); !near(limit(sum), limit(want), tolerance) || j == len(got)-1 && !near(sum, want, tolerance) {
						t.Fatalf("%v: got %v, want %v", cases[i], got, want)
					}
				}
			}
		}
	})
}

// Layouts pad columns differently, and must still agree bit for bit.
func TestFloatColumnsRoundAlikeWhenPaddedOrInSteps(t *testing.T) {
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for d := 1; d <= 10; d++ {
			cases := draw(24, 1+d, func(int, int) float32 { return s.llr(0, 16) })
			for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, llr []vec.Value) (all []vec.Value) {
				x := s.fromNats(b, llr)
				for range 5 {
					all = append(all, sums(b, s.Format, x[0], x[1:])...)
					x = slices.Insert(x, 1+s.rng.IntN(len(x)), s.Format.Erased(b))
				}
				return all
			}) {
				if slices.Min(got) != slices.Max(got) {
					t.Fatalf("%v: got %v", cases[i], got)
				}
			}
		}
	})
}

func TestFloatDecisionsKeepTheSignOfAnyLLR(t *testing.T) {
	var cases [][]float32
	for _, x := range []float32{0, math.SmallestNonzeroFloat32, 1e-30, 1e-6, 1, 28, 100, math.MaxFloat32, float32(math.Inf(1))} {
		cases = append(cases, []float32{x}, []float32{-x})
	}
	forEach(t, vec.Float, func(t *testing.T, s subject) {
		for i, got := range vectest.Map(s.target, cases, func(b *vec.Block, llr []vec.Value) []vec.Value {
			x := s.fromNats(b, llr)
			return append(s.toNats(b, x), s.Format.Decision(b, x[0]), x[0])
		}) {
			llr, nats, decision := cases[i][0], got[0], int32(math.Float32bits(got[1]))
			if (decision < 0) != (llr < 0) || (decision == 0) != (llr == 0) || (nats < 0) != (llr < 0) || (nats > 0) != (llr > 0) || math.IsInf(float64(nats), 0) {
				t.Errorf("%v comes back as %v, with the decision %#x", llr, nats, decision)
			}
			if llr == 0 && arith.ErasedIsZero(s.Format) != (got[2] == 0) {
				t.Errorf("an erasure is %v, against ErasedIsZero", got[2])
			}
		}
	})
}
