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
	*build.Context
	vectors                    []reg.VecVirtual
	out, left, terms, termsEnd reg.Register
}

func (a *amd64) comment(text string) { a.Comment(text) }

func (a *amd64) fresh() (vector, reg.VecVirtual) {
	a.vectors = append(a.vectors, a.XMM())
	return vector(len(a.vectors) - 1), a.vectors[len(a.vectors)-1]
}

// load takes one word: a wider load of words that were just stored would stall.
func (a *amd64) load(from operand.Op) vector {
	v, r := a.fresh()
	a.MOVQ(from, r)
	return v
}

func (a *amd64) begin() (inverse, unknown vector) {
	a.ConstraintExpr("amd64,!purego")
	a.Function("solveWords")
	a.Attributes(attr.NOSPLIT)
	a.SignatureExpr("func(out, terms []uint64, inverse, unknown uint64)")
	a.out, a.left = a.Load(a.Param("out").Base(), a.GP64()), a.Load(a.Param("out").Len(), a.GP64())
	a.terms, a.termsEnd = a.Load(a.Param("terms").Base(), a.GP64()), a.Load(a.Param("terms").Len(), a.GP64())
	a.LEAQ(operand.Mem{Base: a.terms, Index: a.termsEnd, Scale: wordBytes}, a.termsEnd)
	return a.load(a.Load(a.Param("inverse"), a.GP64())), a.load(a.Load(a.Param("unknown"), a.GP64()))
}

func (a *amd64) eachWord(body func(word vector), last func()) {
	a.Label("word")
	word := a.load(operand.Mem{Base: a.out})
	body(word)
	a.MOVQ(a.vectors[word], operand.Mem{Base: a.out})
	last()
	a.ADDQ(operand.U8(wordBytes), a.out)
	a.DECQ(a.left)
	a.JNZ(operand.LabelRef("word"))
	a.RET()
}

func (a *amd64) eachTerm(body func(multiplier, near, far vector)) {
	term, back := a.GP64(), a.GP64()
	a.MOVQ(a.terms, term)
	a.Label("term")
	a.MOVQ(operand.Mem{Base: term}, back)
	a.NEGQ(back)
	near := operand.Mem{Base: a.out, Index: back, Scale: wordBytes}
	body(a.load(operand.Mem{Base: term, Disp: wordBytes}), a.load(near), a.load(near.Offset(-wordBytes)))
	a.ADDQ(operand.U8(2*wordBytes), term)
	a.CMPQ(term, a.termsEnd)
	a.JB(operand.LabelRef("term"))
}

func (a *amd64) zero() vector {
	v, r := a.fresh()
	a.PXOR(r, r)
	return v
}

func (a *amd64) multiply(x, by vector) { a.PCLMULQDQ(operand.U8(0), a.vectors[by], a.vectors[x]) }
func (a *amd64) xor(x, y vector)       { a.PXOR(a.vectors[y], a.vectors[x]) }
func (a *amd64) and(x, y vector)       { a.PAND(a.vectors[y], a.vectors[x]) }
func (a *amd64) high(x vector)         { a.PSRLDQ(operand.U8(wordBytes), a.vectors[x]) }
func (a *amd64) ones(x vector)         { a.PCMPEQL(a.vectors[x], a.vectors[x]) }

func (a *amd64) source() ([]byte, error) {
	file, err := a.Result()
	if err == nil {
		err = pass.Compile.Execute(file)
	}
	if err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: generator}).Print(file)
}
