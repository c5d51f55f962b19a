package decoder

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/standard"
)

// byHand scales and clips as the manual says.
func byHand(nats float32, o Options) float32 {
	if o.LLRScale != 0 {
		nats *= o.LLRScale
	}
	if clip := o.LLRClip; clip != 0 {
		if must(o.Resolve()).Precision == Int8 {
			clip = min(clip, 63)
		}
		nats = max(min(nats, clip), -clip)
	}
	return nats
}

// checkConditioning compares the options with LLRs that were scaled and clipped beforehand.
func checkConditioning(t *testing.T, code *ldpc.Code, o Options, frames int) {
	t.Helper()
	rng, n := rand.New(rand.NewPCG(5, 6)), code.Transmitted()
	floats := transmit(code, 3, 7, frames).llr
	for i := range floats {
		switch odd := rng.IntN(100); {
		case i/n == 1: // erasures in int8, and too faint for ratios
			floats[i] /= 200
		case i/n == 2 && i%n > n/3, odd == 0:
			floats[i] = 0
		case odd == 1 && i/n%2 == 0:
			floats[i] = float32(math.Inf(rng.IntN(2) - 1))
		}
	}
	steps := make([]int8, len(floats))
	for i, x := range floats {
		steps[i] = int8(max(min(8*x, 127), -128))
	}
	o.MaxIterations = 5
	plain := must(New(code, o))
	for _, c := range [][2]float32{{0, 6}, {0.11, 0}, {3.3, 100}} {
		o.LLRScale, o.LLRClip = c[0], c[1]
		d, nats := must(New(code, o)), make([]float32, len(floats))
		for kind := range 4 {
			int8s, got, want := kind&1 != 0, buffers(code, frames), buffers(code, frames)
			if kind&2 != 0 { // whole-frame routines give none
				got.Posterior, want.Posterior = nil, nil
			}
			for i, x := range floats {
				if int8s {
					x = float32(steps[i]) / 2
				}
				if int8s && o.LLRClip == 0 && max(x, -x) >= 63.5 {
					x *= float32(math.Inf(1))
				}
				nats[i] = byHand(x, o)
			}
			if must(0, plain.DecodeBatch(nats, want.Output, want.results)); int8s {
				must(0, d.DecodeBatchInt8(steps, got.Output, got.results))
			} else {
				must(0, d.DecodeBatch(floats, got.Output, got.results))
			}
			if !got.equal(want) {
				t.Fatalf("%s, scale and clip %v, int8 input %t, posteriors %t: the results differ", code.Name(), c, int8s, kind&2 == 0)
			}
		}
		for _, at := range []int{0, n - 1} {
			bad := slices.Clone(floats[:n])
			bad[at] = float32(math.NaN())
			_, err := d.Decode(bad, Output{})
			if nan, ok := errors.AsType[*NaNError](err); !ok || nan.Position != at {
				t.Fatalf("a NaN at %d gave %v", at, err)
			}
		}
	}
}

func TestScaleAndClip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	irregular := must(must(accumulator(rng, 5, 4, 3).Shorten([]int{0, 2})).Puncture([]int{5}))
	everyKernel(t, func(t *testing.T, o Options) {
		checkConditioning(t, preset("C4"), o, 20)
		if o.TableDriven {
			return
		}
		checkConditioning(t, simplex(6, 0, 1, 3), o, 4)
		checkConditioning(t, irregular, o, 70)
		checkConditioning(t, simplex(1030, 0, 1, 15), o, 3) // its last part is shorter than a vector
	})
	checkConditioning(t, preset("C4"), Options{OSD: true, OSDOrder: 1, Threads: 2}, 20)
}

func TestReferenceScalesAndClips(t *testing.T) {
	code, o := preset("C4"), Options{LLRScale: 2.5, LLRClip: 6, MaxIterations: 3}
	llr := transmit(code, 2, 1, 2).llr
	llr[0] = float32(math.Inf(-1))
	got := decodeEach(code, must(NewReference(code, o)), llr)
	for i, x := range llr {
		llr[i] = byHand(x, o)
	}
	if !got.equal(decodeEach(code, must(NewReference(code, Options{MaxIterations: 3})), llr)) {
		t.Error("the results differ from those of LLRs that were scaled and clipped beforehand")
	}
}

func TestScaleAndClipRefusals(t *testing.T) {
	for _, x := range []float32{-1, float32(math.Inf(1)), float32(math.NaN())} {
		for want, o := range map[string]Options{"LLR scale": {LLRScale: x}, "LLR clip": {LLRClip: x}} {
			if err := o.Validate(); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("an %s of %g gave %v", want, x, err)
			}
		}
	}
}

// A receiver with too much gain puts 36% of its int8 values at the rail, some with the wrong sign.
func TestClipRescuesSaturatedFrames(t *testing.T) {
	const frames, ebn0, gain = 200, 3.75, 21.7
	code := must(standard.Code("wifi-n1944-r1_2"))
	sent := transmit(code, ebn0, 1, frames)
	steps, atRail := make([]int8, len(sent.llr)), 0
	for i, x := range sent.llr {
		if steps[i] = int8(max(min(math.Round(gain*float64(x)), 127), -127)); steps[i] == 127 || steps[i] == -127 {
			atRail++
		}
	}
	failures := func(scale, clip float32) (failed int) {
		out := buffers(code, frames)
		d := must(New(code, Options{Precision: Int8, MaxIterations: 50, LLRScale: scale, LLRClip: clip}))
		must(0, d.DecodeBatchInt8(steps, Output{Message: out.Message}, out.results))
		for i, r := range out.results {
			if k := code.K(); !r.Converged || !slices.Equal(out.Message[i*k:][:k], sent.message[i*k:][:k]) {
				failed++
			}
		}
		return failed
	}
	share, plain, clipped, both := 100*atRail/len(steps), failures(0, 0), failures(0, 12), failures(2/gain, 12)
	t.Logf("%d%% at the rail: %d frames of %d fail, %d with a clip, %d with the right scale too", share, plain, frames, clipped, both)
	if share != 36 || plain < 120 || clipped > 0 || both > 0 {
		t.Error("want 36%, at least 120, and then none")
	}
}

// BenchmarkScaleAndClip shows what the options cost the fastest decoders, which get the same
// frames either way: the clip is beyond every LLR.
func BenchmarkScaleAndClip(b *testing.B) {
	const frames = 1024
	for name, o := range map[string]Options{"C1": {Algorithm: MinSum}, "L1944": {Algorithm: MinSum, Schedule: Layered}} {
		code := preset(name)
		llr, steps := transmit(code, 3, 1, frames).llr, make([]int8, frames*code.Transmitted())
		for i, x := range llr {
			steps[i] = int8(math.Round(Int8PerNat * float64(x)))
		}
		out, results := Output{Message: make([]byte, frames*((code.K()+7)/8)), Packed: true}, make([]Result, frames)
		for _, input := range []Precision{Float32, Int8} {
			for _, o.LLRClip = range []float32{0, 60} {
				b.Run(fmt.Sprintf("%s/%s/clip=%g", name, input, o.LLRClip), func(b *testing.B) {
					d := must(New(code, o))
					for b.Loop() {
						if input == Int8 {
							must(0, d.DecodeBatchInt8(steps, out, results))
						} else {
							must(0, d.DecodeBatch(llr, out, results))
						}
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*frames), "ns/frame")
					b.ReportMetric(float64(len(slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Converged })))/frames, "unconverged")
				})
			}
		}
	}
}
