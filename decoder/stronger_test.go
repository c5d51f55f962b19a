package decoder

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func lowRateCodes() []*ldpc.Code {
	base := simplex(150, 0, 4, 13, 15, 16)
	return []*ldpc.Code{must(preset("C4").WithLength(330)), base, must(base.Lift(5, []int{0, 3, 1, 4, 2})), simplex(33, 0, 4, 13, 15, 16)}
}

func TestRedundantRowsAreChecks(t *testing.T) {
	for _, code := range lowRateCodes() {
		rows, codeword := must(newShape(code)).h.RedundantRows(), transmit(code, 0, 1, 1).codeword
		if got := must(New(code, Options{RedundantChecks: true})).Kernel().RedundantChecks; got != len(rows) || got == 0 {
			t.Errorf("%s has %d redundant rows, and reports %d", code.Name(), len(rows), got)
		}
		for _, row := range rows {
			var sum byte
			for _, c := range row {
				sum ^= codeword[c]
			}
			if sum != 0 {
				t.Fatalf("%s: a codeword fails the row %v", code.Name(), row)
			}
		}
	}
}

func TestRedundantChecksAgreeWithReference(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for _, code := range lowRateCodes() {
		kinds := slices.Clone(arithmetics)
		for i := range kinds {
			kinds[i].RedundantChecks = true
		}
		checkAgreement(t, code, disturb(rng, transmit(code, 0, 1, 2)), 3, kinds)
		checkPrefixes(t, code, kinds...)
		for _, atEnd := range []bool{false, true} {
			checkGuarded(t, code, 2, atEnd, kinds)
		}
	}
}

func TestNoRedundantChecksChangesNothing(t *testing.T) {
	for _, code := range sampleCodes() {
		llr, o := transmit(code, 2, 1, 3).llr, Options{RedundantChecks: true}
		if must(New(code, o)).Kernel().RedundantChecks != 0 || !decodeBatch(code, o, llr).equal(decodeBatch(code, Options{}, llr)) {
			t.Errorf("%s has none, but decodes differently", code.Name())
		}
	}
}

func TestStrongerErrorRates(t *testing.T) {
	if sampling() {
		t.Skip("needs many frames")
	}
	for _, c := range []struct {
		n, frames int
		o         Options
		most      float64
	}{
		{225, 6000, Options{RedundantChecks: true}, 2.3e-2},
		{300, 3000, Options{RedundantChecks: true}, 0.105},
		{150, 30000, Options{OSD: true, OSDOrder: 2}, 1e-3}, // 16 errors are expected, and 500 without
	} {
		code := must(preset("C4").WithLength(c.n))
		sent := transmit(code, 3, 3, c.frames)
		if rate := float64(countErrors(decodeBatch(code, c.o, sent.llr).Codeword, sent.codeword, c.n)) / float64(c.frames); rate > c.most {
			t.Errorf("n=%d, %+v: error rate %g, want at most %g", c.n, c.o, rate, c.most)
		}
	}
}

// likeliest returns, by brute force, the greatest correlation with a frame of
// any codeword whose message passes.
func likeliest(code *ldpc.Code, llr []float32, passes func([]byte) bool) float64 {
	best, encoder := math.Inf(-1), ldpc.NewEncoder(code)
	message, sent := make([]byte, code.K()), make([]byte, code.Transmitted())
	for m := range 1 << code.K() {
		for i := range message {
			message[i] = byte(m >> i & 1)
		}
		if must(0, encoder.Encode(sent, message)); passes(message) {
			best = max(best, correlation(sent, llr))
		}
	}
	return best
}

func correlation(bits []byte, llr []float32) (sum float64) {
	for i, b := range bits {
		sum += float64(llr[i]) * (1 - 2*float64(b))
	}
	return sum
}

