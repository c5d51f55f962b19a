package arithtest

import (
	"math"
	"slices"
)

const fineInput, fineMessage, fineChannel = 63, 44, 43

// FineMinSum is layered min-sum in int8.
func FineMinSum(inputs []float32) []float32 {
	if len(inputs) <= 6 {
		return FineBoxPlus(inputs)
	}
	return signed(inputs, func(before, after []float64) float64 {
		return max(slices.Min(slices.Concat(before, after, []float64{fineMessage + 2}))-2, 0)
	})
}

// FineBoxPlus is layered sum-product in int8.
func FineBoxPlus(inputs []float32) []float32 {
	return signed(inputs, func(before, after []float64) float64 {
		slices.Reverse(after)
		m := fineChain(append(fineChain(before), fineChain(after)...))
		switch {
		case m == nil:
			return fineMessage
		case m[0] > 7:
			return min(m[0]-1, fineMessage)
		}
		return m[0]
	})
}

func fineChain(sizes []float64) []float64 {
	if len(sizes) == 0 {
		return nil
	}
	f, a := []float64{3, 2, 2, 1, 1, 1, 1, 1, 0}, min(sizes[0], fineInput)
	for _, b := range sizes[1:] {
		b = min(b, fineInput)
		a = max(min(a, b)-f[min(int(math.Abs(a-b)), len(f)-1)], 0)
	}
	return []float64{a}
}

// FineSteps converts an LLR in nats to layered int8.
func FineSteps(llr float32) float32 {
	if x := Steps(llr); x == 127 || x == -127 {
		return x
	}
	return float32(min(max(math.RoundToEven(4*float64(llr)), -fineChannel), fineChannel))
}

// Saturate limits a sum to int8.
func Saturate(x float32) float32 { return min(max(x, -128), 127) }
