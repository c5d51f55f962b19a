package gf2

import "encoding/binary"

// Interleave sets dst[j*width+i] to bit j of row i, where bits holds width rows, a byte a bit.
func Interleave(dst, bits []byte, width int) {
	le, columns, j := binary.LittleEndian, len(bits)/width, 0
	// A store has eight bits, of which the next one overwrites those beyond the width.
	for ; width <= 8 && (j+7)*width+8 <= len(dst); j += 8 {
		var eight uint64
		for at := j; at < len(bits); at += columns {
			eight = eight<<1 | le.Uint64(bits[at:])
		}
		eight <<= 8 - width
		for at := j * width; at < (j+8)*width; at, eight = at+width, eight>>8 {
			le.PutUint64(dst[at:], spread[byte(eight)])
		}
	}
	for i := range width {
		for at, bit := range bits[i*columns:][j:columns] {
			dst[(j+at)*width+i] = bit
		}
	}
}
