package decoder

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// sampleCodes has a code for each layout.
func sampleCodes() []*ldpc.Code {
	rng := rand.New(rand.NewPCG(1, 1))
	base := simplex(32, 0, 4, 13, 15, 16)
	return []*ldpc.Code{preset("C4"), preset("C3"), liftEdges(rng, base, 3), liftEdges(rng, base, 40),
		randomMatrix(rng, 96, slices.Repeat([]int{6}, 48)), thinned(rng, randomQuasiCyclic(rng, 3, 7, 24)), accumulator(rng, 4, 5, 20)}
}

func TestEarlyStopFollowsReference(t *testing.T) {
	code := preset("C1")
	llr := transmit(code, 3, 1, 300).llr
	want := decodeEach(code, must(NewReference(code, Options{})), llr)
	for _, o := range variants(Options{}) {
		differ := 0
		for i, r := range decodeBatch(code, o, llr).results {
			if r != want.results[i] {
				differ++
			}
		}
		// Rounding sends a few frames that wander for long on different paths.
		if differ > 6 {
			t.Errorf("%s: %d of 300 results differ from the reference's", label(o), differ)
		}
	}
}

func TestBatchEqualsSingleFrames(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		o.MaxIterations = 12
		for _, code := range sampleCodes() {
			llr := transmit(code, 2.5, 2, min(20000/code.N(), 140)).llr
			want := decodeEach(code, must(New(code, o)), llr)
			for _, o.Threads = range []int{1, 3} {
				if !decodeBatch(code, o, llr).equal(want) {
					t.Errorf("%s: a batch on %d threads differs from single frames", code.Name(), o.Threads)
				}
			}
		}
	})
}

func TestPackedOutput(t *testing.T) {
	for _, code := range append(sampleCodes(), simplex(128, 0, 3, 64), simplex(5, 0, 1, 3)) {
		llr := transmit(code, 1, 3, 5).llr
		want := decodeBatch(code, Options{}, llr)
		message, codeword := pack(want.Message, code.K()), pack(want.Codeword, code.N())
		out := Output{Message: slices.Repeat([]byte{0xff}, len(message)), Codeword: slices.Repeat([]byte{0xff}, len(codeword)), Packed: true}
		if err := must(New(code, Options{})).DecodeBatch(llr, out, make([]Result, 5)); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(out.Message, message) || !slices.Equal(out.Codeword, codeword) {
			t.Errorf("%s: packed output differs from bytes", code.Name())
		}
	}
}

func TestInt8InputEqualsItsFloats(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		o.MaxIterations = 3
		for _, code := range []*ldpc.Code{simplex(6, 0, 1, 3), preset("C1")} {
			fixed, llr := make([]int8, 256*code.N()), make([]float32, 256*code.N())
			for i := range fixed {
				fixed[i] = int8(i * 37)
				if llr[i] = float32(fixed[i]) / Int8PerNat; abs(int(fixed[i])) >= 127 {
					llr[i] *= float32(math.Inf(1))
				}
			}
			got := buffers(code, 256)
			if err := must(New(code, o)).DecodeBatchInt8(fixed, got.Output, got.results); err != nil {
				t.Fatal(err)
			}
			if !got.equal(decodeBatch(code, o, llr)) {
				t.Errorf("%s: int8 input decodes differently", code.Name())
			}
		}
	})
}

func TestNoAllocation(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		for _, code := range sampleCodes() {
			llr, out, one := transmit(code, 5, 4, 70).llr, buffers(code, 70), buffers(code, 1)
			d := must(New(code, o))
			if n := testing.AllocsPerRun(2, func() {
				must(d.Decode(llr[:code.Transmitted()], one.Output))
				must(0, d.DecodeBatch(llr, out.Output, out.results))
				must(0, d.DecodeBatch(llr, Output{Message: out.Message}, out.results))
			}); n != 0 {
				t.Errorf("%s: %v allocations", code.Name(), n)
			}
		}
	})
}

func TestExtremeMagnitudes(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		magnitudes := []float32{float32(math.Inf(1)), math.MaxFloat32, 1e9, 100}
		if must(o.Resolve()).Precision == Float32 {
			magnitudes = append(magnitudes, 1e-9, math.SmallestNonzeroFloat32)
		}
		for _, code := range sampleCodes() {
			sent := transmit(code, 100, 5, 1)
			for _, m := range magnitudes {
				if m < 1 && code.Transmitted() < code.N() {
					continue // too weak to recover a punctured bit
				}
				got := decodeBatch(code, o, noiseless(signs(sent.llr), m))
				if !got.results[0].Converged || !slices.Equal(got.Message, sent.message) || !(worstGap(got.Posterior, got.Posterior) == 0) {
					t.Errorf("%s, LLRs of %g: %+v", code.Name(), m, got.results[0])
				}
			}
		}
	})
}

func signs(llr []float32) []byte {
	bits := make([]byte, len(llr))
	for i, x := range llr {
		if x < 0 {
			bits[i] = 1
		}
	}
	return bits
}

func TestCertainBitOutweighsItsChecks(t *testing.T) {
	code := must(preset("C4").WithLength(300))
	sent := transmit(code, 0, 6, 1)
	llr := noiseless(sent.codeword, 30)
	llr[150] *= float32(math.Inf(-1))
	everyKernel(t, func(t *testing.T, o Options) {
		if got := decodeBatch(code, o, llr); got.Codeword[150] == sent.codeword[150] || got.results[0].Converged {
			t.Errorf("the certain bit gave way: %+v", got.results[0])
		}
	})
}

