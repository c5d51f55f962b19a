package frame

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// inBytes returns the first n bits of some words, one and eight to a byte.
func inBytes(words []uint64, n int) (single, packed []byte) {
	single, packed = make([]byte, n), make([]byte, (n+7)/8)
	for i := range n {
		single[i] = byte(words[i/64] >> (i % 64) & 1)
		packed[i/8] |= single[i] << (7 - i%8)
	}
	return single, packed
}

func TestPackAndUnpackAtEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := range 193 {
		words := []uint64{rng.Uint64(), rng.Uint64(), rng.Uint64()}[:(n+63)/64]
		single, packed := inBytes(words, n)
		cases := map[*vec.Routine][]byte{Pack(): packed, Unpack(): single}
		if 0 < n && n <= 64 { // as a whole-frame routine does it
			cases[&vec.Routine{Name: "one word", Body: concat(nextWord(), pack(vec.N(0), n))}] = packed
		}
		for r, want := range cases {
			c := vectest.Call{Words: words, Params: []uint32{layout.ConvertCount: uint32(n)}, Output: slices.Repeat([]byte{0xa5}, len(want))}
			if vectest.Run(r, vec.Target{}, &c); !slices.Equal(c.Output, want) {
				t.Fatalf("%s of %d bits: got %x, want %x", r.Name, n, c.Output, want)
			}
		}
	}
}
