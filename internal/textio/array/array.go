// Package array reads the numbers of binary arrays, and the header of NumPy's .npy files.
package array

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Kind is a family of number types, by NumPy's letter for it.
type Kind byte

// The kinds. Bytes and Unicode are strings, whose elements are no numbers.
const (
	Bool     Kind = 'b'
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Float    Kind = 'f'
	Bytes    Kind = 'S'
	Unicode  Kind = 'U'
)

// Type is how an element is stored.
type Type struct {
	Kind      Kind
	Size      int // bytes
	BigEndian bool
}

// IsNumber reports whether [Type.At] can read the type.
func (t Type) IsNumber() bool {
	switch t.Kind {
	case Bool:
		return t.Size == 1
	case Signed, Unsigned:
		return t.Size == 1 || t.Size == 2 || t.Size == 4 || t.Size == 8
	case Float:
		return t.Size == 2 || t.Size == 4 || t.Size == 8
	}
	return false
}

// At returns element i of raw. Integers beyond 2^53 are rounded.
func (t Type) At(raw []byte, i int) float64 {
	var word uint64
	switch raw = raw[i*t.Size:]; t.Size {
	case 1:
		word = uint64(raw[0])
	case 2:
		word = uint64(binary.LittleEndian.Uint16(raw))
	case 4:
		word = uint64(binary.LittleEndian.Uint32(raw))
	default:
		word = binary.LittleEndian.Uint64(raw)
	}
	spare := 64 - 8*t.Size
	if t.BigEndian {
		word = bits.ReverseBytes64(word) >> spare
	}
	switch {
	case t.Kind == Signed:
		return float64(int64(word<<spare) >> spare)
	case t.Kind != Float:
		return float64(word)
	case t.Size == 2:
		return half(uint16(word))
	case t.Size == 4:
		return float64(math.Float32frombits(uint32(word)))
	}
	return math.Float64frombits(word)
}

// half converts IEEE 754 binary16.
func half(word uint16) float64 {
	sign, exponent, fraction := 1-2*float64(word>>15), int(word>>10&31), float64(word&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
