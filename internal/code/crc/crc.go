// Package crc puts a cyclic redundancy check in the last bits of a packed
// message. The standard library's work on whole bytes, and most codes' messages
// are not.
package crc

import "fmt"

// polynomials holds the generators without their top bit: CRC-8 of ATM, CRC-16
// and CRC-24A of 3GPP, and CRC-32 of Ethernet.
var polynomials = map[int]uint32{8: 0x07, 16: 0x1021, 24: 0x864cfb, 32: 0x04c11db7}

// CRC is immutable. It starts from zero, takes the most significant bit first,
// and inverts nothing.
type CRC struct {
	bits, k    int
	polynomial uint32 // in the top bits, like the remainder
	table      [256]uint32
}

// New returns the check of the given size for messages of k bits, itself included.
func New(bits, k int) (*CRC, error) {
	p, ok := polynomials[bits]
	if !ok || bits >= k {
		return nil, fmt.Errorf("the CRC has %d bits, want 8, 16, 24 or 32, and fewer than the message's %d", bits, k)
	}
	c := &CRC{bits: bits, k: k, polynomial: p << (32 - bits)}
	for b := range c.table {
		c.table[b] = c.shift(uint32(b)<<24, 8)
	}
	return c, nil
}

func (c *CRC) shift(r uint32, n int) uint32 {
	for range n {
		r = r<<1 ^ c.polynomial&-(r>>31)
	}
	return r
}

// remainder returns that of the message's first n bits.
func (c *CRC) remainder(message []byte, n int) (r uint32) {
	for _, b := range message[:n/8] {
		r = r<<8 ^ c.table[byte(r>>24)^b]
	}
	if rest := n % 8; rest != 0 {
		r = c.shift(r^uint32(message[n/8]&^(0xff>>rest))<<24, rest)
	}
	return r
}

// Put overwrites the last bits of a message with the check of the others.
func (c *CRC) Put(message []byte) {
	r := c.remainder(message, c.k-c.bits)
	for i := c.k - c.bits; i < c.k; i, r = i+1, r<<1 {
		message[i/8] = message[i/8]&^(0x80>>(i%8)) | byte(r>>31)<<(7-i%8)
	}
}

// Holds reports whether a message ends in its check.
func (c *CRC) Holds(message []byte) bool { return c.remainder(message, c.k) == 0 }
