package bench

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func testFrames(tb testing.TB, name string, count int) *frameSet {
	tb.Helper()
	code, err := ldpc.Preset(name)
	if err != nil {
		tb.Fatal(err)
	}
	frames, err := newFrameSet(code, count, 3, 1)
	if err != nil {
		tb.Fatal(err)
	}
	return frames
}

func TestSamples(t *testing.T) {
	s := samples{13, 9, 1000, 10, 8, 11, 7, 12, 1}
	if s.median() != 10 || !near(s.spread(), 0.4) || s.quantile(0.99) != 1000 {
		t.Errorf("got median %g, spread %g, p99 %g; want 10, 0.4, 1000", s.median(), s.spread(), s.quantile(0.99))
	}
	if got := (samples{-1, 0, 1}).spread(); got != 0 {
		t.Errorf("the spread about a median of 0 is %g, want 0", got)
	}
}

type timerFunc func(turn) error

func (f timerFunc) take(t turn) error { return f(t) }

func TestTimersAlternateAndShareTheFrames(t *testing.T) {
	var order string
	var covered []int
	a := timerFunc(func(t turn) error {
		order += "a"
		for i, to := t.share(7); i < to; i++ {
			covered = append(covered, i)
		}
		return nil
	})
	b := timerFunc(func(turn) error { order += "b"; return nil })
	if err := inTurns(t.Context(), Timing{Repeats: 3}, []timer{a, b}); err != nil {
		t.Fatal(err)
	}
	if order != "ababab" || !slices.Equal(covered, []int{0, 1, 2, 3, 4, 5, 6}) {
		t.Errorf("got order %s over frames %v, want ababab over 0 to 6", order, covered)
	}
}

func TestSolve(t *testing.T) {
	for _, c := range []struct {
		name                        string
		ns                          []float64 // at 100, 200 and 300 edges
		intercept, slope, r2, worst float64
		worstPoint                  int
	}{
		{"scatter", []float64{100, 300, 200}, 100, 0.5, 0.25, -0.5, 0},
		{"bend", []float64{200, 200, 500}, 0, 1.5, 0.75, -0.5, 1},
		{"clock too coarse", []float64{0, 0, 0}, 0, 0, 0, 0, 0},
	} {
		var f Fit
		for i, ns := range c.ns {
			f.Points = append(f.Points, ModelPoint{CodeInfo: CodeInfo{Edges: 100 * (i + 1)}, MeasuredNS: ns})
		}
		f.solve()
		if !near(f.InterceptNS, c.intercept) || !near(f.SlopeNSPerEdge, c.slope) || !near(f.R2, c.r2) ||
			!near(f.WorstResidual, c.worst) || f.WorstPoint != c.worstPoint {
			t.Errorf("got %+v, want %+v", f, c)
		}
	}
}

func TestResultFromKnownTimesAndErrors(t *testing.T) {
	frames := testFrames(t, "C1", 4)
	r := newRow(frames, decoder.Options{})
	copy(r.counted.messages.data, frames.messages.data)
	copy(r.counted.codewords.data, frames.codewords.data)
	r.counted.results = []decoder.Result{
		{Converged: true, Iterations: 2},
		{Converged: true, Iterations: 4},
		{Iterations: 7},
		{Iterations: 7},
	}
	r.counted.messages.row(1)[0] ^= 0x80
	r.counted.codewords.row(1)[0] ^= 0x80
	r.counted.codewords.row(3)[30] ^= 0x40 // the last parity bit
	r.iterationNS = samples{423.5}
	r.latencyNS = samples{4, 1, 3, 2}

	got := r.result()
	want := Errors{Frames: 4, FrameErrors: 1, FER: 0.25, CodewordErrors: 2, CER: 0.5, Undetected: 1}
	if got.Errors != want {
		t.Errorf("got %+v, want %+v", got.Errors, want)
	}
	if got.MeanIterations != 5 || !near(got.NSPerEdgeIteration, 0.5) || !near(got.NSPerFrame, 2117.5) ||
		!near(got.InfoMbps, 121/2.1175) || got.LatencyMedianNS != 2 || got.LatencyP99NS != 4 {
		t.Errorf("wrong speeds for 5 iterations of 423.5 ns on 847 edges: %+v", got)
	}
}

func TestTimedOutputIsChecked(t *testing.T) {
	frames := testFrames(t, "C4", 10)
	k, err := newKernelTimer(frames, decoder.Options{}, 0)
	if err != nil {
		t.Fatal(err)
	}
	e, err := newEncodeTimer(frames, decoder.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := inTurns(t.Context(), Timing{Repeats: 1}, []timer{k, e}); err != nil {
		t.Fatal(err)
	}
	k.counted.messages.row(9)[0] ^= 1
	frames.sent.row(9)[0] ^= 1
	for name, err := range map[string]error{
		"single frames": k.timeSingles(0, 10),
		"batches":       k.timeBatches(0),
		"encoder":       e.take(turn{count: 1}),
	} {
		if err == nil || !strings.Contains(err.Error(), "frame 9") {
			t.Errorf("%s: got error %v, want one about frame 9", name, err)
		}
	}
}
