package pass

import (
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

const layerFactor = 0.75

// running is a format of the layered schedule in plain Go.
type running struct {
	posterior, stored func(*rand.Rand) float32
	input             func(posterior, stored float32) float32
	output            func(input, message float32) (posterior, stored float32)
	allOnes           float32
	tolerance         float64
}

var runningBytes = running{
	posterior: func(rng *rand.Rand) float32 { return arithtest.Saturate(steps(rng, []int{12, 50, 150}[rng.IntN(3)])) },
	stored:    func(rng *rand.Rand) float32 { return steps(rng, 44) },
	input:     func(posterior, stored float32) float32 { return arithtest.Saturate(posterior + stored) },
	output: func(input, message float32) (float32, float32) {
		posterior := arithtest.Saturate(input + message)
		return posterior, input - posterior
	},
	allOnes: -1,
}

var runningFloats = running{
	posterior: func(rng *rand.Rand) float32 { return steps(rng, 40) / 4 },
	stored:    func(rng *rand.Rand) float32 { return steps(rng, 20) / 4 },
	input:     func(posterior, stored float32) float32 { return posterior - stored },
	output: func(input, message float32) (float32, float32) {
		return input + layerFactor*message, layerFactor * message
	},
	allOnes: math.Float32frombits(math.MaxUint32), tolerance: 2e-3,
}

// test runs layers of random records, which read what those before them have written,
// and wants nothing else changed but the scratch.
func (f running) test(rule arithtest.Rule) func(*testing.T, *vec.Routine, vec.Target, int) {
	return func(t *testing.T, r *vec.Routine, target vec.Target, d int) {
		for _, n := range []struct{ layers, records, copies int }{{3, 2, 2}, {1, 3, 0}, {0, 1, 1}} {
			rng, lanes, columns := rand.New(rand.NewPCG(2, uint64(d))), target.Lanes, 2*d+1
			messages := columns * lanes
			keep := messages + n.layers*n.records*d*lanes
			c := &vectest.Call{Work: make([]float32, keep+(2+layout.ScratchPerEdge*d)*lanes), Params: []uint32{
				layout.TableRecords: uint32(n.records), layout.TableDegree: uint32(d), layout.TableScratch: uint32(keep + 2*lanes),
				layout.LayerCount: uint32(n.layers), layout.LayerCopies: uint32(n.copies), layout.LayerMessages: uint32(messages), layout.LayerKeep: uint32(keep),
				layout.LayerFetch: 1,
			}}
			c.Floats = c.Work
			for i := range keep {
				if c.Work[i] = f.stored(rng); i < messages {
					c.Work[i] = f.posterior(rng)
				}
			}
			for lane := range lanes {
				if c.Work[keep+lanes+lane] = layerFactor; (lane+n.copies)%3 != 0 {
					c.Work[keep+lane] = f.allOnes
				}
			}

			want := slices.Clone(c.Work[:keep+lanes])
			for range n.layers {
				for range n.records {
					var pairs []int
					for j, vectors := 0, rng.Perm(columns); j < d; j++ { // in place, or not
						pairs = append(pairs, vectors[j]*lanes, vectors[j+rng.IntN(2)*d]*lanes)
					}
					for lane := range lanes {
						f.update(want[lane:], pairs, messages, lanes, want[keep+lane] != 0, rule)
					}
					for _, at := range pairs {
						c.Table = append(c.Table, uint32(at))
					}
					messages += d * lanes
				}
				for range n.copies {
					from, to := rng.IntN((columns-1)*lanes), rng.IntN((columns-1)*lanes)
					copy(want[to:], want[from:][:lanes])
					c.Table = append(c.Table, uint32(from), uint32(to))
				}
			}
			vectest.Run(r, target, c)
			for i, x := range want[:keep] {
				if !(math.Abs(float64(c.Work[i]-x)) <= f.tolerance) {
					t.Fatalf("%+v, element %d: got %v, want %v", n, i, c.Work[i], x)
				}
			}
		}
	}
}

// update runs the first lane of a record.
func (f running) update(work []float32, pairs []int, messages, lanes int, keep bool, rule arithtest.Rule) {
	inputs := make([]float32, len(pairs)/2)
	for j := range inputs {
		if inputs[j] = work[pairs[2*j]]; keep {
			inputs[j] = f.input(inputs[j], work[messages+j*lanes])
		}
	}
	for j, m := range rule(inputs) {
		work[pairs[2*j+1]], work[messages+j*lanes] = f.output(inputs[j], m)
	}
}

func TestLayersInInt8(t *testing.T) {
	forEachRoutine(t, arith.FineSumProduct(), checks, []int{1, 2, 3, 4, 7, 9}, runningBytes.test(arithtest.FineBoxPlus))
	forEachRoutine(t, arith.FineMinSum(), checks, []int{2, 6, 7, 8, 13}, runningBytes.test(arithtest.FineMinSum))
}

func TestLayersInFloat32(t *testing.T) {
	a := arith.Float32Layered()
	a.MaxDegree = 10 // so that the heavy rule takes over early
	forEachRoutine(t, a, checks, []int{2, 5, 10, 11}, runningFloats.test(inBits))
}

func TestMerge(t *testing.T) {
	for _, a := range []arith.Arithmetic{arith.Float32Layered(), arith.FineSumProduct()} {
		for _, target := range vectest.Targets(a.Format.Elem()) {
			c := tableCall(target, 0, 4, func(rng *rand.Rand, entry int) float32 { return steps(rng, []int{127, 127, 60, 60}[entry]) })
			c.Table[4] = c.Table[5] // the second record is in place
			want := slices.Clone(c.Work)
			eachNode(c, target, func(_, _ int, at []int) {
				if want[at[0]] = want[at[1]] + want[at[2]] - want[at[3]]; target.Elem == vec.Byte {
					want[at[0]] = arithtest.Saturate(want[at[0]])
				}
			})
			if vectest.Run(Merge(a.Format.(arith.Running), target), target, c); !slices.Equal(c.Work, want) {
				t.Errorf("%s: got %v, want %v", a.Name, c.Work, want)
			}
		}
	}
}
