package gf2

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func bit(words []uint64, i int) byte { return byte(words[i/64] >> (63 - i%64) & 1) }

func TestConversionsAtEveryLengthAndOffset(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	words := make([]uint64, 8)
	for n := 1; n <= 200; n++ {
		for pos := range 65 {
			for i := range words {
				words[i] = rng.Uint64()
			}
			want := make([]byte, n)
			for i := range want {
				want[i] = bit(words, pos+i)
			}
			bits, packed := make([]byte, n), make([]byte, (n+7)/8)
			Unpack(bits, words, pos)
			Store(packed, words, pos)
			if !bytes.Equal(bits, want) {
				t.Fatalf("Unpack of %d bits at %d is %v, want %v", n, pos, bits, want)
			}
			fromBits, fromBytes := make([]uint64, (n+63)/64), make([]uint64, (n+63)/64)
			if !Pack(fromBits, bits) {
				t.Fatalf("Pack refused %v", bits)
			}
			Load(fromBytes, packed)
			for i, b := range want {
				if bit(fromBits, i) != b || bit(fromBytes, i) != b {
					t.Fatalf("bit %d of %d from %d changed in Pack, or in Store and Load", i, n, pos)
				}
			}
		}
	}
}

func TestCopy(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	src, old := make([]uint64, 7), make([]uint64, 7)
	for range 5000 {
		for i := range src {
			src[i], old[i] = rng.Uint64(), rng.Uint64()
		}
		to, from, n := rng.IntN(130), rng.IntN(130), 1+rng.IntN(250)
		dst := slices.Clone(old)
		Copy(dst, to, src[:Words(from+n)+1], from, n)
		for i := range 64 * len(dst) {
			want := bit(old, i)
			if to <= i && i < to+n {
				want = bit(src, from+i-to)
			}
			if bit(dst, i) != want {
				t.Fatalf("a copy of %d bits from %d to %d has bit %d wrong", n, from, to, i)
			}
		}
	}
}

// With taps 0, 1 and 3, g is 1 + y^2 + y^3, and 1/g repeats 1011100.
func TestMultipliers(t *testing.T) {
	terms, inverse := NewRecurrence([]int{0, 1, 3}).Multipliers()
	if len(terms) != 2 || terms[0] != 0 || terms[1] != 0b011<<61 {
		t.Errorf("terms are %#x", terms)
	}
	for d := 1; d < 64; d++ {
		if got, want := byte(inverse>>(64-d)&1), "1011100"[d%7]-'0'; got != want {
			t.Errorf("1/g has %d at delay %d, want %d", got, d, want)
		}
	}
}
