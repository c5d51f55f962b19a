package pass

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

// tableRecords fills the widest interleaved block, and leaves some over.
const tableRecords = 7

// tableCall returns records of some entries, each a vector of its own at a random
// place, and then the scratch.
func tableCall(t vec.Target, d, entries int, value func(rng *rand.Rand, entry int) float32) *vectest.Call {
	rng, n := rand.New(rand.NewPCG(1, uint64(d))), tableRecords*entries
	c := &vectest.Call{
		Work: make([]float32, (n+layout.ScratchPerEdge*d)*t.Lanes), Words: make([]uint64, tableRecords),
		Params: []uint32{layout.TableRecords: tableRecords, layout.TableDegree: uint32(d), layout.TableScratch: uint32(n * t.Lanes)},
	}
	for i, v := range rng.Perm(n) {
		c.Table = append(c.Table, uint32(v*t.Lanes))
		for lane := range t.Lanes {
			c.Work[v*t.Lanes+lane] = value(rng, i%entries)
		}
	}
	return c
}

// eachNode visits the elements of each lane of each record.
func eachNode(c *vectest.Call, t vec.Target, visit func(record, lane int, at []int)) {
	at := make([]int, len(c.Table)/tableRecords)
	for record := range tableRecords {
		for lane := range t.Lanes {
			for i := range at {
				at[i] = int(c.Table[record*len(at)+i]) + lane
			}
			visit(record, lane, at)
		}
	}
}

// forEachRoutine runs a test on the unrolled routine and the loop of some degrees.
func forEachRoutine(t *testing.T, a arith.Arithmetic, pass func(Set) []*vec.Routine, degrees []int, test func(t *testing.T, r *vec.Routine, target vec.Target, d int)) {
	s := Flooding
	if slices.ContainsFunc(Layered.Arithmetics, func(l arith.Arithmetic) bool { return l.Constant == a.Constant }) {
		s = Layered
	}
	for i, target := range vectest.Targets(a.Format.Elem()) {
		for _, d := range degrees {
			set := s.Loops(a, target)
			if d < 10 {
				set = set.Join(s.Unrolled(a, target, []int{max(d, 1)}, []int{d}))
			}
			routines := slices.DeleteFunc(pass(set), func(r *vec.Routine) bool { return d < r.MinDegree || d > r.MaxDegree })
			if len(routines) == 0 {
				t.Errorf("%s has no routine for degree %d", a.Name, d)
			}
			for _, r := range routines {
				t.Run(fmt.Sprint(i, "/", d, "/", r.Name), func(t *testing.T) { test(t, r, target, d) })
			}
		}
	}
}

func checks(s Set) []*vec.Routine { return s.Check }

func steps(rng *rand.Rand, most int) float32 { return float32(rng.IntN(2*most+1) - most) }

// testCheck wants new messages by a rule, and nothing else changed but the scratch.
func testCheck(t *testing.T, r *vec.Routine, target vec.Target, c *vectest.Call, rule arithtest.Rule, tolerance float64) {
	want := slices.Clone(c.Work[:c.Params[layout.TableScratch]])
	eachNode(c, target, func(_, _ int, at []int) {
		var inputs []float32
		for edge := range slices.Chunk(at, 2) {
			inputs = append(inputs, want[edge[0]]-want[edge[1]])
		}
		for j, m := range rule(inputs) {
			want[at[2*j+1]] = m
		}
	})
	vectest.Run(r, target, c)
	for i, x := range want {
		if !(math.Abs(float64(c.Work[i]-x)) <= tolerance) {
			t.Fatalf("element %d: got %v, want %v", i, c.Work[i], x)
		}
	}
}

func TestTableCheckInInt8(t *testing.T) {
	forEachRoutine(t, arith.Int8SumProduct(), checks, []int{1, 2, 3, 4, 7, 9}, func(t *testing.T, r *vec.Routine, target vec.Target, d int) {
		testCheck(t, r, target, tableCall(target, d, 2*d, func(rng *rand.Rand, _ int) float32 { return steps(rng, 40) }), arithtest.BoxPlus, 0)
	})
}

// inBits is sum-product on logarithms to base 2.
func inBits(inputs []float32) []float32 {
	times := func(x []float32, factor float32) []float32 {
		for i := range x {
			x[i] *= factor
		}
		return x
	}
	return times(arithtest.Tanh(times(slices.Clone(inputs), math.Ln2)), math.Log2E)
}

func TestTableCheckInFloat32(t *testing.T) {
	a := arith.Float32SumProduct()
	a.MaxDegree = 10 // so that the heavy rule takes over early
	forEachRoutine(t, a, checks, []int{2, 5, 10, 11}, func(t *testing.T, r *vec.Routine, target vec.Target, d int) {
		testCheck(t, r, target, tableCall(target, d, 2*d, func(rng *rand.Rand, _ int) float32 { return steps(rng, 40) / 4 }), inBits, 1e-3)
	})
}

func TestTableVariable(t *testing.T) {
	variables := func(s Set) []*vec.Routine { return s.Variable }
	forEachRoutine(t, arith.Int8SumProduct(), variables, []int{0, 1, 3, 4, 7, 9}, func(t *testing.T, r *vec.Routine, target vec.Target, d int) {
		c := tableCall(target, d, 2+d, func(rng *rand.Rand, entry int) float32 {
			if entry == 0 {
				return min(max(steps(rng, 150), -127), 127)
			}
			return steps(rng, 63)
		})
		want := slices.Clone(c.Work)
		eachNode(c, target, func(_, _ int, at []int) {
			var messages []float32
			for _, i := range at[2:] {
				messages = append(messages, want[i])
			}
			want[at[1]] = arithtest.Posterior(want[at[0]], messages)
		})
		if vectest.Run(r, target, c); !slices.Equal(c.Work, want) {
			t.Errorf("got %v, want %v", c.Work, want)
		}
	})
}

func TestTableSyndrome(t *testing.T) {
	syndromes := func(s Set) []*vec.Routine { return s.Syndrome }
	for _, a := range arith.All() {
		erased := vectest.Map(vectest.Targets(a.Format.Elem())[0], [][]float32{nil}, func(b *vec.Block, _ []vec.Value) []vec.Value {
			return []vec.Value{a.Format.Erased(b)}
		})[0][0]
		forEachRoutine(t, a, syndromes, []int{1, 4, 7}, func(t *testing.T, r *vec.Routine, target vec.Target, d int) {
			c := tableCall(target, d, 2*d, func(rng *rand.Rand, _ int) float32 { return erased + steps(rng, 1) })
			want := make([]uint64, tableRecords)
			eachNode(c, target, func(record, lane int, at []int) {
				for edge := range slices.Chunk(at, 2) {
					if c.Work[edge[0]] < erased {
						want[record] ^= 1 << lane
					}
				}
			})
			if vectest.Run(r, target, c); !slices.Equal(c.Words, want) {
				t.Errorf("got %x, want %x", c.Words, want)
			}
		})
	}
}
