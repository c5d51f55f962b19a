package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// AVX2 returns the instruction set with 256-bit vectors and FMA.
func AVX2() *ISA {
	return &ISA{
		bytes: 32,
		registers: []reg.VecPhysical{
			reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
			reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15,
		},
		lower:      lowerAVX2,
		signs:      signsAVX2,
		route:      routeAVX2,
		zeros:      zerosAVX2,
		packOrder:  []uint32{0, 4, 1, 5, 2, 6, 3, 7},
		interleave: map[vec.Kind]int{vec.Float: 4, vec.Byte: 1},
	}
}

const roundDown = 0x09 // and raise no precision exception

var (
	opMinSD   = commutative((*ctx).VPMINSD, anyPort, 2)
	opAnd     = commutative((*ctx).VANDPS, anyPort, 2)
	opSignB   = ordered(three((*ctx).VPSIGNB), anyPort, 2)
	opEqualB  = commutative((*ctx).VPCMPEQB, anyPort, 2)
	opFloorPS = unary(withImm(roundDown, three((*ctx).VROUNDPS)), adder, 3)
	opBlendB  = &opcode{unit: shuffler, latency: 2, forms: []form{{
		order: []int{0, 1, 2}, registers: true,
		emit: func(c *ctx, ops ...operand.Op) { c.VPBLENDVB(ops[0], ops[1], ops[2], ops[3]) },
	}}}
)

func lowerAVX2(l *lowering, in vec.Instr, x []*value) *value {
	float := l.elem == vec.Float
	switch {
	case in.Op == vec.Magnitude && float:
		// Bit patterns order as the numbers do, and integer minima use any port.
		return l.do(opMinSD, l.do(opAnd, x[0], l.constant(dwords(signBit-1))), x[1])
	case in.Op == vec.Fraction:
		return l.do(opSubPS, x[0], l.do(opFloorPS, x[0]))
	case in.Op == vec.WithSign && float:
		return l.do(opXor, x[0], l.do(opAnd, x[1], l.constant(dwords(signBit))))
	case in.Op == vec.WithSign:
		// VPSIGNB gives 0 for a sign of 0.
		return l.do(opSignB, x[0], l.do(opOr, x[1], l.constant(bytes8(1))))
	case in.Op == vec.Pin:
		return l.do(opBlendB, x[1], x[0], l.do(opEqualB, l.do(opAbsB, x[0]), x[2]))
	}
	return nil
}

func signsAVX2(c *ctx, elem vec.Kind, from reg.VecPhysical) {
	if elem == vec.Float {
		c.VMOVMSKPS(from, reg.EAX)
	} else {
		c.VPMOVMSKB(from, reg.EAX)
	}
}

func zerosAVX2(c *ctx, elem vec.Kind, from reg.VecPhysical) {
	c.VXORPS(reg.X15, reg.X15, reg.X15)
	if elem == vec.Float {
		c.VPCMPEQD(from, reg.Y15, reg.Y15)
	} else {
		c.VPCMPEQB(from, reg.Y15, reg.Y15)
	}
	signsAVX2(c, elem, reg.Y15)
}

// routeAVX2 has a window of 16 bytes for int8, since VPSHUFB reaches no further.
func routeAVX2(c *ctx, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	picked := reg.Y14
	if first {
		picked = to
	}
	if elem == vec.Float {
		c.VMOVUPS(pattern, reg.Y15)
		c.VPERMPS(window, reg.Y15, picked)
		if !first {
			c.VBLENDVPS(reg.Y15, to, picked, to)
		}
		return
	}
	c.VBROADCASTI128(window, picked)
	c.VPSHUFB(pattern, picked, picked)
	if !first {
		c.VPOR(picked, to, to)
	}
}
