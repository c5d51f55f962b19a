package bench

import (
	"math"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// sweepOf returns points whose times follow a rule, with vectors of 16 lanes.
func sweepOf(weights, checks []int, ns func(w, checks, padded float64) float64) Fit {
	var f Fit
	for _, w := range weights {
		for _, rows := range checks {
			idle := -rows & 15
			f.Points = append(f.Points, ModelPoint{
				CodeInfo: CodeInfo{Edges: w * rows}, RowWeight: float64(w), Checks: rows, IdleLanes: idle,
				MeasuredNS: ns(float64(w), float64(rows), float64(rows+idle)),
			})
		}
	}
	f.solve()
	f.solveRelative()
	return f
}

func TestWholeVectorsRecoverTheirCosts(t *testing.T) {
	for _, c := range []struct {
		name            string
		weights, checks []int
		want            [3]float64
	}{
		{"standard sweep", []int{3, 7, 11}, []int{41, 61, 121, 363}, [3]float64{20, 0.5, -1}},
		{"one weight", []int{4}, []int{41, 61, 121, 363}, [3]float64{20, 0.25, 0}},
		{"one length", []int{3, 5, 7, 9}, []int{41}, [3]float64{-28, 0.5, 0}},
		{"one vector", []int{3}, []int{1, 2, 3}, [3]float64{28, 0, 0}},
	} {
		f := sweepOf(c.weights, c.checks, func(w, _, padded float64) float64 { return 20 + 0.5*w*padded - padded })
		got := f.WholeVectors
		if !near(got.InterceptNS, c.want[0]) || !near(got.NSPerEdge, c.want[1]) || !near(got.NSPerCheck, c.want[2]) || !near(got.WorstResidual, 0) {
			t.Errorf("%s: got %+v, want %v and no residual", c.name, got, c.want)
		}
		if len(c.checks) == 4 && math.Abs(f.Relative.WorstResidual) < 0.01 {
			t.Errorf("%s: the fit without idle lanes is exact too: %+v", c.name, f.Relative)
		}
	}
}

func TestRelativeFitMinimisesRelativeResiduals(t *testing.T) {
	f := sweepOf([]int{3, 7, 11}, []int{16, 64, 128, 512}, func(w, checks, _ float64) float64 { return math.Pow(w*checks, 1.1) })
	if f.WholeVectors != nil || math.Abs(f.Relative.WorstResidual) > math.Abs(f.WorstResidual)/2 {
		t.Errorf("got %+v and %+v, want half the worst residual of %g, and no idle lanes", f.Relative, f.WholeVectors, f.WorstResidual)
	}
	// At the minimum, the derivative by each coefficient is zero.
	var gradient [3]float64
	var mean, total, unexplained float64
	for i, p := range f.Points {
		for j, x := range []int{1, p.Edges, p.Checks} {
			gradient[j] += f.Relative.Residuals[i] * float64(x) / p.MeasuredNS
		}
		mean += p.MeasuredNS / float64(len(f.Points))
	}
	if !near(gradient[0], 0) || !near(gradient[1], 0) || !near(gradient[2], 0) {
		t.Errorf("the gradient is %v, want 0", gradient)
	}
	for i, p := range f.Points {
		deviation, miss := p.MeasuredNS-mean, p.MeasuredNS-f.Relative.PredictedNS[i]
		total, unexplained = total+deviation*deviation, unexplained+miss*miss
	}
	if want := 1 - unexplained/total; !near(f.Relative.R2, want) {
		t.Errorf("R^2 is %g, want %g", f.Relative.R2, want)
	}
}

func TestRelativeFitNeedsPositiveTimes(t *testing.T) {
	ns := func(_, checks, _ float64) float64 { return checks - 20 }
	if f := sweepOf([]int{3}, []int{10, 20, 30, 40}, ns); f.Relative != nil || f.WholeVectors != nil {
		t.Errorf("two positive times gave %+v", f.Relative)
	}
	if f := sweepOf([]int{3}, []int{10, 20, 30, 40, 50}, ns); !near(f.Relative.InterceptNS, -20) {
		t.Errorf("three positive times gave %+v, want an intercept of -20", f.Relative)
	}
}

func TestIdleLanes(t *testing.T) {
	for _, c := range []struct {
		code, layout string
		lanes, want  int
	}{
		{"C1", "band", 16, 7}, {"C1", "band", 1, 0}, {"C4", "band", 64, 53}, {"C3", "band", 16, 49},
		{"AR3A", "circulant", 16, 96}, {"AR3A", "circulant", 8, 0}, {"C1", "lanes", 16, 0},
	} {
		code, err := ldpc.Preset(c.code)
		if err != nil {
			t.Fatal(err)
		}
		if got := idleLanes(code, Kernel{BatchLayout: c.layout, Lanes: c.lanes}); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
