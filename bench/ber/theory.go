package ber

import (
	"math"
	"math/bits"
)

// UncodedBER returns the bit error rate of uncoded BPSK at an Eb/N0 in dB.
func UncodedBER(ebn0 float64) float64 {
	return math.Erfc(math.Sqrt(math.Pow(10, ebn0/10))) / 2
}

// UncodedBER returns the exact bit error rate without a code, at an Eb/N0 in dB or on
// a binary channel at a probability. The receiver takes the nearest point, as the
// signs of max-log LLRs do, and guesses an erased bit. The rate is NaN unless the
// channel and the modulation are built in.
func (c Channel) UncodedBER(level float64) float64 {
	c = c.spelledOut()
	switch {
	case c.check() != nil || c.Points != nil:
		return math.NaN()
	case c.Kind == BSC:
		return level
	case c.Kind == BEC:
		return level / 2
	}
	// Square QAM is Gray-coded PAM on each axis. BPSK has the rate of QPSK.
	axisBits := max(c.BitsPerSymbol/2, 1)
	levels := 1 << axisBits
	// snr is the square of half the distance between levels, over N0.
	snr := 3 * float64(axisBits) / float64(levels*levels-1) * math.Pow(10, level/10)
	// beyond is the chance that noise moves a sample up by so many half distances.
	beyond := func(halves int) float64 {
		a := float64(halves*halves) * snr
		if c.Kind == Rayleigh {
			return 0.5 / (1 + a + math.Sqrt(a*(1+a))) // (1 - sqrt(a/(1+a)))/2, without cancellation
		}
		return math.Erfc(math.Sqrt(a)) / 2
	}
	// Each boundary that a sample crosses changes one bit, for better or worse.
	// Moves downwards mirror those upwards.
	sum := 0.0
	for sent := range levels {
		for to := sent + 1; to < levels; to++ {
			wrong := func(level int) int { return grayDistance(sent, level) }
			sum += 2 * float64(wrong(to)-wrong(to-1)) * beyond(2*(to-sent)-1)
		}
	}
	return sum / float64(levels*axisBits)
}

func grayDistance(a, b int) int { return bits.OnesCount(uint(a ^ a>>1 ^ b ^ b>>1)) }

// UncodedFER is [Channel.UncodedBER] for frames of so many bits. It is also NaN where
// the bits of a symbol do not err independently.
func (c Channel) UncodedFER(level float64, frameBits int) float64 {
	if !c.BinaryAWGN() && c.BitsPerSymbol > 1 {
		return math.NaN()
	}
	return -math.Expm1(float64(frameBits) * math.Log1p(-c.UncodedBER(level)))
}
