package decoder

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

// Frames on both sides of the range of likelihood ratios share one batch.
func TestBothSidesOfTheRatioRange(t *testing.T) {
	for _, code := range sampleCodes() {
		llr := transmit(code, 0, 1, max(framesFor(code), 8)).llr
		for i, frame := range slices.Collect(slices.Chunk(llr, code.Transmitted())) {
			most := max(slices.Max(frame), -slices.Min(frame))
			for j := range frame {
				frame[j] *= []float32{0.01, 0.06, 0.07, 1, 12, 27.9, 28.1, 30}[i%8] / most
			}
		}
		checkAgreement(t, code, llr, 1, []Options{{}})
	}
}

// A heavy column's posterior is far beyond what a float32 ratio can hold.
func TestPosteriorBeyondFloat32Ratios(t *testing.T) {
	const weight, each = 40, 20
	var rows [][]int
	for i := range weight {
		rows = append(rows, []int{0, 1 + i})
	}
	code := must(ldpc.New(1+weight, rows))
	for _, o := range variants(Options{MaxIterations: 1}) {
		var llr []float32
		for i := range framesFor(code) {
			llr = append(llr, slices.Repeat([]float32{[]float32{each, -each, 0.5}[i%3]}, code.N())...)
		}
		got := decodeBatch(code, o, llr)
		for i := 0; i < len(llr); i += code.N() {
			if want := llr[i] * (1 + weight); !(abs32(got.Posterior[i]-want) < 0.05) {
				t.Fatalf("%s: the posterior is %g, want %g", label(o), got.Posterior[i], want)
			}
		}
	}
}

// What belief propagation cannot resolve stays exactly zero, however long it runs.
func TestErasuresStayExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	for _, code := range append(sampleCodes(), randomMatrix(rng, 90, slices.Repeat([]int{13}, 30))) {
		llr := transmit(code, 1, 2, framesFor(code)).llr
		for i, x := range llr {
			llr[i] = float32(math.Copysign(2+rng.Float64()*8, float64(x))) * float32(rng.IntN(5)/3)
		}
		o := Options{MaxIterations: 12, NoEarlyStop: true}
		want := decodeEach(code, must(NewReference(code, o)), llr).Posterior
		if !slices.Contains(want, 0) {
			t.Fatalf("%s has no erasure left", code.Name())
		}
		for _, o := range variants(o) {
			for i, got := range decodeBatch(code, o, llr).Posterior {
				if want[i] == 0 && got != 0 {
					t.Fatalf("%s, %s: an erasure became %g", code.Name(), label(o), got)
				}
			}
		}
	}
}

// On ratios alone, saturated messages leave these frames with one unsatisfied check.
func TestTrappedFramesStartAgain(t *testing.T) {
	code := preset("C4")
	source := must(channel.NewSource(code, 5, 1))
	var sent batch
	for i := range 20 {
		f := must(source.Frame([]uint64{4730689, 5755900, 5800675, 5896205, 0}[i%5]))
		sent.codeword, sent.llr = append(sent.codeword, f.Codeword...), append(sent.llr, f.LLR...)
	}
	var rows [][]int
	for i := range code.Checks() {
		rows = append(rows, code.AppendRow(nil, code.Checks()-1-i))
	}
	for _, code := range []*ldpc.Code{code, must(ldpc.New(code.N(), rows))} { // the second is no band
		for _, o := range variants(Options{}) {
			if got := decodeBatch(code, o, sent.llr); !slices.Equal(got.Codeword, sent.codeword) {
				t.Errorf("%s, %s: %+v", code.Name(), label(o), got.results[:5])
			}
			d := must(New(code, o))
			checkForms(t, code, 20, func(out Output, r []Result) error { return d.DecodeBatch(sent.llr, out, r) })
			if o.NoEarlyStop = true; slices.Equal(decodeBatch(code, o, sent.llr).Codeword, sent.codeword) {
				t.Errorf("%s, %s: no frame is trapped without early stop", code.Name(), label(o))
			}
		}
	}
}
