package decoder

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// benchmark reports the time per edge and iteration of a batch, and the
// decoder's memory per edge.
func benchmark(b *testing.B, code *ldpc.Code, o Options, llr []float32) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	d := must(New(code, o))
	runtime.GC()
	runtime.ReadMemStats(&after)

	results := make([]Result, len(llr)/code.Transmitted())
	out := Output{Message: make([]byte, len(results)*((code.K()+7)/8)), Packed: true}
	for b.Loop() {
		must(0, d.DecodeBatch(llr, out, results))
	}
	iterations := 0
	for _, r := range results {
		iterations += r.Iterations
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(iterations)/float64(code.Edges()), "ns/edge/iter")
	b.ReportMetric(float64(int64(after.HeapAlloc-before.HeapAlloc))/float64(code.Edges()), "B/edge")
}

// No magnitude of LLRs may make an iteration slower.
func BenchmarkMagnitudes(b *testing.B) {
	code := preset("C1")
	for _, o := range arithmetics {
		o.MaxIterations, o.NoEarlyStop = 10, true
		for _, factor := range []float64{1, 0, 1e-42, 1e-20, 1e3, math.Inf(1)} {
			llr := transmit(code, 3, 1, 64).llr
			for i := range llr {
				llr[i] = float32(float64(llr[i]) * factor)
			}
			b.Run(fmt.Sprintf("%s/times=%g", must(o.Resolve()).arithmetic(), factor), func(b *testing.B) { benchmark(b, code, o, llr) })
		}
	}
}

// Time and memory for each edge should not grow with n.
func BenchmarkLength(b *testing.B) {
	for _, o := range []Options{{}, {TableDriven: true}} {
		o.MaxIterations, o.NoEarlyStop = 10, true
		for _, n := range []int{242, 2420, 24200, 242000} {
			code := must(preset("C1").WithLength(n))
			b.Run(fmt.Sprintf("table=%t/n=%d", o.TableDriven, n), func(b *testing.B) { benchmark(b, code, o, transmit(code, 3, 1, 4).llr) })
		}
	}
}
