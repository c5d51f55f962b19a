package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// AVX512 returns the instruction set with 512-bit vectors. It uses the
// extensions F, DQ, BW, VL and VBMI.
func AVX512() *ISA {
	return &ISA{
		bytes: 64,
		registers: []reg.VecPhysical{
			reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
			reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15,
			reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
			reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
		},
		broadcast:  broadcastAVX512,
		lower:      lowerAVX512,
		signs:      signsAVX512,
		route:      routeAVX512,
		zeros:      zerosAVX512,
		packOrder:  []uint32{0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15},
		interleave: map[vec.Kind]int{vec.Float: 4, vec.Byte: 2},
	}
}

// Immediates. VPTERNLOG takes the truth table of a function of a, b and c.
const (
	ternA, ternB, ternC = 0xf0, 0xcc, 0xaa
	rangeMinAbs         = 0x0a // the smaller magnitude, with the sign cleared
	compareAtLeast      = 5
)

var (
	opMinAbsPS   = commutative(withImm(rangeMinAbs, (*ctx).VRANGEPS), adder, 2)
	opFractionPS = unary(withImm(roundDown, (*ctx).VREDUCEPS), adder, 6)
	opXor3       = ternary(ternA^ternB^ternC, []int{0, 1, 2}, []int{1, 0, 2}, []int{2, 0, 1}, []int{0, 2, 1})
	opXorMasked  = ternary(ternA^(ternB&ternC), []int{0, 1, 2}, []int{0, 2, 1})
	// opNegateWhere has the sources magnitude, sign and zero.
	opNegateWhere = &opcode{latency: 5, extra: 1, forms: []form{{
		order: []int{0, 1, 2}, tied: true, registers: true,
		emit: func(c *ctx, ops ...operand.Op) {
			c.VPMOVB2M(ops[1], reg.K1)
			c.VPSUBB(ops[2], ops[0], reg.K1, ops[2])
		},
	}}}
	// opBlendEqual has the sources if unequal, if equal, and the two to compare.
	opBlendEqual = &opcode{latency: 5, extra: 1, forms: []form{{
		order: []int{0, 1, 2, 3}, registers: true,
		emit: func(c *ctx, ops ...operand.Op) {
			c.VPCMPEQB(ops[0], ops[1], reg.K1)
			c.VPBLENDMB(ops[2], ops[3], reg.K1, ops[4])
		},
	}}}
)

func ternary(truth uint8, orders ...[]int) *opcode {
	op := &opcode{latency: 2}
	for _, order := range orders {
		op.forms = append(op.forms, form{order: order, tied: true, emit: withImm(truth, (*ctx).VPTERNLOGD)})
	}
	return op
}

func lowerAVX512(l *lowering, in vec.Instr, x []*value) *value {
	float := l.elem == vec.Float
	switch {
	case in.Op == vec.Xor && len(x) == 3:
		return l.do(opXor3, x...)
	case in.Op == vec.Magnitude && float:
		return l.do(opMinAbsPS, x...)
	case in.Op == vec.Fraction:
		return l.do(opFractionPS, x...)
	case in.Op == vec.WithSign && float:
		return l.do(opXorMasked, x[0], x[1], l.constant(dwords(signBit)))
	case in.Op == vec.WithSign:
		return l.do(opNegateWhere, x[0], x[1], l.constant(constant{}))
	case in.Op == vec.Pin:
		return l.do(opBlendEqual, x[1], x[0], l.do(opAbsB, x[0]), x[2])
	}
	return nil
}

func broadcastAVX512(c *ctx, from operand.Mem, to reg.VecPhysical) { c.VBROADCASTF32X4(from, to) }

func signsAVX512(c *ctx, elem vec.Kind, from reg.VecPhysical) {
	if elem == vec.Float {
		c.VPMOVD2M(from, reg.K1)
	} else {
		c.VPMOVB2M(from, reg.K1)
	}
	c.KMOVQ(reg.K1, reg.RAX)
}

func zerosAVX512(c *ctx, elem vec.Kind, from reg.VecPhysical) {
	if elem == vec.Float {
		c.VPTESTNMD(from, from, reg.K1)
	} else {
		c.VPTESTNMB(from, from, reg.K1)
	}
	c.KMOVQ(reg.K1, reg.RAX)
}

func routeAVX512(c *ctx, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	permute, compare := c.VPERMB, c.VPCMPB
	if elem == vec.Float {
		permute, compare = c.VPERMPS, c.VPCMPD
	}
	c.VMOVUPS(pattern, reg.Z15)
	if first {
		permute(window, reg.Z15, to)
		return
	}
	c.VXORPS(reg.X14, reg.X14, reg.X14)
	compare(operand.U8(compareAtLeast), reg.Z14, reg.Z15, reg.K1)
	permute(window, reg.Z15, reg.K1, to)
}