// With k <= 3, order 3 reaches every codeword, so pruning must lose nothing.
// With a larger k it must almost always find the likeliest one too.
func TestOSDAgainstMaximumLikelihood(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	for _, c := range []struct {
		code   *ldpc.Code
		misses int
	}{
		{simplex(7, 0, 1, 3), 0},
		{must(must(simplex(15, 0, 1, 4).Shorten([]int{1})).Puncture([]int{9})), 0},
		{randomMatrix(rng, 70, slices.Repeat([]int{35}, 67)), 0},
		{simplex(21, 0, 3, 7), 1},
		{randomMatrix(rng, 20, slices.Repeat([]int{7}, 11)), 1},
	} {
		for _, parity := range []bool{false, true} {
			code, k, n := c.code, c.code.K(), c.code.Transmitted()
			passes := func(message []byte) bool { return !parity || message[0] != message[1] }
			o := Options{OSD: true, OSDOrder: 3, MaxIterations: 1}
			if parity {
				o.Accept = func(packed []byte) bool { return packed[0]>>7 != packed[0]>>6&1 }
			}
			llr, sent := transmit(code, -2, 4, 200).llr, make([]byte, n)
			got, rescued, misses := decodeBatch(code, o, llr), 0, 0
			for i, r := range got.results {
				if r.Stage != OrderedStatistics {
					continue
				}
				rescued++
				message, frame := got.Message[i*k:][:k], llr[i*n:][:n]
				if r.Converged || r.Accepted != parity || !passes(message) || must(code.Unsatisfied(got.Codeword[i*code.N():][:code.N()])) != 0 {
					t.Fatalf("%s: frame %d: %+v", code.Name(), i, r)
				}
				if must(0, ldpc.NewEncoder(code).Encode(sent, message)); correlation(sent, frame) < likeliest(code, frame, passes)-1e-3 {
					misses++
				}
			}
			if rescued < 20 || misses > c.misses {
				t.Errorf("%s, parity=%t: %d of %d frames missed the likeliest codeword", code.Name(), parity, misses, rescued)
			}
		}
	}
}

func TestOSDOnEveryKernel(t *testing.T) {
	code := preset("C4")
	sent := transmit(code, 2, 5, 100)
	everyKernel(t, func(t *testing.T, o Options) {
		o.MaxIterations = 10
		plain := decodeBatch(code, o, sent.llr)
		o.OSD, o.OSDOrder, o.OSDCandidates = true, 2, 500
		d, got := must(New(code, o)), buffers(code, 100)
		if n := testing.AllocsPerRun(1, func() { must(0, d.DecodeBatch(sent.llr, got.Output, got.results)) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
		for i, r := range got.results {
			if (r.Stage == BeliefPropagation) != plain.results[i].Converged || r.Converged != plain.results[i].Converged || r.Candidates > 500 {
				t.Fatalf("frame %d: %+v, and without OSD %+v", i, r, plain.results[i])
			}
		}
		before, after := countErrors(plain.Codeword, sent.codeword, 150), countErrors(got.Codeword, sent.codeword, 150)
		if o.Threads = 3; 3*after > before || !decodeBatch(code, o, sent.llr).equal(got) {
			t.Errorf("%d errors became %d, or three threads decode differently", before, after)
		}
	})
}

func TestOSDEdgeCases(t *testing.T) {
	lift := must(simplex(64, 0, 4, 13, 15, 16).Lift(5, []int{0, 3, 1, 4, 2}))
	o := Options{OSD: true, OSDOrder: 1, MaxIterations: 1, RedundantChecks: true}
	checkPrefixes(t, lift, o)

	s := must(NewStream(t.Context(), lift, StreamOptions{Decoder: o, Codeword: true}))
	defer s.Close()
	inf := float32(math.Inf(1))
	for name, llr := range map[string][]float32{
		"noise": transmit(lift, -3, 1, 1).llr, "empty": make([]float32, 320), "contradictory": slices.Repeat([]float32{-inf}, 320),
	} {
		must(0, s.Send(llr))
		if f := must(s.Receive()); f.Stage != OrderedStatistics || f.Converged || must(lift.Unsatisfied(f.Codeword)) != 0 {
			t.Errorf("%s: %+v", name, f.Result)
		}
	}

	o.Accept = func([]byte) bool { return true }
	if r := must(must(New(lift, o)).DecodeInt8(make([]int8, 320), Output{})); r.Accepted {
		t.Errorf("an empty frame was accepted: %+v", r)
	}
	for want, o := range map[string]Options{
		"1694 columns and 847 checks, too many": {OSD: true},
		"order is 4, want 0 to 3":               {OSD: true, OSDOrder: 4},
		"OSD is off":                            {OSDOrder: 2},
		"candidates is -1":                      {OSD: true, OSDCandidates: -1},
	} {
		if _, err := New(preset("C3"), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
