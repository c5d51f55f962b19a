package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// AVX512 returns the instruction set with 512-bit vectors. It uses the
// extensions F, DQ, BW and VL.
func AVX512() *ISA {
	return &ISA{
		bytes: 64,
		registers: []reg.VecPhysical{
			reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
			reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15,
			reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
			reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
		},
		lower:          lowerAVX512,
		signs:          signsAVX512,
		route:          routeAVX512,
		everyPart:      unary((*ctx).VBROADCASTI32X4, anyPort, 1),
		setMask:        func(c *ctx, from reg.VecPhysical) { c.VPMOVB2M(from, reg.K2) },
		interleave:     map[vec.Kind]int{vec.Float: 4, vec.Byte: 2},
		reciprocalBits: 14,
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
	opRcp14      = unary((*ctx).VRCP14PS, shuffler, 5)
	opAlignD     = ordered((*ctx).VALIGND, shuffler, 5)
	opXor3       = ternary(func(x, y, z uint8) uint8 { return x ^ y ^ z })
	opXorMasked  = ternary(func(x, y, z uint8) uint8 { return x ^ y&z })
	opAndOr      = ternary(func(x, y, z uint8) uint8 { return x&y | z })
	opSelect     = ternary(func(x, y, z uint8) uint8 { return x&y | z&^x })
	// opNegateWhere has the sources magnitude, sign and zero.
	opNegateWhere = &opcode{Ports: multiplier, Latency: 5, Extra: 1, Forms: []form{{
		Order: []int{0, 1, 2}, Tied: true,
		Emit: func(c *ctx, ops ...operand.Op) {
			c.VPMOVB2M(ops[1], reg.K1)
			c.VPSUBB(ops[2], ops[0], reg.K1, ops[2])
		},
	}}}
	// opAddMasked adds where the mask that setMask has taken is set.
	opAddMasked = &opcode{Ports: saturator, Latency: 2, Forms: []form{tied(func(c *ctx, ops ...operand.Op) {
		c.VPADDSB(ops[0], ops[1], reg.K2, ops[1])
	}, 0, 1)}}
	opEqualMask = map[vec.Kind]*opcode{
		vec.Float: equalMask((*ctx).VPCMPEQD, two((*ctx).VPMOVM2D)),
		vec.Byte:  equalMask((*ctx).VPCMPEQB, two((*ctx).VPMOVM2B)),
	}
	// opBlendEqual has the sources if unequal, if equal, and the two to compare.
	opBlendEqual = &opcode{Ports: multiplier, Latency: 5, Extra: 1, Forms: []form{{
		Order: []int{0, 1, 2, 3}, Memory: true,
		Emit: func(c *ctx, ops ...operand.Op) {
			c.VPCMPEQB(ops[0], ops[1], reg.K1)
			c.VPBLENDMB(ops[2], ops[3], reg.K1, ops[4])
		},
	}}}
)

// ternary returns the bitwise function f, with its sources in every order.
func ternary(f func(x, y, z uint8) uint8) *opcode {
	op := &opcode{Ports: anyPort, Latency: 2}
	for _, order := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		var x [3]uint8
		x[order[0]], x[order[1]], x[order[2]] = ternA, ternB, ternC
		op.Forms = append(op.Forms, tied(withImm(f(x[0], x[1], x[2]), (*ctx).VPTERNLOGD), order...))
	}
	return op
}

func equalMask(compare, expand emitter) *opcode {
	op := commutative(func(c *ctx, ops ...operand.Op) {
		compare(c, ops[0], ops[1], reg.K1)
		expand(c, reg.K1, ops[2])
	}, multiplier, 8)
	op.Extra = 1
	return op
}

func lowerAVX512(l *lowering, in vec.Instr, x []*value) *value {
	float := in.Kind == vec.Float
	switch {
	case in.Op == vec.Xor && len(x) == 3:
		return l.Do(opXor3, x...)
	case in.Op == vec.Equal:
		return l.Do(opEqualMask[in.Kind], x...)
	case in.Op == vec.Select:
		if mask := l.Arg(in, 0); mask.Op == vec.Equal && !float {
			return l.Do(opBlendEqual, x[2], x[1], l.ArgValue(mask, 0), l.ArgValue(mask, 1))
		}
		return l.Do(opSelect, x...)
	case in.Op == vec.Magnitude && float && l.Arg(in, 0).Op != vec.Load: // a caller's NaN must not pass
		return l.Do(opMinAbsPS, x...)
	case in.Op == vec.WithSign && float:
		return l.Do(opXorMasked, x[0], x[1], l.Dwords(signBit))
	case in.Op == vec.WithSign:
		return l.Do(opNegateWhere, x[0], x[1], l.Bytes(0))
	case in.Op == vec.Window:
		offset := in.Offset * in.Kind.Bytes()
		if offset%4 == 0 {
			return l.DoWith(opAlignD, offset/4, x[1], x[0])
		}
		return l.windowByParts(x[0], x[1], offset, func(part int) *value { return l.DoWith(opAlignD, part*partBytes/4, x[1], x[0]) })
	case in.Op == vec.AddSat && l.masked(in.Args[1]) != nil:
		return l.Do(opAddMasked, x[0], l.masked(in.Args[1]))
	case in.Op == vec.ShiftIn:
		return l.Do(opSelect, l.tops(in.Kind), x[1], l.Do(opHalveD, x[0]))
	case in.Op == vec.Or && l.Arg(in, 0).Op == vec.And:
		and := l.Arg(in, 0)
		return l.Do(opAndOr, l.ArgValue(and, 0), l.ArgValue(and, 1), x[1])
	case in.Op == vec.Reciprocal:
		return l.Do(opRcp14, x...)
	case in.Op == vec.Fraction:
		return l.Do(opFractionPS, x...)
	case in.Op == vec.Significand:
		return l.Do(opAndOr, x[0], l.Dwords(significandBits), l.Floats(1))
	}
	return nil
}

// masked returns x if a value is x & the routine's mask, and otherwise nil.
func (l *lowering) masked(v vec.Value) *value {
	if in := l.Block.Instrs[v]; in.Op == vec.And && l.Arg(in, 1).Var.Mask {
		return l.ArgValue(in, 0)
	}
	return nil
}

func signsAVX512(c *ctx, lane vec.Kind, from reg.VecPhysical) {
	if lane == vec.Float {
		c.VPMOVD2M(from, reg.K1)
	} else {
		c.VPMOVB2M(from, reg.K1)
	}
	c.KMOVQ(reg.K1, reg.RAX)
}

// routeAVX512 has a window of 16 bytes for int8, like AVX2.
func routeAVX512(c *ctx, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	if elem == vec.Float {
		permuteMasked(c, (*ctx).VPERMPS, (*ctx).VPCMPD, window, pattern, to, first)
		return
	}
	shuffleParts(c, (*ctx).VBROADCASTI32X4, reg.Z14, window, pattern, to, first)
}

// permuteMasked is a step of a route whose window is a whole vector.
func permuteMasked(c *ctx, permute, compare emitter, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	c.VMOVUPS(pattern, reg.Z15)
	if first {
		permute(c, window, reg.Z15, to)
		return
	}
	c.VXORPS(reg.X14, reg.X14, reg.X14)
	compare(c, operand.U8(compareAtLeast), reg.Z14, reg.Z15, reg.K1)
	permute(c, window, reg.Z15, reg.K1, to)
}
