package design

import "math"

// These are fitted to simulation; docs/design.md has the correlations.
const (
	scoreIterations = 10
	// A frame whose noise happens to be strong stalls: it is modelled by a channel
	// that is worse by stallOffset dB, and counted with stallShare.
	stallOffset, stallShare = 1.0, 0.01
	// usualOffset, in dB, makes up for the pessimism of the Bhattacharyya recursion.
	usualOffset = 1.5
)

// searchScore adds the three ways in which a frame fails: it stalls, it keeps a
// poorly checked bit wrong, or it ends on a light codeword. Each term alone
// ranks backwards at some weight or rate.
func searchScore(taps []int, n int, ebn0 float64) float64 {
	rate := float64(taps[len(taps)-1]) / float64(n)
	snr := func(db float64) float64 { return rate * math.Pow(10, db/10) }
	return stallShare*weakBits(taps, n, snr(ebn0-stallOffset)) +
		weakBits(taps, n, snr(ebn0+usualOffset)) +
		lightWordBound(taps, n, snr(ebn0))
}

// bpskError is the chance of a wrong decision at the given Es/N0.
func bpskError(snr float64) float64 { return math.Erfc(math.Sqrt(snr)) / 2 }

// weakBits estimates the wrong bits of a frame by density evolution on H, as if
// it had no cycles. Each edge carries a Bhattacharyya parameter, which is
// exp(-Es/N0) on the channel. Columns multiply them, and checks combine them as
// they would erasure probabilities.
func weakBits(taps []int, n int, snr float64) float64 {
	// The floor keeps products of many messages from underflowing.
	const floor = 1e-10
	k, w := taps[len(taps)-1], len(taps)
	channel := math.Exp(-snr)
	either := func(a, b float64) float64 { return a + b - a*b }
	message := make([]float64, (n-k)*w)
	for e := range message {
		message[e] = 1
	}
	posterior, next := make([]float64, n), make([]float64, n)
	for c := range posterior {
		posterior[c] = channel
	}
	input, before := make([]float64, w), make([]float64, w)
	for range scoreIterations {
		for c := range next {
			next[c] = channel
		}
		for i := range n - k {
			row := message[i*w:][:w]
			sum := 0.0
			for j, p := range taps {
				input[j], before[j] = posterior[i+p]/row[j], sum
				sum = either(sum, input[j])
			}
			sum = 0
			for j := w - 1; j >= 0; j-- {
				row[j] = min(max(either(before[j], sum), floor), 1)
				sum = either(sum, input[j])
				next[i+taps[j]] *= row[j]
			}
		}
		posterior, next = next, posterior
	}
	total := 0.0
	for _, b := range posterior {
		total += bpskError(-math.Log(b))
	}
	return total
}

// lightWordBound is the union bound over the codewords that hold an anchor: a
// one with at most one other among the next k-1 bits of the sequence that the
// codeword is cut from. Those k bits fix the sequence, so there are only k
// sequences to slide a window along.
func lightWordBound(taps []int, n int, snr float64) float64 {
	k := taps[len(taps)-1]
	// The impulse response has its lone one at origin. The sequence with a second
	// one d places later is the sum of it and of a second response.
	origin, size := n-1, 2*n+k
	first := extendBothWays(taps, size, origin, origin)
	ones, anchors := make([]int32, size+1), make([]int32, size+1) // running sums
	words := make([]float64, n+1)                                 // by weight
	for d := range k {
		sequence := first
		if d > 0 {
			sequence = extendBothWays(taps, size, origin, origin, origin+d)
		}
		for i, bit := range sequence {
			ones[i+1] = ones[i] + int32(bit)
		}
		for i, bit := range sequence[:size-k] {
			anchors[i+1] = anchors[i]
			if ones[i+k]-ones[i] <= 2 {
				anchors[i+1] += int32(bit)
			}
		}
		for start := range n {
			// A codeword turns up once for each of its anchors.
			words[ones[start+n]-ones[start]] += 1 / float64(anchors[start+n]-anchors[start])
		}
	}
	total := 0.0
	for weight, count := range words {
		if count > 0 {
			total += count * bpskError(float64(weight)*snr)
		}
	}
	return total
}

// extendBothWays returns size bits that satisfy the recurrence, and whose k bits
// from origin are zero except at the given places.
func extendBothWays(taps []int, size, origin int, ones ...int) []uint8 {
	k := taps[len(taps)-1]
	bits := make([]uint8, size)
	for _, i := range ones {
		bits[i] = 1
	}
	// The bit that is solved for is still zero, so it may stay in the sum.
	parity := func(row int) (sum uint8) {
		for _, p := range taps {
			sum ^= bits[row+p]
		}
		return sum
	}
	for row := origin; row+k < size; row++ {
		bits[row+k] = parity(row)
	}
	for row := origin - 1; row >= 0; row-- {
		bits[row] = parity(row)
	}
	return bits
}
