package modem

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
)

// Map writes one symbol for every BitsPerSymbol bits. Each byte of bits is 0 or 1.
func (c *Constellation) Map(symbols []complex64, bits []byte) error {
	if err := c.checkMap(symbols, bits); err != nil {
		return err
	}
	if want := len(symbols) * c.bits; len(bits) != want {
		return fmt.Errorf("there are %d bits for %d symbols of %s, want %d", len(bits), len(symbols), c.name, want)
	}
	for i := range symbols {
		label := 0
		for j, bit := range bits[i*c.bits:][:c.bits] {
			if bit > 1 {
				return fmt.Errorf("bit %d is %d, want 0 or 1; MapPacked takes eight bits in a byte", i*c.bits+j, bit)
			}
			label = label<<1 | int(bit)
		}
		symbols[i] = c.points[label]
	}
	return nil
}

// MapPacked is Map for eight bits in a byte, the first in the highest place. It ignores
// the bits that the last byte has to spare.
func (c *Constellation) MapPacked(symbols []complex64, packed []byte) error {
	if err := c.checkMap(symbols, packed); err != nil {
		return err
	}
	if want := (len(symbols)*c.bits + 7) / 8; len(packed) != want {
		return fmt.Errorf("there are %d bytes for %d symbols of %s, want %d", len(packed), len(symbols), c.name, want)
	}
	var window uint
	unread, next := 0, 0
	for i := range symbols {
		for ; unread < c.bits; unread += 8 {
			window = window<<8 | uint(packed[next])
			next++
		}
		unread -= c.bits
		symbols[i] = c.points[window>>unread&uint(len(c.points)-1)]
	}
	return nil
}

func (c *Constellation) checkMap(symbols []complex64, bits []byte) error {
	switch {
	case c == nil || c.bits == 0:
		return errNoConstellation
	case guest.Overlap(symbols, bits):
		return errors.New("the symbols overlap the bits; give them memory of their own")
	}
	return nil
}