func TestErasures(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		for _, code := range append(sampleCodes(), must(preset("C1").WithLength(130))) {
			got := decodeBatch(code, o, make([]float32, code.Transmitted()))
			if got.results[0].Converged || worstGap(got.Posterior, make([]float32, code.N())) > 0 && code.Transmitted() == code.N() {
				t.Errorf("%s: an empty frame gave %+v", code.Name(), got.results[0])
			}
		}
		code := preset("C4")
		sent, other := transmit(code, 0, 7, 1), transmit(code, 0, 8, 1)
		few, ambiguous := noiseless(sent.codeword, 8), noiseless(sent.codeword, 8)
		for i := range few {
			if i%7 == 0 {
				few[i] = 0
			}
			if sent.codeword[i] != other.codeword[i] || sent.codeword[i] == 1 {
				ambiguous[i] = 0 // all zeros fits what is left, and so do both codewords
			}
		}
		if got := decodeBatch(code, o, few); !got.results[0].Converged || !slices.Equal(got.Codeword, sent.codeword) {
			t.Errorf("a few erasures gave %+v", got.results[0])
		}
		if got := decodeBatch(code, o, ambiguous); got.results[0].Converged {
			t.Errorf("erasures that hide a codeword gave %+v", got.results[0])
		}
	})
}

func TestNaN(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		o.MaxIterations = 5
		for _, code := range append(sampleCodes(), simplex(6, 0, 1, 3)) {
			const frames = 66
			sent, n, k := code.Transmitted(), code.N(), code.K()
			llr := transmit(code, 4, 9, frames).llr
			want, got := decodeBatch(code, o, llr), decodeBatch(code, o, llr)
			bad := map[int]int{1: sent - 1, 2: 0, frames - 1: sent / 2}
			for frame, position := range bad {
				llr[frame*sent+position] = math.Float32frombits(0x7f800001 | uint32(frame)<<31)
			}
			err := must(New(code, o)).DecodeBatch(llr, got.Output, got.results)
			if err == nil || !errors.Is(err, got.results[1].Err) {
				t.Fatalf("%s: the batch returned %v", code.Name(), err)
			}
			for frame, position := range bad {
				var nan *NaNError
				if !errors.As(got.results[frame].Err, &nan) || *nan != (NaNError{frame, position}) {
					t.Fatalf("%s: frame %d gave %+v", code.Name(), frame, got.results[frame])
				}
				want.results[frame] = Result{Err: nan}
				clear(want.Message[frame*k:][:k])
				clear(want.Codeword[frame*n:][:n])
				clear(want.Posterior[frame*n:][:n])
			}
			if !got.equal(want) {
				t.Errorf("%s: NaNs changed other frames, or left output behind", code.Name())
			}
		}
	})
}

func TestErrorsNameTheCause(t *testing.T) {
	code := preset("C1")
	d, r := must(New(code, Options{})), must(NewReference(code, Options{}))
	llr := make([]float32, 242)
	nan := append(make([]float32, 241), float32(math.NaN()))
	errOf := func(_ Result, err error) error { return err }
	newErr := func(c *ldpc.Code, o Options) error { _, err := New(c, o); return err }
	for want, err := range map[string]error{
		"the frame has 240 LLRs, want 242":              errOf(d.Decode(llr[:240], Output{})),
		"the frame has 0 LLRs, want 242":                errOf(d.DecodeInt8(nil, Output{})),
		"the frame has 1 LLRs, want 242":                errOf(r.Decode(llr[:1], Output{})),
		"NaN at position 241":                           errOf(r.Decode(nan, Output{})),
		"the batch has 242 LLRs, want 484 for 2 frames": d.DecodeBatch(llr, Output{}, make([]Result, 2)),
		"the message buffer has 121 bytes, want 16":     errOf(d.Decode(llr, Output{Message: make([]byte, 121), Packed: true})),
		"the codeword buffer has 0 bytes, want 242":     errOf(d.Decode(llr, Output{Codeword: []byte{}})),
		"the posterior buffer has 121 LLRs, want 242":   errOf(d.Decode(llr, Output{Posterior: llr[:121]})),
		"no code":        newErr(nil, Options{}),
		"build one with": newErr(&ldpc.Code{}, Options{}),
		`back end "sse2" is unknown; choose one of auto,`: newErr(code, Options{Backend: "sse2"}),
		`algorithm "x" is unknown`:                        newErr(code, Options{Algorithm: "x"}),
		`precision "f16" is unknown`:                      newErr(code, Options{Precision: "f16"}),
		"min-sum has no precision f32":                    newErr(code, Options{Algorithm: MinSum, Precision: Float32}),
		`schedule "x" is unknown`:                         newErr(code, Options{Schedule: "x"}),
		"iteration limit is -1":                           newErr(code, Options{MaxIterations: -1}),
		"thread count is -2":                              newErr(code, Options{Threads: -2}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDefaults(t *testing.T) {
	all := kernels.Backends()
	want := Options{Backend: all[len(all)-1], Algorithm: SumProduct, Precision: Float32, MaxIterations: 100, Threads: 1, Schedule: Flooding}
	if got := must(New(preset("C4"), Options{})).Options(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
