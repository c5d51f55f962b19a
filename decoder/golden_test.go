package decoder

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/kernels"
)

const tolerance = 0.02

// golden returns the numbers on the lines of a golden file that have a key.
func golden(name, key string) []float32 {
	var values []float32
	for line := range strings.Lines(string(must(os.ReadFile("../testdata/golden/" + name + ".txt")))) {
		if fields := strings.Fields(line); len(fields) > 0 && fields[0] == key {
			for _, f := range fields[1:] {
				values = append(values, float32(must(strconv.ParseFloat(f, 32))))
			}
		}
	}
	return values
}

func TestGolden(t *testing.T) {
	worst := 0.0
	for _, name := range presets {
		code, llr := preset(name), golden(name, "llr")
		for _, iterations := range []int{1, 2, 5} {
			want := golden(name, "after"+strconv.Itoa(iterations))
			if len(want) == 0 || len(want) != len(llr) {
				t.Fatalf("%s has %d LLRs and %d posteriors", name, len(llr), len(want))
			}
			o := Options{MaxIterations: iterations, NoEarlyStop: true}
			if gap := worstGap(decodeEach(code, must(NewReference(code, o)), llr).Posterior, want); !(gap < 2e-4) {
				t.Errorf("%s, reference, %d iterations: off by %g", name, iterations, gap)
			}
			for _, o := range variants(o) {
				gap := worstGap(decodeBatch(code, o, llr).Posterior, want)
				if worst = max(worst, gap); !(gap <= tolerance) {
					t.Errorf("%s, %s, %d iterations: off by %g", name, label(o), iterations, gap)
				}
			}
		}
	}
	t.Logf("back ends %v: worst difference %.4f", kernels.Backends(), worst)
}

func TestPresetsHaveGeneratedKernels(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		if o.Schedule == Layered {
			t.Skip("its routines depend on nothing but the weight")
		}
		for _, name := range presets {
			code := preset(name)
			s, _ := code.Simplex()
			want := name
			if o.TableDriven {
				want = "table"
			}
			for _, n := range []int{s.N, s.N + 37} {
				got := must(New(must(code.WithLength(n)), o)).Kernel()
				if got.Name != want || got.Generated == o.TableDriven || got.Backend != o.Backend || got.OpsPerEdge <= 0 {
					t.Errorf("%s at n=%d chose %+v", name, n, got)
				}
			}
		}
	})
}

// The counts of both sides are binomial. Each test allows four standard errors
// of their difference.
func TestErrorRates(t *testing.T) {
	wanted := 250.0
	if sampling() {
		wanted = 40
	}
	rows := 0
	for line := range strings.Lines(string(must(os.ReadFile("../testdata/error-rates.tsv")))) {
		f := strings.Fields(line)
		if f[1] != "2.0" && f[1] != "3.0" {
			continue
		}
		rows++
		number := func(i int) float64 { return must(strconv.ParseFloat(f[i], 64)) }
		code, want := preset(f[0]), number(6)
		for _, backend := range kernels.Backends() {
			frames := int(wanted / want)
			if backend == kernels.Go { // it is 15 times slower
				frames /= 5
			}
			sent := transmit(code, number(1), 7, frames)
			got := decodeBatch(code, Options{Backend: backend}, sent.llr)
			rate := float64(countErrors(got.Codeword, sent.codeword, code.N())) / float64(frames)
			sigma := math.Sqrt(want * (1 - want) * (1/float64(frames) + 1/number(2)))
			t.Logf("%s at %s dB on %s: %.3e, want %.3e (%+.1f sigma)", f[0], f[1], backend, rate, want, (rate-want)/sigma)
			if math.Abs(rate-want) > 4*sigma {
				t.Fail()
			}
		}
	}
	if rows != 8 {
		t.Errorf("found %d rows, want 8", rows)
	}
}

func countErrors(got, want []byte, n int) (frames int) {
	for i := 0; i < len(want); i += n {
		if !slices.Equal(got[i:i+n], want[i:i+n]) {
			frames++
		}
	}
	return frames
}
