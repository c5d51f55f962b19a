// Package gauss draws random bits, and BPSK symbols with Gaussian noise, from
// the counter-based generator Philox4x32-10 and the Box-Muller transform.
//
// The output is a function of the seed and a frame index. It is the same, bit
// for bit, on every back end and architecture. portable.go defines it.
package gauss

import (
	"encoding/binary"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// chunk bounds the words of one call into assembly, which cannot be preempted,
// and keeps the buffers in the first-level cache.
const chunk = 64 * formula.Group

// The streams of a frame.
const (
	bitStream = iota
	noiseStream
	fadingStream
	wordStream
)

// routines work on whole groups, at least one.
type routines struct {
	// draw fills words from the counters (block+i, stream, index).
	draw func(words []uint32, keys *[2 * formula.Rounds]uint32, block, stream uint32, index uint64)
	// transform makes a sample of each word and bit. Its scale is the standard
	// deviation.
	transform func(samples []float32, words []uint32, bits []byte, mean, scale float32)
}

// Generator holds the streams of one seed. It belongs to one goroutine.
type Generator struct {
	// The buffers come first, where the allocator aligns them to cache lines.
	words   [chunk]uint32
	samples [chunk]float32
	bits    [chunk / 8]byte
	keys    [2 * formula.Rounds]uint32 // two words a round
	routines
}

// New returns a generator on the fastest back end.
func New(seed uint64) *Generator {
	fastest, _ := kernels.Auto.Resolve() // which cannot fail
	return newOn(fastest, seed)
}

func newOn(backend kernels.Backend, seed uint64) *Generator {
	g := &Generator{routines: routinesOf(backend)}
	k0, k1 := uint32(seed), uint32(seed>>32)
	for round := range formula.Rounds {
		g.keys[2*round], g.keys[2*round+1] = k0, k1
		k0 += formula.KeyStep0
		k1 += formula.KeyStep1
	}
	return g
}

// Bits fills dst with the first random bytes of a frame.
func (g *Generator) Bits(dst []byte, index uint64) {
	for block := uint32(0); len(dst) > 0; block += chunk / 4 {
		n := min(len(dst), 4*chunk)
		words := g.words[:wholeGroups((n+3)/4)]
		g.draw(words, &g.keys, block, bitStream, index)
		for i, w := range words[:n/4] {
			binary.LittleEndian.PutUint32(dst[4*i:], w)
		}
		for i := n &^ 3; i < n; i++ {
			dst[i] = byte(words[i/4] >> (8 * (i & 3)))
		}
		dst = dst[n:]
	}
}

// Words fills dst with uniform words, which are independent of a frame's bits, noise
// and fading.
func (g *Generator) Words(dst []uint32, index uint64) {
	for at := 0; at < len(dst); at += chunk {
		n := min(len(dst)-at, chunk)
		g.draw(g.words[:wholeGroups(n)], &g.keys, uint32(at/4), wordStream, index)
		copy(dst[at:], g.words[:n])
	}
}

// Noise sets dst[i] to sigma times sample i of a frame's noise.
func (g *Generator) Noise(dst []float32, index uint64, sigma float32) {
	g.normal(dst, nil, noiseStream, index, 0, sigma)
}

// Fading is [Generator.Noise] from a stream of its own.
func (g *Generator) Fading(dst []float32, index uint64, sigma float32) {
	g.normal(dst, nil, fadingStream, index, 0, sigma)
}

// Symbols sets dst[i] to a mean >= 0 if bit i is 0 and to -mean if it is 1, plus sigma
// times sample i of a frame's noise. There must be a bit for each element of
// dst, packed most significant first. The noise is independent of
// [Generator.Bits].
func (g *Generator) Symbols(dst []float32, bits []byte, index uint64, mean, sigma float32) {
	g.normal(dst, bits, noiseStream, index, mean, sigma)
}

// normal needs no bits if the mean is 0.
func (g *Generator) normal(dst []float32, bits []byte, stream uint32, index uint64, mean, sigma float32) {
	for at := 0; at < len(dst); at += chunk {
		n := min(len(dst)-at, chunk)
		whole := wholeGroups(n)
		if bits == nil {
			clear(g.bits[:])
		} else {
			copy(g.bits[:], bits[at/8:(at+n+7)/8])
		}
		g.draw(g.words[:whole], &g.keys, uint32(at/4), stream, index)
		if n == whole {
			g.transform(dst[at:at+n], g.words[:n], g.bits[:], mean, sigma)
			continue
		}
		g.transform(g.samples[:whole], g.words[:whole], g.bits[:], mean, sigma)
		copy(dst[at:], g.samples[:n])
	}
}

func wholeGroups(n int) int { return (n + formula.Group - 1) &^ (formula.Group - 1) }
