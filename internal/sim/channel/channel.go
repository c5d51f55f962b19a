// Package channel draws random messages, encodes them, and sends them over a
// simulated channel: as symbols with Gaussian noise and perhaps fading, or as bits
// that are flipped or erased.
//
// A positive LLR means bit 0. A frame depends only on
// the seed and its own index: any split of the indices among goroutines or
// machines gives the same frames.
package channel

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/sim/gauss"
)

// Frame is one use of the channel. Bits take a byte each.
type Frame struct {
	Message  []byte
	Codeword []byte    // all N bits, sent or not
	LLR      []float32 // in nats, one for each transmitted bit
}

// Block is a code that is known only by its encoder, and whose codewords are the bits
// that are sent. An nr.Block cannot stand here, as package decoder's tests import this one.
type Block struct {
	K, N int
	// Encode works on packed bits.
	Encode func(codeword, message []byte) error
}

// Config says what a [Source] sends, and over what.
type Config struct {
	// One of these three is set. The codeword of an uncoded frame is its message.
	Code        *ldpc.Code
	Block       *Block
	UncodedBits int

	// CRC is the number of bits at the end of each message that check the rest, or 0.
	CRC int
	// CRCOverhead leaves them out of the bits that Eb is the energy of.
	CRCOverhead bool

	Link Link
	// Level is the Eb/N0 in dB, or on [BSC] and [BEC] the probability of a flip or an erasure.
	Level float64
	Seed  uint64
}

// Source makes the frames of one code, noise level and seed. It belongs to one
// goroutine.
type Source struct {
	// CRC, if set, replaces the last bits of every message.
	CRC *crc.CRC

	encoder *ldpc.Encoder // set for a Code
	block   *Block
	sent    []int // the transmitted columns
	random  *gauss.Generator
	medium  medium

	frame Frame
	one   Batch // the packed form of frame
	// Scratch space.
	words          []uint64
	bits, sentBits []byte
}

// NewSource returns a source of BPSK over AWGN at the given Eb/N0 in dB, where Eb
// is the energy for each message bit.
func NewSource(code *ldpc.Code, ebn0 float64, seed uint64) (*Source, error) {
	if code == nil {
		return nil, errNoCode
	}
	return New(Config{Code: code, Level: ebn0, Seed: seed})
}

var errNoCode = errors.New("the channel has no code; give it one from package ldpc")

// New returns a source.
func New(c Config) (*Source, error) {
	s := &Source{random: gauss.New(c.Seed)}
	k, n, err := s.setEncoder(c)
	if err != nil {
		return nil, err
	}
	if k < 1 || len(s.sent) < 1 {
		return nil, fmt.Errorf("the code has %d message bits and sends %d bits, want at least 1 of each", k, len(s.sent))
	}
	if c.CRC != 0 {
		if s.CRC, err = crc.New(c.CRC, k); err != nil {
			return nil, err
		}
	}
	payload := k
	if c.CRCOverhead {
		payload -= c.CRC
	}
	if s.medium, err = c.Link.medium(s.random, c.Level, payload, len(s.sent)); err != nil {
		return nil, err
	}
	s.frame = Frame{Message: make([]byte, k), Codeword: make([]byte, n), LLR: make([]float32, len(s.sent))}
	s.words = make([]uint64, max(n, k)/64+2) // package gf2 reads a word ahead
	s.bits, s.sentBits = make([]byte, 0, len(s.sent)), make([]byte, packedLen(len(s.sent)))
	s.one = s.NewBatch(1)
	return s, nil
}

// setEncoder returns the bits of a message and of a codeword.
func (s *Source) setEncoder(c Config) (k, n int, err error) {
	switch {
	case c.Code != nil && c.Code.N() == 0:
		return 0, 0, errNoCode
	case c.Code.DecodeOnly():
		return 0, 0, fmt.Errorf("%w, and a simulation needs its encoder; load it in full", ldpc.ErrDecodeOnly)
	case c.Code != nil:
		s.encoder, s.sent = ldpc.NewEncoder(c.Code), beyond.SentColumns(c.Code)
		return c.Code.K(), c.Code.N(), nil
	case c.Block != nil:
		s.block, k, n = c.Block, c.Block.K, c.Block.N
	case c.UncodedBits < 1 || c.UncodedBits > ldpc.MaxColumns:
		return 0, 0, fmt.Errorf("an uncoded frame has %d bits, want 1 to %d", c.UncodedBits, ldpc.MaxColumns)
	default:
		k, n = c.UncodedBits, c.UncodedBits
	}
	s.sent = tanner.ColumnsOutside(n)
	return k, n, nil
}

// Sizes returns the lengths of a [Frame]'s message, codeword and LLRs.
func (s *Source) Sizes() (k, n, sent int) {
	return len(s.frame.Message), len(s.frame.Codeword), len(s.frame.LLR)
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
	sent, err := s.Encode(codeword, message)
	if err != nil {
		return fmt.Errorf("encoding frame %d: %w", index, err)
	}
	return s.medium.send(llr, sent, index)
}

// Encode writes the packed codeword of a packed message, and returns its transmitted bits, packed.
func (s *Source) Encode(codeword, message []byte) ([]byte, error) {
	f := &s.frame
	switch {
	case s.block != nil:
		return codeword, s.block.Encode(codeword, message)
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
