package contract

import "math/bits"

// Amplitude returns the odd number that a label selects on one axis of 5G's QAM. Its
// highest bit is the sign, and each of the others says whether to go inwards or outwards.
func Amplitude(label, axisBits int) float64 {
	a := 0
	for i := range axisBits {
		a = (1 - 2*(label>>i&1)) * (1<<i - a)
	}
	return float64(a)
}

// Marginals takes a metric for each label. For each bit, from the highest, it returns the
// merger of those in which the bit is 0, and of those in which it is 1.
//
// With the labels set out in a rectangle, the high bits need only the merger of each row,
// and the low bits that of each column. So there are about two merges for each label.
func Marginals[T ~int | ~uint32](metrics []T, merge func(x, y T) T) (zero, one []T) {
	if len(metrics) == 2 {
		return []T{metrics[0]}, []T{metrics[1]}
	}
	var run func(first, stride, n int) T
	run = func(first, stride, n int) T {
		if n == 1 {
			return metrics[first]
		}
		return merge(run(first, stride, n/2), run(first+n/2*stride, stride, n/2))
	}
	width := 1 << (bits.Len(uint(len(metrics))) / 2)
	rows, columns := make([]T, len(metrics)/width), make([]T, width)
	for i := range rows {
		rows[i] = run(i*width, 1, width)
	}
	for i := range columns {
		columns[i] = run(i, width, len(rows))
	}
	zero, one = Marginals(rows, merge)
	lowZero, lowOne := Marginals(columns, merge)
	return append(zero, lowZero...), append(one, lowOne...)
}
