// Clmulgen writes the encoder's assembly, asm_amd64.s in the root package.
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
	"flag"
	"fmt"
	"os"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	// Importing avo fills the default flag set with flags of its own.
	flags := flag.NewFlagSet("clmulgen", flag.ExitOnError)
	out := flags.String("out", "asm_amd64.s", "file to write")
	_ = flags.Parse(os.Args[1:]) // exits on an error
	text, err := generate()
	if err == nil {
		err = os.WriteFile(*out, text, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "clmulgen:", err)
		os.Exit(1)
	}
}

func generate() ([]byte, error) {
	c := build.NewContext()
	c.ConstraintExpr("amd64,!purego")
	solveWords(c)
	file, err := c.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "internal/code/clmulgen"}).Print(file)
}

func solveWords(c *build.Context) {
	const (
		lowByLow = operand.U8(0) // PCLMULQDQ's choice of halves
		word     = 8             // bytes
	)
	c.Function("solveWords")
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func(out, terms []uint64, inverse, unknown uint64)")

	c.Comment("Only the low half of each vector register carries a result.")
	out := c.Load(c.Param("out").Base(), c.GP64())
	left := c.Load(c.Param("out").Len(), c.GP64())
	terms := c.Load(c.Param("terms").Base(), c.GP64())
	termsEnd := c.Load(c.Param("terms").Len(), c.GP64())
	c.LEAQ(operand.Mem{Base: terms, Index: termsEnd, Scale: word}, termsEnd)
	inverse, unknown := c.XMM(), c.XMM()
	c.MOVQ(c.Load(c.Param("inverse"), c.GP64()), inverse)
	c.MOVQ(c.Load(c.Param("unknown"), c.GP64()), unknown)

	// Words are loaded one at a time: a wider load of words that were just
	// stored would stall store forwarding.
	load := func(m operand.Mem) reg.VecVirtual {
		v := c.XMM()
		c.MOVQ(m, v)
		return v
	}

	c.Label("word")
	c.Comment("Start the residual with the word itself, which is the term of delay 0.")
	current := load(operand.Mem{Base: out})
	residual, high, term := c.XMM(), c.XMM(), c.GP64()
	c.MOVO(current, residual)
	c.PXOR(high, high)
	c.MOVQ(terms, term)

	c.Label("term")
	c.Comment("Multiply the two words that this term delays into the current one.")
	offset := c.GP64()
	c.MOVQ(operand.Mem{Base: term}, offset)
	c.NEGQ(offset)
	multiplier := load(operand.Mem{Base: term, Disp: word})
	near := load(operand.Mem{Base: out, Index: offset, Scale: word})
	far := load(operand.Mem{Base: out, Index: offset, Scale: word, Disp: -word})
	c.PCLMULQDQ(lowByLow, multiplier, near)
	c.PCLMULQDQ(lowByLow, multiplier, far)
	c.PXOR(near, high)
	c.PXOR(far, residual)
	c.ADDQ(operand.U8(2*word), term)
	c.CMPQ(term, termsEnd)
	c.JB(operand.LabelRef("term"))

	c.Comment("Keep the failed checks that end on an unknown bit.")
	c.PSRLDQ(operand.U8(word), high)
	c.PXOR(high, residual)
	c.PAND(unknown, residual)

	c.Comment("Divide by the polynomial, and flip those bits.")
	c.PXOR(residual, current)
	c.PCLMULQDQ(lowByLow, inverse, residual)
	c.PSRLDQ(operand.U8(word), residual)
	c.PXOR(residual, current)
	c.MOVQ(current, operand.Mem{Base: out})

	c.Comment("Every bit of the later words is unknown.")
	c.PCMPEQL(unknown, unknown)
	c.ADDQ(operand.U8(word), out)
	c.DECQ(left)
	c.JNZ(operand.LabelRef("word"))
	c.RET()
}
