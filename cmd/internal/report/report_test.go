package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
)

func result(name, fingerprint string, threads int, mbps, spread float64) bench.Result {
	return bench.Result{
		CodeInfo: bench.CodeInfo{Code: name, Fingerprint: fingerprint},
		Workload: bench.Workload{Threads: threads}, InfoMbps: mbps, Spread: spread,
	}
}

func speeds(name string, results ...bench.Result) Input {
	return Input{Name: name, Speed: &bench.Report{Throughput: bench.Throughput{Results: results}}}
}

func TestCompare(t *testing.T) {
	c, err := Compare([]Input{
		speeds("a", result("A", "1", 1, 10, 0.03), result("A", "1", 2, 20, 0), result("B", "2", 1, 10, 0), result("C", "3", 1, 10, 0)),
		speeds("b", result("A", "1", 4, 80, 0), result("renamed", "1", 1, 15, 0.04), result("B", "9", 1, 5, 0), result("D", "4", 1, 10, 0)),
	})
	if err != nil || len(c.Rows) != 5 {
		t.Fatalf("got %+v, %v, want 5 rows", c, err)
	}
	for i, want := range []struct {
		ratio, spread float64
		differences   []string
	}{{1.5, 0.05, nil}, {4, 0, []string{"threads is 4, not 2"}}, {0.5, 0, []string{"the code differs: fingerprint 9, not 2"}}} {
		got := c.Rows[i].Cells[1]
		if *got.Ratio != want.ratio || math.Abs(*got.RatioSpread-want.spread) > 1e-12 || !slices.Equal(got.Differences, want.differences) {
			t.Errorf("row %d: got %g, %g, %q, want %v", i, *got.Ratio, *got.RatioSpread, got.Differences, want)
		}
	}
	if c.Rows[3].Cells[1] != nil || c.Rows[4].Cells[0] != nil || c.Rows[4].Cells[1].Ratio != nil {
		t.Error("a row that only one file has was matched")
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "<script>\x1b[2J\u202e"
	in := speeds(name, result(name, name, 1, 10, 0))
	in.Speed.Machine.CPU, in.Speed.Command = name, []string{name}
	inputs := []Input{in, speeds("b", result(name, "other", 1, 10, 0))}
	var html strings.Builder
	if err := Page(inputs).WriteHTML(&html); err != nil {
		t.Fatal(err)
	}
	if s := html.String(); strings.Contains(s, "<script") || strings.ContainsAny(s, "\x1b\u202e") || !strings.Contains(s, `&lt;script&gt;\x1b[2J`) {
		t.Error("the page does not show the name as text")
	}
	c, err := Compare(inputs)
	if err != nil {
		t.Fatal(err)
	}
	if s := c.Text(); strings.ContainsAny(s, "\x1b\u202e") || !strings.Contains(s, `<script>\x1b[2J`) {
		t.Errorf("the table does not show the name as text: %q", s)
	}
}

func TestErrorRatePoints(t *testing.T) {
	curve := &ber.Result{Format: ber.Format, Code: ber.Code{N: 20, K: 10}, Points: []ber.Point{
		{EbN0: 0, Frames: 100, BER: 0.01, FER: 0.1, CER: 0.2, FERInterval: [2]float64{0.05, 0.18}, CERInterval: [2]float64{0.13, 0.29}},
		{EbN0: 1, Frames: 100, FERInterval: [2]float64{0, 0.03}, CERInterval: [2]float64{0, 0.03}},
		{EbN0: 2},
	}}
	figures := ErrorRates([]Input{{Curve: curve}}).Figures
	const p = 0.0786496 // Q(sqrt 2)
	for i, first := range []figure.Point{{Y: 0.01}, {Y: 0.1, Low: 0.05, High: 0.18}, {Y: 0.2, Low: 0.13, High: 0.29}} {
		want := []figure.Point{first, {X: 1, Y: 0.03, UpperBound: true}}
		if got := figures[i].Series[0].Points; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", figures[i].Name, got, want)
		}
		uncoded := 1 - math.Pow(1-p, []float64{1, 10, 10}[i])
		if got := figures[i].Series[1].Points[0].Y; math.Abs(got-uncoded) > 1e-6 {
			t.Errorf("%s: uncoded BPSK at 0 dB is %g, want %g", figures[i].Name, got, uncoded)
		}
	}
}

func TestExactFitLiesOnItsLine(t *testing.T) {
	fit := bench.Fit{SlopeNSPerEdge: 0.5, InterceptNS: 40, Points: []bench.ModelPoint{
		{CodeInfo: bench.CodeInfo{N: 100}, AvgColumnWeight: 2, MeasuredNS: 140},
		{CodeInfo: bench.CodeInfo{N: 400}, AvgColumnWeight: 4, MeasuredNS: 840},
	}}
	for _, s := range fitFigure(fit, 0).Series {
		if len(s.Points) != 2 || slices.ContainsFunc(s.Points, func(p figure.Point) bool { return p.Y != p.X/2 }) {
			t.Errorf("%s: got %v, want two points on y = x/2", s.Label, s.Points)
		}
	}
}
