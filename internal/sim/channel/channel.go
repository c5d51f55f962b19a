// Package channel draws random messages, encodes them, and sends them as BPSK
// over a channel with additive white Gaussian noise.
//
// Bit 0 is sent as +1, so a positive LLR means bit 0. A frame depends only on
// the seed and its own index: any split of the indices among goroutines or
// machines gives the same frames.
package channel

import (
	"errors"
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/sim/gauss"
)

// maxEbN0 bounds |Eb/N0|, in dB, well inside what float32 LLRs can hold.
const maxEbN0 = 100

// Frame is one use of the channel. Bits take a byte each.
type Frame struct {
	Message  []byte
	Codeword []byte    // all N bits, sent or not
	LLR      []float32 // in nats, one for each transmitted bit
}

// Source makes the frames of one code, noise level and seed. It belongs to one
// goroutine.
type Source struct {
	// CRC, if set, replaces the last bits of every message.
	CRC *crc.CRC

	encoder     *ldpc.Encoder // nil for uncoded BPSK
	sent        []int         // the transmitted columns
	mean, sigma float32       // of the LLR of a bit 0
	random      *gauss.Generator

	frame Frame
	one   Batch // the packed form of frame
	// Scratch space.
	words          []uint64
	bits, sentBits []byte
}

// NewSource returns a source at the given Eb/N0 in dB, where Eb is the energy
// for each message bit.
func NewSource(code *ldpc.Code, ebn0 float64, seed uint64) (*Source, error) {
	if code == nil || code.N() == 0 {
		return nil, errors.New("the channel has no code; give it one from package ldpc")
	}
	sent := beyond.SentColumns(code)
	return newSource(ldpc.NewEncoder(code), code.K(), code.N(), sent, ebn0, seed)
}

// NewUncodedSource returns a source of uncoded BPSK: each codeword is its
// message, of the given number of bits.
func NewUncodedSource(bits int, ebn0 float64, seed uint64) (*Source, error) {
	if bits < 1 {
		return nil, fmt.Errorf("an uncoded frame has %d bits, want at least 1", bits)
	}
	sent := make([]int, bits)
	for i := range sent {
		sent[i] = i
	}
	return newSource(nil, bits, bits, sent, ebn0, seed)
}

func newSource(encoder *ldpc.Encoder, k, n int, sent []int, ebn0 float64, seed uint64) (*Source, error) {
	if math.IsNaN(ebn0) || math.Abs(ebn0) > maxEbN0 {
		return nil, fmt.Errorf("the Eb/N0 is %g dB, want %d to %d", ebn0, -maxEbN0, maxEbN0)
	}
	if k < 1 || len(sent) < 1 {
		return nil, fmt.Errorf("the code has %d message bits and sends %d bits, want at least 1 of each", k, len(sent))
	}
	mean := float64(4 * float64(k) / float64(len(sent)) * fromDecibels(ebn0))
	s := &Source{
		encoder:  encoder,
		sent:     sent,
		mean:     float32(mean),
		sigma:    float32(math.Sqrt(2 * mean)),
		random:   gauss.New(seed),
		frame:    Frame{Message: make([]byte, k), Codeword: make([]byte, n), LLR: make([]float32, len(sent))},
		words:    make([]uint64, n/64+2), // package gf2 reads a word ahead
		bits:     make([]byte, 0, len(sent)),
		sentBits: make([]byte, packedLen(len(sent))),
	}
	s.one = s.NewBatch(1)
	return s, nil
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

// AppendSent appends to dst the bits of a codeword that are transmitted.
func (s *Source) AppendSent(dst, codeword []byte) []byte {
	for _, col := range s.sent {
		dst = append(dst, codeword[col])
	}
	return dst
}

// Frame returns the frame of the given index. The next call of Frame or
// [Source.Fill] overwrites it.
func (s *Source) Frame(index uint64) (Frame, error) {
	if err := s.draw(s.one.Message, s.one.Codeword, s.frame.LLR, index); err != nil {
		return Frame{}, err
	}
	s.unpack(s.frame.Message, s.one.Message)
	s.unpack(s.frame.Codeword, s.one.Codeword)
	return s.frame, nil
}

// draw makes one frame, with its bits packed.
func (s *Source) draw(message, codeword []byte, llr []float32, index uint64) error {
	s.random.Bits(message, index)
	message[len(message)-1] &= 0xff << (-len(s.frame.Message) & 7)
	if s.CRC != nil {
		s.CRC.Put(message)
	}
	sent, err := s.encode(codeword, message)
	if err != nil {
		return fmt.Errorf("encoding frame %d: %w", index, err)
	}
	s.random.Symbols(llr, sent, index, s.mean, s.sigma)
	return nil
}

// encode writes a packed codeword, and returns its transmitted bits, packed.
func (s *Source) encode(codeword, message []byte) ([]byte, error) {
	f := &s.frame
	switch {
	case s.encoder == nil:
		copy(codeword, message)
		return codeword, nil
	case len(s.sent) == len(f.Codeword):
		return codeword, s.encoder.EncodePacked(codeword, message)
	}
	s.unpack(f.Message, message)
	if err := s.encoder.Codeword(f.Codeword, f.Message); err != nil {
		return nil, err
	}
	s.pack(codeword, f.Codeword)
	s.pack(s.sentBits, s.AppendSent(s.bits, f.Codeword))
	return s.sentBits, nil
}

func (s *Source) pack(dst, bits []byte) {
	gf2.Pack(s.words, bits)
	gf2.Store(dst, s.words, 0)
}

func (s *Source) unpack(dst, packed []byte) {
	gf2.Load(s.words, packed)
	gf2.Unpack(dst, s.words, 0)
}
