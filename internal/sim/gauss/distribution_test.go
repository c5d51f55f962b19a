package gauss

import (
	"math"
	"sort"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// tail is the probability that a standard normal exceeds x.
func tail(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }

func TestHistogramFollowsErfc(t *testing.T) {
	slow.Test(t, "draws 2^28 samples")
	const perSigma, side = 4, 20 // the outermost bins hold all beyond 5 sigma
	frames := 1 << 17
	if testing.Short() || len(kernels.Backends()) == 1 {
		frames = 1 << 11
	}
	g, x, zeros := New(1), make([]float32, chunk), make([]byte, chunk/8)
	var counts [2*side + 2]int
	for index := range frames {
		g.Symbols(x, zeros, uint64(index), side+1, perSigma)
		for _, v := range x {
			counts[min(max(int(v), 0), len(counts)-1)]++
		}
	}
	for bin, count := range counts {
		low, high := float64(bin-side-1)/perSigma, float64(bin-side)/perSigma
		switch bin {
		case 0:
			low = math.Inf(-1)
		case len(counts) - 1:
			high = math.Inf(1)
		}
		want := float64(frames*chunk) * (tail(low) - tail(high))
		if math.Abs(float64(count)-want) > 4*math.Sqrt(want)+1 {
			t.Errorf("%d samples from %g to %g sigma, want %.1f", count, low, high, want)
		}
	}
}

// For each of a grid of angles, bisection counts the uniforms that carry a
// sample beyond x. That gives the tail of the generator without sampling.
func TestFarTailFollowsErfc(t *testing.T) {
	const angles = 1 << 11
	for _, c := range []struct{ x, tolerance float64 }{{4, 1e-4}, {5, 1e-4}, {6, 1e-4}, {6.5, 1e-3}, {7, 1e-2}} {
		for which := range 2 {
			beyond := 0
			for i := range uint32(angles) {
				beyond += sort.Search(1<<30, func(uniform int) bool {
					a, b := pairWords(uint64(uniform), i<<10|1<<9)
					x, y := pair(a, b, 1)
					return float64([]float32{x, y}[which]) <= c.x
				})
			}
			ratio := float64(beyond) / angles / (1 << 41) / 2 / tail(c.x)
			t.Logf("output %d, %g sigma: %.6f of the true tail", which, c.x, ratio)
			if math.Abs(ratio-1) > c.tolerance {
				t.Errorf("the tail beyond %g sigma is %g of the true one, want 1 within %g", c.x, ratio, c.tolerance)
			}
		}
	}
	a, b := pairWords(0, 1<<20)
	if x, _ := pair(a, b, 1); math.Abs(float64(x)-7.63) > 0.005 {
		t.Errorf("the largest sample is %g, want 7.63", x)
	}
}

// Every two of these are uncorrelated, and so are their squares: the samples of
// two groups, which hold all pairs and lanes; the same of the next frame, of the
// frame 2^32 later and of the next seed; the next chunk's; and message bits.
func TestIndependence(t *testing.T) {
	const width, few = 64, 8
	frames := 4000
	if testing.Short() {
		frames = 300
	}
	g, other := New(5), New(6)
	x, zeros, message := make([]float32, chunk+few), make([]byte, chunk), make([]byte, few)
	var columns [width + 5*few][]float64
	for i := range uint64(frames) {
		g.Symbols(x, zeros, 2*i, 0, 1)
		copy(x[width:], x[chunk:])
		g.Symbols(x[width+few:][:few], zeros, 2*i+1, 0, 1)
		g.Symbols(x[width+2*few:][:few], zeros, 2*i+1<<32, 0, 1)
		other.Symbols(x[width+3*few:][:few], zeros, 2*i, 0, 1)
		g.Bits(message, 2*i)
		g.Symbols(x[width+4*few:][:few], message, 0, 1, 0)
		for j := range columns {
			columns[j] = append(columns[j], float64(x[j]))
		}
	}
	for i, a := range columns {
		for j, b := range columns[:i] {
			var plain, squares float64
			for k := range a {
				plain += a[k] * b[k]
				squares += (a[k]*a[k] - 1) * (b[k]*b[k] - 1) / 2
			}
			// Products of squares have heavy tails, hence their wider limit.
			if unit := math.Sqrt(float64(frames)); math.Abs(plain) > 5*unit || math.Abs(squares) > 8*unit {
				t.Errorf("columns %d and %d correlate by %.1f standard errors, their squares by %.1f", i, j, plain/unit, squares/unit)
			}
		}
	}
}
