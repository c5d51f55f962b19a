package channel

import (
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss"
)

// bitChannel is the symmetric or the erasure channel.
type bitChannel struct {
	random *gauss.Generator
	// A bit is hit if 63 random bits are below the threshold. With only 32, a
	// probability of 1e-9 would be off by 7%.
	threshold uint64
	// kept and hit are the LLRs of the bits 0 and 1.
	kept, hit [2]float32
	words     []uint32
}

func newBitChannel(random *gauss.Generator, kind Kind, p float64, sent int) (*bitChannel, error) {
	switch {
	case kind == BSC && !(p >= 0 && p <= 0.5):
		return nil, fmt.Errorf("the probability of a flip is %g, want 0 to 0.5", p)
	case !(p >= 0 && p <= 1):
		return nil, fmt.Errorf("the probability of an erasure is %g, want 0 to 1", p)
	}
	b := &bitChannel{random: random, threshold: uint64(p * (1 << 63)), words: make([]uint32, 2*sent)}
	llr := float32(math.Inf(1))
	if kind == BSC {
		llr = float32(math.Log((1 - p) / p))
		b.hit = [2]float32{-llr, llr}
	}
	b.kept = [2]float32{llr, -llr}
	return b, nil
}

func (b *bitChannel) send(llr []float32, bits []byte, index uint64) error {
	b.random.Words(b.words, index)
	for i := range llr {
		bit := bits[i/8] >> (7 - i%8) & 1
		if uint64(b.words[2*i])<<31|uint64(b.words[2*i+1])>>1 < b.threshold {
			llr[i] = b.hit[bit]
		} else {
			llr[i] = b.kept[bit]
		}
	}
	return nil
}
