package c

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Masks are floats too, so a constant may be any pattern.
func TestFloatConstantsKeepTheirBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	patterns := []uint32{0, 1, 1 << 31, 1<<23 - 1, 1 << 23, 127 << 23, 255 << 23, 511 << 23, math.MaxInt32, math.MaxUint32}
	for range 1000 {
		patterns = append(patterns, rng.Uint32())
	}
	literal := regexp.MustCompile(`^f32_(?:all\((-?\d+[.e][-+e\d]*)f\)|pattern\((0x[\da-f]+)\))$`)
	for _, bits := range patterns {
		b := (&Backend{VectorBytes: 16}).Target(vec.Byte).Block()
		text := operand(b, b.Pattern(vec.Float, bits))
		m := literal.FindStringSubmatch(text)
		if m == nil {
			t.Fatalf("%#x is written as %s", bits, text)
		}
		got, err := strconv.ParseUint(m[2], 0, 32)
		if m[1] != "" {
			var x float64
			x, err = strconv.ParseFloat(m[1], 32)
			got = uint64(math.Float32bits(float32(x)))
		}
		if err != nil || got != uint64(bits) {
			t.Fatalf("%#x is written as %s", bits, text)
		}
	}
}
