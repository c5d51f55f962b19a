// Clmulgen writes the encoder's assembly, asm_amd64.s and asm_arm64.s. It runs in the
// root package.
//
// The words of a codeword hold its bits most significant first, so a delay of
// d bits is a shift to the right. A carry-less product with a multiplier from
// gf2.Recurrence applies up to 64 delays at once: its high half stays in the
// word's place, and its low half falls into the next word. For each word w[m]:
//
//	residual = w[m]
//	for each term (back, g):
//		residual ^= high(w[m-back] * g) ^ low(w[m-back-1] * g)
//	residual &= unknown
//	w[m] ^= residual ^ high(residual * inverse)
//
// The residual has a one for each failed check that ends in the word, and the
// last line divides it by the polynomial, which gives the bits to flip. So it
// does not matter what the unknown bits held before.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
)

const generator = "internal/code/clmulgen"

// vector is a register of 128 bits. Only its low half carries a result.
type vector int

// target is an instruction set. Its operations change their first argument.
type target interface {
	begin() (inverse, unknown vector)
	// eachWord stores the word after body, and then runs last.
	eachWord(body func(word vector), last func())
	// eachTerm gives a term's multiplier, and the two words that it delays into the current one.
	eachTerm(body func(multiplier, near, far vector))
	comment(text string)
	zero() vector
	// multiply leaves the carry-less product of the low halves.
	multiply(x, by vector)
	xor(x, y vector)
	and(x, y vector)
	// high moves the high half down.
	high(x vector)
	ones(x vector)
	source() ([]byte, error)
}

func main() {
	for name, t := range map[string]target{"asm_amd64.s": &amd64{c: build.NewContext()}, "asm_arm64.s": &arm64{}} {
		solveWords(t)
		text, err := t.source()
		if err == nil {
			err = os.WriteFile(name, text, 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func solveWords(t target) {
	inverse, unknown := t.begin()
	t.eachWord(func(word vector) {
		t.comment("Start the residual with the word itself, which is the term of delay 0.")
		residual, high := t.zero(), t.zero()
		t.xor(residual, word)
		t.eachTerm(func(multiplier, near, far vector) {
			t.multiply(near, multiplier)
			t.multiply(far, multiplier)
			t.xor(high, near)
			t.xor(residual, far)
		})
		t.comment("Keep the failed checks that end on an unknown bit.")
		t.high(high)
		t.xor(residual, high)
		t.and(residual, unknown)
		t.comment("Divide by the polynomial, and flip those bits.")
		t.xor(word, residual)
		t.multiply(residual, inverse)
		t.high(residual)
		t.xor(word, residual)
	}, func() {
		t.comment("Every bit of the later words is unknown.")
		t.ones(unknown)
	})
}
