package report

import (
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestSummary(t *testing.T) {
	row := func(backend kernels.Backend, early bool, mbps float64) bench.Result {
		return bench.Result{
			CodeInfo: bench.CodeInfo{Code: "C1"}, Arithmetic: bench.Arithmetic{Backend: backend, Algorithm: "sum-product", Precision: "f32"},
			Workload: bench.Workload{EbN0: 3, MaxIterations: 100, EarlyStop: early, Threads: 1},
			InfoMbps: mbps, LatencyMedianNS: 1500, LatencyP99NS: 24000, MeanIterations: 7,
			Errors: bench.Errors{Frames: 2000, FrameErrors: 30, FER: 0.015},
		}
	}
	r := &bench.Report{Machine: bench.Machine{CPU: "Xeon", Cores: 2, Go: "go1.26", OS: "linux", Arch: "amd64"}}
	r.Results = []bench.Result{row("avx2", true, 40), row("go", true, 3), row("avx2", false, 30), row("go", false, 2)}
	r.References = []bench.Result{row("reference", false, 0.5), row("reference", true, 0.75)}
	r.Fits = []bench.Fit{{
		Arithmetic: r.Results[0].Arithmetic, InterceptNS: -5, SlopeNSPerEdge: 0.5, R2: 0.98, WorstResidual: 0.41, Points: make([]bench.ModelPoint, 25),
		Relative:     &bench.RelativeFit{InterceptNS: 20, NSPerEdge: 0.6, NSPerCheck: -0.7, R2: 0.99, WorstResidual: -0.2},
		WholeVectors: &bench.RelativeFit{InterceptNS: 10, NSPerEdge: 0.55, NSPerCheck: -0.6, R2: 0.995, WorstResidual: 0.1},
	}}
	const want = `Xeon, 2 cores, go1.26 linux/amd64

Back end avx2: at most 100 iterations, 3 dB, 1 thread
code  arithmetic       Mb/s  latency us  p99 us  iters  frame errors  error rate
C1    f32 sum-product  40.0        1.50    24.0   7.00       30/2000     1.5e-02

Mb/s on C1, f32 sum-product: avx2 40.0, go 3.00, textbook f64 0.750

Model of 25 codes          ns an iteration, f32 sum-product      R^2  worst residual
least-squares line         -5.00 + 0.500 edges                0.9800           41.0%
relative                   20.0 + 0.600 edges - 0.700 checks  0.9900          -20.0%
relative, with idle lanes  10.0 + 0.550 edges - 0.600 checks  0.9950           10.0%
Add --verbose for every back end, the encoder and the model's points.
`
	if got := Summary(r); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}

	long := strings.Repeat("符\x1b", 200)
	r.Machine.CPU = long
	r.Results = append(r.Results, r.Results[0])
	r.Results[0].Code, r.Results[1].Code, r.Results[4].Code = long+"a"+long, long+"a"+long, long+"b"+long
	got := Summary(r)
	for line := range strings.Lines(got) {
		if uniseg.StringWidth(line) > screenColumns || strings.Contains(line, "\x1b") {
			t.Errorf("this line is too wide, or steers the terminal: %q", line)
		}
	}
	if strings.Count(got, "\n") != strings.Count(want, "\n")+1 || !strings.Contains(got, " #2  f32") {
		t.Errorf("want one more row, and the two names told apart:\n%s", got)
	}
}
