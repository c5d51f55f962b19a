package frame

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith/arithtest"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

var (
	plainBand  = tanner.Band{Taps: []int{0, 2, 9, 21, 29}, Z: 1, Shifts: make([]int, 5)}
	liftedBand = tanner.Band{Taps: []int{0, 1, 4, 11}, Z: 3, Shifts: []int{2, 0, 1, 2}}
)

func TestWholeSuits(t *testing.T) {
	a, target := arith.Int8SumProduct(), vec.Target{Elem: vec.Byte, Lanes: 32, FloatLanes: 8, Whole: true}
	// longest returns the greatest length that suits, and wants no gaps below it.
	longest := func(h tanner.Band, a arith.Arithmetic, target vec.Target) (columns int) {
		for n := 36; n < 30000; n += 3 {
			if (Whole{pass.Flooding, h, n}).Suits(a, target) {
				if n > 36 && columns != n-3 {
					t.Fatalf("%d columns suit, but not %d", n, n-3)
				}
				columns = n
			}
		}
		return columns
	}
	if n := longest(plainBand, a, target); n < 150 || n > 20000 {
		t.Errorf("up to %d columns suit", n)
	}
	wide, lacking, fallback := target, target, a
	wide.WideLookup, lacking.Whole, fallback.Fallback = true, false, true
	if longest(liftedBand, a, target) >= longest(liftedBand, a, wide) {
		t.Error("a lift gains nothing from wide lookups")
	}
	if longest(plainBand, a, lacking) > 0 || longest(plainBand, fallback, target) > 0 {
		t.Error("it suits a target without its operations, or a fallback")
	}
	if (Whole{pass.Flooding, plainBand, target.Lanes - 1}).Suits(a, target) {
		t.Error("it suits a frame that is shorter than a vector")
	}
}

const wholeFrames, wholeLimit = 7, 3

// noisyFrames returns frames of zeros, from clean to hopeless. One has LLRs that
// a Mild format turns away, one a NaN, and one is all erasures.
func noisyFrames(n int) []float32 {
	rng, llr := rand.New(rand.NewPCG(3, 3)), make([]float32, wholeFrames*n)
	for i := range llr[n:] {
		llr[i] = float32(4 + rng.NormFloat64()*float64(i/n+1)*0.7)
	}
	for i := range n {
		llr[n+i] *= 14
	}
	llr[3*n-1] = float32(math.NaN())
	return llr
}

// modelRecord decodes a frame in plain Go.
func modelRecord(h *tanner.Graph, a arith.Arithmetic, llr []float32, earlyStop bool) []uint64 {
	switch least, most, limited := a.Format.Range(); {
	case math.IsNaN(float64(slices.Max(llr))):
		return []uint64{uint64(layout.HasNaN)}
	case limited && slices.Max(llr) > most:
		return []uint64{uint64(layout.TooStrong)}
	case limited && slices.Max(llr) < least:
		return []uint64{uint64(layout.TooWeak)}
	}
	record, rule := make([]uint64, layout.RecordWords(len(llr))), arithtest.Tanh
	if a.Format.Elem() == vec.Byte {
		rule, llr = arithtest.BoxPlus, converted(a.Format, vec.Target{}, llr...)
	}
	f := arithtest.NewFrame(h, llr)
	for i := 1; i <= wholeLimit; i++ {
		f.Flood(rule)
		record[0] = uint64(i)<<layout.RecordIterationsShift | uint64(f.Unsatisfied())<<layout.RecordUnsatisfiedShift
		erased := false
		for c, x := range f.Posterior {
			erased = erased || x == 0 && llr[c] == 0
		}
		if f.Unsatisfied() == 0 && !erased {
			if record[0] |= uint64(layout.Settled | layout.Converged); earlyStop {
				break
			}
		}
	}
	for c, x := range f.Posterior {
		if x < 0 {
			layout.Mark(record[1:], c, c+1)
		}
	}
	return record
}

func testWhole(t *testing.T, w Whole, a arith.Arithmetic, target vec.Target) {
	r, size := w.Routine(a, target, "")
	h, words, k := arithtest.Band(w.Band, w.Columns), layout.RecordWords(w.Columns), w.messageBits()
	c := vectest.Call{
		Work: slices.Repeat(converted(a.Format, target, 0), size), Floats: noisyFrames(w.Columns),
		Words: make([]uint64, layout.WholeRecords+wholeFrames*words), Output: make([]byte, wholeFrames*((k+7)/8)),
	}
	// Each call finds the workspace as the last has left it.
	for _, run := range []struct{ flags, budget uint32 }{{layout.WholeEarlyStop | layout.WholePack, 1000}, {0, wholeLimit}} {
		c.Params = []uint32{layout.WholeFrames: wholeFrames, layout.WholeLimit: wholeLimit, layout.WholeBudget: run.budget, layout.WholeFlags: run.flags}
		vectest.Run(r, target, &c)
		taken := int(c.Words[layout.WholeTaken])
		if taken == 0 || (taken == wholeFrames) != (run.budget > wholeLimit) {
			t.Fatalf("%+v: it took %d frames", run, taken)
		}
		for frame := range taken {
			want := modelRecord(h, a, c.Floats[frame*w.Columns:][:w.Columns], run.flags&layout.WholeEarlyStop != 0)
			got := c.Words[layout.WholeRecords+frame*words:][:len(want)]
			if !slices.Equal(got, want) && layout.Status(got[0]&want[0])&layout.HasNaN == 0 {
				t.Fatalf("%+v, frame %d: got %x, want %x", run, frame, got, want)
			}
			if len(want) > 1 && run.flags&layout.WholePack != 0 {
				if _, message := inBytes(want[1:], k); !slices.Equal(c.Output[frame*len(message):][:len(message)], message) {
					t.Fatalf("frame %d: got the messages %x, want %x", frame, c.Output, message)
				}
			}
		}
	}
}

func TestWholeRoutineDecodesAsPlainGoDoes(t *testing.T) {
	for _, a := range []arith.Arithmetic{arith.Int8SumProduct(), arith.Float32Ratio()} {
		for _, w := range []Whole{{pass.Flooding, plainBand, 64}, {pass.Flooding, plainBand, 103}, {pass.Flooding, liftedBand, 105}} {
			for i, target := range vectest.Targets(a.Format.Elem()) {
				if target.Whole {
					t.Run(fmt.Sprint(a.Name, "/", w.Columns, "/", i), func(t *testing.T) { testWhole(t, w, a, target) })
				}
			}
		}
	}
}
