// Package arithtest is docs/arithmetic.md in plain Go, for the tests of the
// generator's stages. Its int8 values are held as numbers, as in package vectest.
package arithtest

import (
	"math"
	"slices"
)

// Rule returns the messages of a check, given its inputs.
type Rule func(inputs []float32) []float32

// signed applies a rule for the magnitudes of the inputs before and after an edge.
func signed(inputs []float32, magnitude func(before, after []float64) float64) []float32 {
	sizes, parity := make([]float64, len(inputs)), false
	for j, v := range inputs {
		sizes[j], parity = math.Abs(float64(v)), parity != (v < 0)
	}
	messages := make([]float32, len(inputs))
	for j, v := range inputs {
		if messages[j] = float32(magnitude(slices.Clone(sizes[:j]), slices.Clone(sizes[j+1:]))); parity != (v < 0) {
			messages[j] = -messages[j]
		}
	}
	return messages
}

// Tanh is sum-product in nats.
func Tanh(inputs []float32) []float32 {
	return signed(inputs, func(before, after []float64) float64 {
		product := 1.0
		for _, a := range append(before, after...) {
			product *= math.Tanh(a / 2)
		}
		return 2 * math.Atanh(product)
	})
}

// MinSum is min-sum in int8.
func MinSum(inputs []float32) []float32 {
	return signed(inputs, func(before, after []float64) float64 {
		return max(slices.Min(slices.Concat(before, after, []float64{63}))-1, 0)
	})
}

// BoxPlus is sum-product in int8.
func BoxPlus(inputs []float32) []float32 {
	return signed(inputs, func(before, after []float64) float64 {
		slices.Reverse(after)
		m := chain(append(chain(before), chain(after)...))
		switch {
		case m == nil:
			return 62
		case m[0] > 5:
			return m[0] - 1
		}
		return m[0]
	})
}

// chain combines magnitudes from left to right into one, if there are any.
func chain(sizes []float64) []float64 {
	if len(sizes) == 0 {
		return nil
	}
	a := min(sizes[0], 63)
	for _, b := range sizes[1:] {
		if b = min(b, 63); math.Abs(a-b) < 3 {
			a = max(min(a, b)-1, 0)
		} else {
			a = min(a, b)
		}
	}
	return []float64{a}
}

// Posterior sums a column in int8.
func Posterior(channel float32, messages []float32) float32 {
	if channel == 127 || channel == -127 {
		return channel
	}
	for _, m := range messages {
		channel += m
	}
	return Saturate(channel)
}

// Steps converts an LLR in nats to int8.
func Steps(llr float32) float32 {
	return float32(min(max(math.RoundToEven(2*float64(llr)), -127), 127))
}
