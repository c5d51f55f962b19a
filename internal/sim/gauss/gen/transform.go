package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

func (e *emitter) transform() {
	e.Function("transform" + e.name)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr("func(samples []float32, words []uint32, bits []byte, mean, scale float32)")
	samples := e.Load(e.Param("samples").Base(), e.GP64())
	left := e.Load(e.Param("samples").Len(), e.GP64())
	words := e.Load(e.Param("words").Base(), e.GP64())
	bits := e.Load(e.Param("bits").Base(), e.GP64())
	mean, scale := e.vector(), e.vector()
	e.VBROADCASTSS(e.parameter("mean"), mean)
	e.VBROADCASTSS(e.parameter("scale"), scale)

	e.loops(left, func(n int) {
		load := func(which int) value { return e.unary(e.VMOVUPS, e.half(words, which)) }
		r := e.apply(e.VMULPS, e.radius(load(0), load(1)), e.shared(scale))
		sin, cos := e.sinCos(load(1))
		for which, rotate := range []func(...operand.Op){e.VSUBPS, e.VADDPS} {
			e.Comment("Scale, give the noise its sign, and add the symbol.")
			x := e.apply(e.VMULPS, e.apply(rotate, cos, sin), r)
			x = e.apply(e.VXORPS, x, e.apply(e.VPSLLD, load(which), e.immediate(31)))
			e.store(e.half(samples, which), e.apply(e.VADDPS, x, e.symbols(bits, which, mean)))
		}
		e.ADDQ(operand.I32(word*n), samples)
		e.ADDQ(operand.I32(word*n), words)
		e.ADDQ(operand.I32(n/8), bits)
	})
}

// radius returns sqrt(-ln u).
func (e *emitter) radius(a, b value) value {
	e.Comment("Join the 41 bits of the uniform.")
	coarse := e.unary(e.VCVTDQ2PS, e.apply(e.VPSRLD, a, e.immediate(1)))
	fine := e.unary(e.VCVTDQ2PS, update(e.andXor, b, e.integer(formula.FineMask&^1), e.integer(1)))
	u := e.apply(e.VADDPS, coarse, e.apply(e.VMULPS, fine, e.float(formula.FineUnit)))

	e.Comment("Split it into a power of two and 1+f, and take the root of minus its logarithm.")
	reduced := e.apply(e.VPSUBD, u, e.integer(formula.LogOrigin))
	exponent := e.unary(e.VCVTDQ2PS, e.apply(e.VPSRAD, reduced, e.immediate(23)))
	f := e.apply(e.VANDPS, reduced, e.integer(formula.Mantissa))
	f = e.apply(e.VSUBPS, e.apply(e.VPADDD, f, e.integer(formula.RootHalf)), e.float(1))
	whole := e.apply(e.VMULPS, exponent, e.float(-math.Ln2))
	return e.unary(e.VSQRTPS, e.apply(e.VADDPS, e.apply(e.VMULPS, e.horner(formula.Log[:], f), f), whole))
}

func (e *emitter) sinCos(b value) (sin, cos value) {
	e.Comment("Take the sine and cosine of an angle between -pi/4 and pi/4.")
	t := e.unary(e.VCVTDQ2PS, update(e.andXor, b, e.integer(^uint32(formula.FineMask)), e.integer(formula.HalfStep)))
	t = e.apply(e.VMULPS, t, e.float(formula.AngleUnit))
	square := e.apply(e.VMULPS, t, t)
	return e.apply(e.VMULPS, e.horner(formula.Sin[:], square), t), e.horner(formula.Cos[:], square)
}

func (e *emitter) horner(coefficients []float32, x value) value {
	sum := e.float(coefficients[0])
	for _, c := range coefficients[1:] {
		sum = e.apply(e.VADDPS, e.apply(e.VMULPS, sum, x), e.float(c))
	}
	return sum
}

// symbols returns mean with the signs of the bits in one half of each group.
func (e *emitter) symbols(bits reg.Register, which int, mean operand.Op) value {
	signs := e.each(func(i int, dst operand.Op) {
		group, first := e.strands[i]/formula.Group, e.strands[i]%formula.Group+which*formula.Pairs
		shifts := make([]uint32, e.lanes)
		for lane := range shifts {
			shifts[lane] = uint32(31 - ((first + lane) ^ 7)) // the bits of a byte run backwards
		}
		e.VPBROADCASTD(operand.Mem{Base: bits, Disp: word * group}, dst)
		e.VPSLLVD(e.table.at(shifts...), dst, dst)
	})
	return update(e.andXor, signs, e.integer(1<<31), e.shared(mean))
}
