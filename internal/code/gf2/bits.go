// Package gf2 does arithmetic over GF(2) on sequences of bits, 64 at a time.
//
// A sequence is held in words, most significant bit first: bit i is bit
// 63 - i%64 of word i/64. Functions that take a bit position may read the word
// after the last one that they need, so a sequence ends with a spare word.
package gf2

import "encoding/binary"

const (
	lowBits = 0x0101010101010101
	// gather moves the low bit of byte i, by multiplication, to bit 63-i.
	gather = 0x8040201008040201
)

// spread holds the eight bits of each byte, a byte a bit, in little-endian order.
var spread = func() (table [256]uint64) {
	for b := range table {
		table[b] = uint64(b) * gather >> 7 & lowBits
	}
	return table
}()

// IndexNonBit returns the index of the first byte that is neither 0 nor 1, or -1.
func IndexNonBit(bits []byte) int {
	for i, b := range bits {
		if b > 1 {
			return i
		}
	}
	return -1
}

// Pack fills the first words of dst from a byte a bit, and pads the last with
// zeros. It reports whether every byte was 0 or 1.
func Pack(dst []uint64, bits []byte) bool {
	le := binary.LittleEndian
	var seen uint64
	i := 0
	for ; len(bits) >= 64; i, bits = i+1, bits[64:] {
		a, b, c, d := le.Uint64(bits), le.Uint64(bits[8:]), le.Uint64(bits[16:]), le.Uint64(bits[24:])
		seen |= a | b | c | d
		w := a*gather>>56<<56 | b*gather>>56<<48 | c*gather>>56<<40 | d*gather>>56<<32
		a, b, c, d = le.Uint64(bits[32:]), le.Uint64(bits[40:]), le.Uint64(bits[48:]), le.Uint64(bits[56:])
		seen |= a | b | c | d
		dst[i] = w | a*gather>>56<<24 | b*gather>>56<<16 | c*gather>>56<<8 | d*gather>>56
	}
	if padding := 64 - len(bits); padding < 64 {
		var w uint64
		for ; len(bits) >= 8; bits = bits[8:] {
			a := le.Uint64(bits)
			seen |= a
			w = w<<8 | a*gather>>56
		}
		for _, b := range bits {
			seen |= uint64(b)
			w = w<<1 | uint64(b)
		}
		dst[i] = w << (padding & 63)
	}
	return seen&^lowBits == 0
}

// Unpack fills dst, a byte a bit, with the bits from position pos on.
func Unpack(dst []byte, words []uint64, pos int) {
	le := binary.LittleEndian
	for ; len(dst) >= 64; dst, pos = dst[64:], pos+64 {
		w := read(words, pos)
		le.PutUint64(dst, spread[byte(w>>56)])
		le.PutUint64(dst[8:], spread[byte(w>>48)])
		le.PutUint64(dst[16:], spread[byte(w>>40)])
		le.PutUint64(dst[24:], spread[byte(w>>32)])
		le.PutUint64(dst[32:], spread[byte(w>>24)])
		le.PutUint64(dst[40:], spread[byte(w>>16)])
		le.PutUint64(dst[48:], spread[byte(w>>8)])
		le.PutUint64(dst[56:], spread[byte(w)])
	}
	if len(dst) == 0 {
		return
	}
	w := read(words, pos)
	for ; len(dst) >= 8; dst, w = dst[8:], w<<8 {
		le.PutUint64(dst, spread[w>>56])
	}
	for i := range dst {
		dst[i] = byte(w >> 63)
		w <<= 1
	}
}

// Load fills the first words of dst from eight bits a byte, most significant
// first, and pads the last with zeros.
func Load(dst []uint64, packed []byte) {
	i := 0
	for ; len(packed) >= 8; i, packed = i+1, packed[8:] {
		dst[i] = binary.BigEndian.Uint64(packed)
	}
	if len(packed) > 0 {
		var w uint64
		for _, b := range packed {
			w = w<<8 | uint64(b)
		}
		dst[i] = w << ((64 - 8*len(packed)) & 63)
	}
}

// Store fills dst, eight bits a byte and most significant first, with the bits
// from position pos on.
func Store(dst []byte, words []uint64, pos int) {
	if len(dst) < 8 {
		w := read(words, pos)
		for i := range dst {
			dst[i] = byte(w >> 56)
			w <<= 8
		}
		return
	}
	// The last store overlaps the one before it, in place of a loop over bytes.
	last := len(dst) - 8
	for i := 0; i < last; i += 8 {
		binary.BigEndian.PutUint64(dst[i:], read(words, pos+8*i))
	}
	binary.BigEndian.PutUint64(dst[last:], read(words, pos+8*last))
}

// LoadLong is [Load], faster for many words and slower for a few.
func LoadLong(dst []uint64, packed []byte) {
	be := binary.BigEndian
	i := 0
	for ; len(packed) >= 32; i, packed = i+4, packed[32:] {
		d := dst[i : i+4]
		d[0], d[1], d[2], d[3] = be.Uint64(packed), be.Uint64(packed[8:]), be.Uint64(packed[16:]), be.Uint64(packed[24:])
	}
	Load(dst[i:], packed)
}

// StoreLong is [Store], faster for many words if they start at pos.
func StoreLong(dst []byte, words []uint64, pos int) {
	be := binary.BigEndian
	for ; pos&63 == 0 && len(dst) > 32; dst, pos = dst[32:], pos+256 {
		w := words[pos>>6 : pos>>6+4]
		be.PutUint64(dst, w[0])
		be.PutUint64(dst[8:], w[1])
		be.PutUint64(dst[16:], w[2])
		be.PutUint64(dst[24:], w[3])
	}
	Store(dst, words, pos)
}

// read returns the 64 bits from position pos on.
func read(words []uint64, pos int) uint64 {
	i := pos >> 6
	return words[i]<<(pos&63) | words[i+1]>>1>>(^pos&63)
}

// write sets the 64 bits from position pos on, and clears the rest of the
// word in which they end.
func write(words []uint64, pos int, w uint64) {
	i := pos >> 6
	words[i] = words[i]&^(^uint64(0)>>(pos&63)) | w>>(pos&63)
	words[i+1] = w << 1 << (^pos & 63)
}

// top returns a word whose first n bits are set, for 0 <= n <= 64.
func top(n int) uint64 { return ^(^uint64(0) >> uint(n)) }
