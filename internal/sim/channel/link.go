package channel

import (
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss"
	"github.com/simplex-ldpc/ldpc/modem"
)

// maxEbN0 bounds |Eb/N0|, in dB, well inside what float32 LLRs can hold.
const maxEbN0 = 100

// Kind is what a channel does to the signal.
type Kind int

// The kinds of channel.
const (
	AWGN     Kind = iota
	Rayleigh      // AWGN after an independent gain for each symbol, which the receiver knows
	BSC           // flips bits
	BEC           // erases bits
)

// Binary reports whether the channel carries bits, and so has a probability in place
// of an Eb/N0.
func (k Kind) Binary() bool { return k == BSC || k == BEC }

// Link is the way from transmitted bits to their LLRs. The zero value is BPSK over AWGN.
type Link struct {
	Kind          Kind
	Constellation *modem.Constellation // nil for BPSK
	Demapper      modem.Options
}

// medium is a link at one noise level, for frames of one length.
type medium interface {
	// send writes an LLR for each of the packed bits of a frame.
	send(llr []float32, bits []byte, index uint64) error
}

// medium returns the link for frames that carry payload bits in so many sent ones.
func (l Link) medium(random *gauss.Generator, level float64, payload, sent int) (medium, error) {
	if l.Kind.Binary() {
		return newBitChannel(random, l.Kind, level, sent)
	}
	if math.IsNaN(level) || math.Abs(level) > maxEbN0 {
		return nil, fmt.Errorf("the Eb/N0 is %g dB, want %d to %d", level, -maxEbN0, maxEbN0)
	}
	// This is four times the energy of a sent bit over N0.
	mean := float64(4 * float64(payload) / float64(sent) * fromDecibels(level))
	if l.Kind == AWGN && l.Constellation == nil {
		return &gaussianLLRs{random, float32(mean), float32(math.Sqrt(2 * mean))}, nil
	}
	return newSymbols(random, l, mean/4, sent)
}

// gaussianLLRs is BPSK over AWGN, whose LLRs are Gaussian and so need no demapper.
type gaussianLLRs struct {
	random      *gauss.Generator
	mean, sigma float32 // of the LLR of a bit 0
}

func (g *gaussianLLRs) send(llr []float32, bits []byte, index uint64) error {
	g.random.Symbols(llr, bits, index, g.mean, g.sigma)
	return nil
}

// fromDecibels returns 10^(db/10) to 12 digits, with the same bits on every
// architecture, which math.Pow does not promise. It squares a short series.
func fromDecibels(db float64) float64 {
	const squarings, terms = 8, 12
	x, y := db*(math.Ln10/10/(1<<squarings)), 1.0
	for i := terms; i > 0; i-- {
		y = 1 + x*y/float64(i) // a quotient cannot fuse with the sum
	}
	for range squarings {
		y *= y
	}
	return y
}
