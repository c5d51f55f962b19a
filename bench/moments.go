package bench

import "slices"

// These stand in for gonum's stat, which makes every first build compile BLAS
// and LAPACK.

func equalWeights(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func mean(x, weights []float64) float64 {
	var sum, total float64
	for i, w := range weights {
		sum, total = sum+w*x[i], total+w
	}
	return sum / total
}

// comoment is the weighted sum of the products of x and y about their means.
func comoment(x, y, weights []float64) (sum float64) {
	meanX, meanY := mean(x, weights), mean(y, weights)
	for i, w := range weights {
		sum += w * (x[i] - meanX) * (y[i] - meanY)
	}
	return sum
}
