package frameops

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBitWriter(t *testing.T) {
	rng, w := rand.New(rand.NewPCG(2, 2)), NewBitWriter()
	for n := range 200 {
		words := []uint64{rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64()}[:(n+63)/64]
		want := map[bool][]byte{false: make([]byte, n), true: make([]byte, (n+7)/8)}
		for i := range n {
			want[false][i] = byte(words[i/64] >> (i % 64) & 1)
			want[true][i/8] |= want[false][i] << (7 - i%8)
		}
		for packed, bytes := range want {
			got := slices.Repeat([]byte{0xa5}, len(bytes))
			if w.Put(got, packed, n, words); !slices.Equal(got, bytes) {
				t.Fatalf("%d bits, packed %t: got %x, want %x", n, packed, got, bytes)
			}
		}
	}
}
