package channel

import (
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss"
	"github.com/simplex-ldpc/ldpc/modem"
)

// symbols maps bits to a constellation, fades the symbols, adds noise and demaps.
type symbols struct {
	random        *gauss.Generator
	constellation *modem.Constellation
	demapper      *modem.Demapper
	n0, sigma     float32 // the complex noise's variance, and each part's deviation

	bits           []byte // packed, in whole symbols
	samples, gains []complex64
	parts, llr     []float32
}

// newSymbols takes the energy of a sent bit over N0.
func newSymbols(random *gauss.Generator, l Link, ecn0 float64, sent int) (s *symbols, err error) {
	c := l.Constellation
	if c == nil {
		if c, err = modem.Named("bpsk"); err != nil {
			return nil, err
		}
	}
	s = &symbols{random: random, constellation: c}
	if s.demapper, err = modem.NewDemapper(c, l.Demapper); err != nil {
		return nil, err
	}
	m := c.BitsPerSymbol()
	n0 := c.Energy() / (float64(m) * ecn0)
	if n0 < 1e-30 || n0 > 1e30 {
		return nil, fmt.Errorf("the constellation's mean energy is %g, so the noise is beyond the range of float32: scale its points to about 1", c.Energy())
	}
	s.n0, s.sigma = float32(n0), float32(math.Sqrt(n0/2))
	count := (sent + m - 1) / m
	s.bits, s.llr = make([]byte, packedLen(count*m)), make([]float32, count*m)
	s.samples, s.parts = make([]complex64, count), make([]float32, 2*count)
	if l.Kind == Rayleigh {
		s.gains = make([]complex64, count)
	}
	return s, nil
}

func (s *symbols) send(llr []float32, bits []byte, index uint64) error {
	copy(s.bits, bits)
	s.fillLastSymbol(len(llr), index)
	if err := s.constellation.MapPacked(s.samples, s.bits); err != nil {
		return err
	}
	if s.gains != nil {
		s.fade(index)
	}
	s.random.Noise(s.parts, index, s.sigma)
	for i := range s.samples {
		s.samples[i] += complex(s.parts[2*i], s.parts[2*i+1])
	}
	if err := s.demapper.Demap(s.llr, s.samples, s.n0, s.gains); err != nil {
		return err
	}
	copy(llr, s.llr)
	return nil
}

// fillLastSymbol adds random bits, as the demapper takes every label to be as likely.
func (s *symbols) fillLastSymbol(sent int, index uint64) {
	if sent == len(s.llr) {
		return
	}
	var word [1]uint32
	s.random.Words(word[:], index)
	for i := sent; i < len(s.llr); i++ {
		s.bits[i/8] = s.bits[i/8]&^(0x80>>(i%8)) | byte(word[0]>>(i-sent)&1)<<(7-i%8)
	}
}

// fade multiplies each sample by a circular Gaussian gain of mean power 1.
func (s *symbols) fade(index uint64) {
	s.random.Fading(s.parts, index, 1/math.Sqrt2)
	for i, x := range s.samples {
		re, im := s.parts[2*i], s.parts[2*i+1]
		s.gains[i] = complex(re, im)
		// The conversions forbid a fused multiply-add, which only some architectures have.
		s.samples[i] = complex(float32(re*real(x))-float32(im*imag(x)), float32(re*imag(x))+float32(im*real(x)))
	}
}
