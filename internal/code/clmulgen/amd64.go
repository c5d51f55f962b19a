package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

const wordBytes = 8

type amd64 struct {
	c                          *build.Context
	vectors                    []reg.VecVirtual
	out, left, terms, termsEnd reg.Register
}

func (a *amd64) comment(text string) { a.c.Comment(text) }

func (a *amd64) fresh() (vector, reg.VecVirtual) {
	a.vectors = append(a.vectors, a.c.XMM())
	return vector(len(a.vectors) - 1), a.vectors[len(a.vectors)-1]
}

// load takes one word: a wider load of words that were just stored would stall.
func (a *amd64) load(from operand.Op) vector {
	v, r := a.fresh()
	a.c.MOVQ(from, r)
	return v
}

func (a *amd64) begin() (inverse, unknown vector) {
	a.c.ConstraintExpr("amd64,!purego")
	a.c.Function("solveWords")
	a.c.Attributes(attr.NOSPLIT)
	a.c.SignatureExpr("func(out, terms []uint64, inverse, unknown uint64)")
	a.out, a.left = a.c.Load(a.c.Param("out").Base(), a.c.GP64()), a.c.Load(a.c.Param("out").Len(), a.c.GP64())
	a.terms, a.termsEnd = a.c.Load(a.c.Param("terms").Base(), a.c.GP64()), a.c.Load(a.c.Param("terms").Len(), a.c.GP64())
	a.c.LEAQ(operand.Mem{Base: a.terms, Index: a.termsEnd, Scale: wordBytes}, a.termsEnd)
	return a.load(a.c.Load(a.c.Param("inverse"), a.c.GP64())), a.load(a.c.Load(a.c.Param("unknown"), a.c.GP64()))
}

func (a *amd64) eachWord(body func(word vector), last func()) {
	a.c.Label("word")
	word := a.load(operand.Mem{Base: a.out})
	body(word)
	a.c.MOVQ(a.vectors[word], operand.Mem{Base: a.out})
	last()
	a.c.ADDQ(operand.U8(wordBytes), a.out)
	a.c.DECQ(a.left)
	a.c.JNZ(operand.LabelRef("word"))
	a.c.RET()
}

func (a *amd64) eachTerm(body func(multiplier, near, far vector)) {
	term, back := a.c.GP64(), a.c.GP64()
	a.c.MOVQ(a.terms, term)
	a.c.Label("term")
	a.c.MOVQ(operand.Mem{Base: term}, back)
	a.c.NEGQ(back)
	near := operand.Mem{Base: a.out, Index: back, Scale: wordBytes}
	body(a.load(operand.Mem{Base: term, Disp: wordBytes}), a.load(near), a.load(near.Offset(-wordBytes)))
	a.c.ADDQ(operand.U8(2*wordBytes), term)
	a.c.CMPQ(term, a.termsEnd)
	a.c.JB(operand.LabelRef("term"))
}

func (a *amd64) zero() vector {
	v, r := a.fresh()
	a.c.PXOR(r, r)
	return v
}

func (a *amd64) multiply(x, by vector) { a.c.PCLMULQDQ(operand.U8(0), a.vectors[by], a.vectors[x]) }
func (a *amd64) xor(x, y vector)       { a.c.PXOR(a.vectors[y], a.vectors[x]) }
func (a *amd64) and(x, y vector)       { a.c.PAND(a.vectors[y], a.vectors[x]) }
func (a *amd64) high(x vector)         { a.c.PSRLDQ(operand.U8(wordBytes), a.vectors[x]) }
func (a *amd64) ones(x vector)         { a.c.PCMPEQL(a.vectors[x], a.vectors[x]) }

func (a *amd64) source() ([]byte, error) {
	file, err := a.c.Result()
	if err == nil {
		err = pass.Compile.Execute(file)
	}
	if err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: generator}).Print(file)
}
