package nr

import (
	"fmt"
	"slices"
)

func bytesFor(bits int) int { return (bits + 7) / 8 }

// checkLength tests a caller's buffer of bits.
func checkLength(what string, buffer []byte, bits int, packed bool) error {
	switch {
	case packed && len(buffer) != bytesFor(bits):
		return fmt.Errorf("%s has %d bytes, want %d for %d packed bits", what, len(buffer), bytesFor(bits), bits)
	case !packed && len(buffer) != bits:
		return fmt.Errorf("%s has %d bytes, want %d, a byte a bit", what, len(buffer), bits)
	}
	return nil
}

// resize keeps the memory of s if that is enough, and nothing of its content.
func resize[E byte | uint64 | float32 | softBlock](s []E, n int) []E {
	return slices.Grow(s[:0], n)[:n]
}

// copyBits copies n packed bits between two positions. It keeps the bits before them, and
// clears the rest of their last byte.
func copyBits(dst []byte, to int, src []byte, from, n int) {
	if to%8 == 0 && from%8 == 0 {
		copy(dst[to/8:], src[from/8:][:bytesFor(n)])
	} else {
		// The sizes of TS 38.214 never come here.
		for i := range n {
			d, s := to+i, from+i
			dst[d/8] = dst[d/8]&^(0x80>>(d%8)) | src[s/8]<<(s%8)&0x80>>(d%8)
		}
	}
	if end := to + n; end%8 != 0 {
		dst[end/8] &^= 0xff >> (end % 8)
	}
}
