// Package crc puts a cyclic redundancy check in the last bits of a packed
// message. The standard library's work on whole bytes, and most codes' messages
// are not.
package crc

import (
	"encoding/binary"
	"fmt"
	"sync"
)

// Generator is a polynomial, with its tables. It is immutable. A check starts from
// zero, takes the most significant bit first, and inverts nothing.
type Generator struct {
	bits       int
	polynomial uint32 // in the top bits, like the remainder
	// table[i] has the remainder of a byte that i more follow.
	table [8][256]uint32
}

// The generators of 3GPP TS 38.212, clause 5.1.
var (
	NR16  = generator(16, 0x1021)
	NR24A = generator(24, 0x864cfb)
	NR24B = generator(24, 0x800063)
)

// bySize adds CRC-8 of ATM and CRC-32 of Ethernet.
var bySize = map[int]func() *Generator{8: generator(8, 0x07), 16: NR16, 24: NR24A, 32: generator(32, 0x04c11db7)}

// generator takes a polynomial without its top bit.
func generator(bits int, polynomial uint32) func() *Generator {
	return sync.OnceValue(func() *Generator {
		g := &Generator{bits: bits, polynomial: polynomial << (32 - bits)}
		for b := range 256 {
			r := uint32(b) << 24
			for i := range g.table {
				r = g.shift(r, 8)
				g.table[i][b] = r
			}
		}
		return g
	})
}

// Bits returns the size of the check.
func (g *Generator) Bits() int { return g.bits }

func (g *Generator) shift(r uint32, n int) uint32 {
	for range n {
		r = r<<1 ^ g.polynomial&-(r>>31)
	}
	return r
}

// remainder returns that of the message's first n bits.
func (g *Generator) remainder(message []byte, n int) (r uint32) {
	t, whole := &g.table, message[:n/8]
	for ; len(whole) >= 8; whole = whole[8:] {
		r ^= binary.BigEndian.Uint32(whole)
		r = t[3][whole[4]] ^ t[2][whole[5]] ^ t[1][whole[6]] ^ t[0][whole[7]] ^
			(t[7][r>>24] ^ t[6][byte(r>>16)]) ^ (t[5][byte(r>>8)] ^ t[4][byte(r)])
	}
	for _, b := range whole {
		r = r<<8 ^ t[0][byte(r>>24)^b]
	}
	if rest := n % 8; rest != 0 {
		r = g.shift(r^uint32(message[n/8]&^(0xff>>rest))<<24, rest)
	}
	return r
}

// Put overwrites the last of a message's k bits with the check of the others.
func (g *Generator) Put(message []byte, k int) {
	r := g.remainder(message, k-g.bits)
	for i := k - g.bits; i < k; i, r = i+1, r<<1 {
		message[i/8] = message[i/8]&^(0x80>>(i%8)) | byte(r>>31)<<(7-i%8)
	}
}

// Holds reports whether a message of k bits ends in its check.
func (g *Generator) Holds(message []byte, k int) bool { return g.remainder(message, k) == 0 }

// CRC is a check for messages of one length. It is immutable.
type CRC struct {
	generator *Generator
	k         int
}

// New returns the check of the given size for messages of k bits, itself included.
func New(bits, k int) (*CRC, error) {
	g, ok := bySize[bits]
	if !ok || bits >= k {
		return nil, fmt.Errorf("the CRC has %d bits, want 8, 16, 24 or 32, and fewer than the message's %d", bits, k)
	}
	return &CRC{g(), k}, nil
}

// Put overwrites the last bits of a message with the check of the others.
func (c *CRC) Put(message []byte) { c.generator.Put(message, c.k) }

// Holds reports whether a message ends in its check.
func (c *CRC) Holds(message []byte) bool { return c.generator.Holds(message, c.k) }
