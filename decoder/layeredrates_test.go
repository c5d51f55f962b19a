package decoder

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/standard"
)

// errorRate counts the frames that have a wrong message bit, and the iterations of the
// others.
type errorRate struct{ errors, frames, iterations float64 }

// deviation returns by how many standard errors one rate lies above another.
func (r errorRate) deviation(from errorRate) float64 {
	p := (r.errors + from.errors) / (r.frames + from.frames)
	return (r.errors/r.frames - from.errors/from.frames) / math.Sqrt(p*(1-p)*(1/r.frames+1/from.frames))
}

// simulateFrames decodes random messages, and visits each frame with its outcome.
func simulateFrames(code *ldpc.Code, o Options, ebn0 float64, frames int, visit func(f channel.Frame, out Output, r Result)) {
	source, d := must(channel.NewSource(code, ebn0, math.Float64bits(ebn0))), must(New(code, o))
	out := Output{Message: make([]byte, code.K()), Codeword: make([]byte, code.N())}
	for i := range frames {
		f := must(source.Frame(uint64(i)))
		visit(f, out, must(d.Decode(f.LLR, out)))
	}
}

func measureRate(code *ldpc.Code, o Options, ebn0 float64, frames int) errorRate {
	rate := errorRate{frames: float64(frames)}
	simulateFrames(code, o, ebn0, frames, func(f channel.Frame, out Output, r Result) {
		if bytes.Equal(out.Message, f.Message) {
			rate.iterations += float64(r.Iterations)
		} else {
			rate.errors++
		}
	})
	return rate
}

// curvePoint matches Eb/N0, the frames and the frame errors in a line of AFF3CT's.
var curvePoint = regexp.MustCompile(`(?m)^ +[\d.]+ \| +([\d.]+) \| +(\d+) \| +\d+ \| +(\d+) \|`)

func TestLayeredMatchesPublishedCurves(t *testing.T) {
	// A point aims at some errors, and is left out if it cannot expect the fewest.
	const errors, fewest, mostDeviation = 400, 15, 3
	for _, c := range []struct {
		code, curve                    string
		iterations, mostFrames, points int
	}{
		{"wifi-n648-r5_6", "LDPC_N648_K540_hlayered_SPA_i10_Wi-Fi.txt", 10, 200000, 12},
		{"dvb-s2-short-r8_9", "LDPC_N16200_K14400_hlayered_SPA_i50_DVB-S2.txt", 50, 14000, 5},
	} {
		t.Run(c.code, func(t *testing.T) {
			slow.Test(t, "simulates a curve")
			code := must(standard.Code(c.code))
			points, sum := 0, 0.0
			for _, line := range curvePoint.FindAllStringSubmatch(string(must(os.ReadFile(filepath.Join(corpus.Dir(t), "standards", "curves", c.curve)))), -1) {
				number := func(i int) float64 { return must(strconv.ParseFloat(line[i], 64)) }
				ebn0, want := number(1), errorRate{frames: number(2), errors: number(3)}
				frames := min(errors*want.frames/want.errors, float64(c.mostFrames))
				if frames*want.errors/want.frames < fewest {
					continue
				}
				got := measureRate(code, Options{Schedule: Layered, MaxIterations: c.iterations}, ebn0, int(frames))
				deviation := got.deviation(want)
				t.Logf("%.2f dB: %v of %v frames fail, %.3g against %.3g: %+.1f standard errors", ebn0, got.errors, got.frames, got.errors/got.frames, want.errors/want.frames, deviation)
				if points, sum = points+1, sum+deviation; !(math.Abs(deviation) <= mostDeviation) {
					t.Errorf("%.2f dB is off the curve", ebn0)
				}
			}
			if bias := sum / math.Sqrt(float64(points)); points != c.points || !(math.Abs(bias) <= mostDeviation) {
				t.Errorf("%d points, want %d, lie %+.1f standard errors off the curve together", points, c.points, bias)
			}
		})
	}
}

// Posteriors saturate in the first iterations, and the rest must not wear them down.
// Nor may a strong wrong LLR of a parity bit outweigh its one or two messages.
func TestLayeredInt8MakesNoErrorAtSaturation(t *testing.T) {
	const ebn0, edges = 6, 15e7
	for _, name := range []string{"wifi-n1944-r1_2", "nr-bg1-z384", "nr-bg2-z52", "dvb-s2-normal-r1_2"} {
		t.Run(name, func(t *testing.T) {
			slow.Test(t, "runs 50 iterations on each of many frames")
			code, o := must(standard.Code(name)), Options{Schedule: Layered, MaxIterations: 50, NoEarlyStop: true}
			exact, want := must(New(code, o)), Output{Message: make([]byte, code.K()), Codeword: make([]byte, code.N())}
			o.Precision = Int8
			for _, o.Algorithm = range []Algorithm{SumProduct, MinSum} {
				simulateFrames(code, o, ebn0, edges/code.Edges(), func(f channel.Frame, out Output, _ Result) {
					if bytes.Equal(out.Codeword, f.Codeword) {
						return
					}
					if must(exact.Decode(f.LLR, want)); bytes.Equal(want.Codeword, f.Codeword) {
						t.Errorf("%s: a frame that float32 decodes has a wrong bit", o.Algorithm)
					}
				})
			}
		})
	}
}

func TestLayeredNeedsFewerIterations(t *testing.T) {
	for _, c := range []struct {
		name   string
		ebn0   float64
		frames int
	}{{"C1", 2, 1000}, {"L1944", 1.2, 300}} {
		code := preset(c.name)
		flooding, layered := measureRate(code, Options{}, c.ebn0, c.frames), measureRate(code, Options{Schedule: Layered}, c.ebn0, c.frames)
		mean := func(r errorRate) float64 { return r.iterations / (r.frames - r.errors) }
		t.Logf("%s: flooding fails %v frames and takes %.2f iterations on the rest, layered %v and %.2f", c.name, flooding.errors, mean(flooding), layered.errors, mean(layered))
		if flooding.errors < 20 || !(math.Abs(layered.deviation(flooding)) <= 2 && mean(layered) < 0.7*mean(flooding)) {
			t.Errorf("%s: want at least 20 errors, about as many in both, and under 0.7 of the iterations", c.name)
		}
	}
}
