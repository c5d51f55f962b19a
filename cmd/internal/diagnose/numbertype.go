// Package diagnose recognises the usual mistakes in a file of LLRs: another number type
// than was declared, and values that are too small, saturated or of the other sign.
package diagnose

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
	"slices"
)

// Type is a way to write numbers. Where --input-format has a value for it, that is its name.
type Type string

// The types that NumberType knows.
const (
	Text      Type = "text"
	Float64   Type = "f64"
	Float32   Type = "f32"
	Int16     Type = "i16"
	Int8      Type = "i8"
	BigEndian Type = "big-endian f32"
)

// NumberType returns what the start of some raw input looks like, if that is not its
// declared type, and otherwise "". Of any type that it does not know, it suspects only text.
func NumberType(head []byte, declared Type) Type {
	if isText(head) {
		return Text
	}
	if !slices.Contains([]Type{Float64, Float32, Int16, Int8}, declared) {
		return ""
	}
	// Integers of about a quarter of their range have the top byte of an ordinary float.
	seconds := slices.DeleteFunc(every(head, 1, 4), func(b byte) bool { return b == 0 })
	quarter := share(seconds, func(b byte) bool { return size(b) >= 48 && size(b) <= 80 }) > 0.8
	singles, doubles := floats32(head, binary.LittleEndian), floats64(head)
	wild := declared == Float32 && share(singles, isWild) > 0.3 || declared == Float64 && share(doubles, isWild) > 0.3
	lowHalves := share(every(singles, 0, 2), isOrdinary)
	// The low half of a float32 that was widened may be the same ordinary float throughout.
	widened := declared == Float64 && share(doubles, func(x float64) bool { return float64(float32(x)) == x }) == 1
	var found Type
	switch {
	case declared == Float64 && !wild && share(doubles, isOrdinary)*float64(len(doubles)) < 3.5:
		// The halves of so few values may be ordinary floats by chance.
	case !quarter && mostlyOrdinary(doubles) && lowHalves <= 0.4:
		found = Float64
	case !quarter && !widened && mostlyOrdinary(singles) && lowHalves > 0.6:
		found = Float32
	case wild && mostlyOrdinary(floats32(head, binary.BigEndian)):
		found = BigEndian
	case (wild || declared == Int8) && isInt16(head):
		found = Int16
	case (wild || declared == Int16) && isInt8(head):
		found = Int8
	}
	if found == declared {
		return ""
	}
	return found
}

var notNumbers = regexp.MustCompile(`(?im)^# [ -~]*|inf(inity)?|nan`)

func isText(head []byte) bool {
	numbers := notNumbers.ReplaceAll(bytes.TrimPrefix(head, []byte("\ufeff")), nil)
	numbers = bytes.TrimRight(numbers, "infatyINFATY") // the head may end within a word
	return len(numbers) >= 12 && len(bytes.Trim(numbers, "0123456789+-.eE,;[]\" \t\r\n")) == 0 &&
		bytes.ContainsAny(numbers, "0123456789") && bytes.ContainsAny(numbers, ", \t\n")
}

// isInt16 looks for high bytes that only extend a sign, or that are small beside low bytes
// which take every value.
func isInt16(head []byte) bool {
	low, high := every(head, 0, 2), every(head, 1, 2)
	if len(high) >= 6 && slices.Contains(high, 0xff) && meanSize(low) >= 2 && share(high, func(b byte) bool { return b == 0 || b == 0xff }) == 1 {
		return true
	}
	return len(high) >= 64 && math.Abs(meanSize(low)-64) < 10 && meanSize(high) < 12 && meanSize(high) > 0
}

// isInt8 looks for small bytes that are alike in even and odd places. A noiseless signal
// in int16 may have those too, but has only a few values.
func isInt8(head []byte) bool {
	var heard []byte
	pairs := map[uint16]bool{}
	for ; len(head) >= 2; head = head[2:] {
		if pair := binary.LittleEndian.Uint16(head); pair != 0 {
			pairs[pair], heard = true, append(heard, head[:2]...)
		}
	}
	low, high := meanSize(every(heard, 0, 2)), meanSize(every(heard, 1, 2))
	return len(heard) >= 64 && len(pairs) > 3 && low < 40 && high >= 2 && low < 1.5*high && high < 1.5*low
}

func floats32(head []byte, order binary.ByteOrder) (values []float64) {
	for ; len(head) >= 4; head = head[4:] {
		values = append(values, float64(math.Float32frombits(order.Uint32(head))))
	}
	return values
}

func floats64(head []byte) (values []float64) {
	for ; len(head) >= 8; head = head[8:] {
		values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(head)))
	}
	return values
}

func isOrdinary(x float64) bool { return math.Abs(x) >= 1e-4 && math.Abs(x) <= 1e4 }

// isWild spares what people write for erased and certain bits.
func isWild(x float64) bool {
	a := math.Abs(x)
	return math.IsNaN(x) || a != 0 && a < 1e-20 || a > 1e31 && !math.IsInf(x, 0) && a != math.MaxFloat32 && a != math.MaxFloat64
}

func mostlyOrdinary(values []float64) bool {
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x == 0 || math.IsInf(x, 0) })
	return len(values) >= 4 && share(values, isOrdinary) >= 0.9
}

func every[T byte | float64](values []T, first, step int) (some []T) {
	for i := first; i < len(values); i += step {
		some = append(some, values[i])
	}
	return some
}

// share is 0 of no values.
func share[T byte | float64](values []T, has func(T) bool) float64 {
	count := 0
	for _, v := range values {
		if has(v) {
			count++
		}
	}
	return float64(count) / float64(max(len(values), 1))
}

func size(b byte) float64 { return math.Abs(float64(int8(b))) }

func meanSize(values []byte) (mean float64) {
	for _, b := range values {
		mean += size(b) / float64(len(values))
	}
	return mean
}
