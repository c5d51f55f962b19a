//go:build linux || darwin

package ldpc

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"syscall"
	"testing"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
)

// guardedPage returns a page of words between two pages that fault.
func guardedPage(t *testing.T) []uint64 {
	size := os.Getpagesize()
	mem := must(syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE))
	t.Cleanup(func() {
		if err := syscall.Munmap(mem); err != nil {
			t.Error(err)
		}
	})
	if err := syscall.Mprotect(mem[size:2*size], syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*uint64)(unsafe.Pointer(&mem[size])), size/8)
}

// The window has only the margins that the recurrence asks for, and touches
// each guard in turn.
func TestCLMULStaysInsideWindow(t *testing.T) {
	if !hasCLMUL {
		t.Skip("this CPU or build has no carry-less multiplication")
	}
	rng := rand.New(rand.NewPCG(2, 1))
	page := guardedPage(t)
	for k := 2; k <= 200; k++ {
		r := gf2.NewRecurrence(randomPolynomial(rng, k, 7).Taps())
		have := origin + k
		for _, want := range []int{have + 1, have | 63 + 1, have + 1 + rng.IntN(5000)} {
			size := (want + 63) / 64
			for _, window := range [][]uint64{page[:size], page[len(page)-size:]} {
				for i := range window {
					window[i] = rng.Uint64()
				}
				twin := append(slices.Clone(window), 0)
				r.Extend(twin, have, want)
				extendCLMUL(r, window, have, want)
				if !slices.Equal(window, twin[:size]) {
					t.Fatalf("k=%d, %d bits: assembly and portable code differ", k, want-origin)
				}
			}
		}
	}
}

func TestBlocksStayInsideBuffers(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, c := range blockCodes(rng) {
		e, message := NewEncoder(c), randomBits(rng, c.K())
		for _, atEnd := range []bool{false, true} {
			check := func(method func(*Encoder, []byte, []byte) error, size int, message []byte) {
				got, want, guarded := guard.Bytes(t, size, atEnd), make([]byte, size), guard.Bytes(t, len(message), atEnd)
				copy(guarded, message)
				if err := errors.Join(method(e, got, guarded), method(newEncoder(c, nil), want, message)); err != nil || !bytes.Equal(got, want) {
					t.Fatalf("%s: wrong output of %d bytes, with error %v", c.Name(), size, err)
				}
			}
			check((*Encoder).Encode, c.Transmitted(), message)
			check((*Encoder).Codeword, c.N(), message)
			check((*Encoder).EncodePacked, packedLen(c.Transmitted()), packBits(message))
		}
	}
}
