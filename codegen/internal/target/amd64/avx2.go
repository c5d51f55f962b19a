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
		lower:          lowerAVX2,
		signs:          signsAVX2,
		route:          routeAVX2,
		everyPart:      unary(two((*ctx).VBROADCASTI128), anyPort, 1),
		interleave:     map[vec.Kind]int{vec.Float: 2, vec.Byte: 2},
		reciprocalBits: 11,
	}
}

// Immediates.
const (
	roundDown    = 0x09 // and raise no precision exception
	middleHalves = 0x21
	upperHalf    = 0xf0
	upperPairs   = 0xcc
)

var (
	opSignB   = ordered(three((*ctx).VPSIGNB), saturator, 2)
	opFloorPS = unary(withImm(roundDown, three((*ctx).VROUNDPS)), adder, 3)
	opRcp     = unary(two((*ctx).VRCPPS), shuffler, 5)
	opMiddle  = ordered(withImm(middleHalves, four((*ctx).VPERM2I128)), shuffler, 3)
	opEqual   = map[vec.Kind]*opcode{
		vec.Float: commutative((*ctx).VPCMPEQD, anyPort, 2),
		vec.Byte:  commutative((*ctx).VPCMPEQB, anyPort, 2),
	}
	opBlend = map[vec.Kind]*opcode{vec.Float: blend(four((*ctx).VBLENDVPS)), vec.Byte: blend(four((*ctx).VPBLENDVB))}
	// Where no lane moves, a blend spares the shufflers.
	opOuterParts = ordered(withImm(upperHalf, four((*ctx).VBLENDPS)), anyPort, 2)
	opOuterPairs = ordered(withImm(upperPairs, four((*ctx).VBLENDPS)), anyPort, 2)
)

// blend has the sources of vec.Select.
func blend(e emitter) *opcode {
	return &opcode{Ports: multiplier, Latency: 2, Forms: []form{{Order: []int{2, 1, 0}, Emit: e}}}
}

func lowerAVX2(l *lowering, in vec.Instr, x []*value) *value {
	switch in.Op {
	case vec.Equal:
		return l.Do(opEqual[in.Kind], x...)
	case vec.Select:
		return l.Do(opBlend[in.Kind], x...)
	case vec.WithSign:
		if in.Kind == vec.Float {
			return l.Do(opXor, x[0], l.Do(opAnd, x[1], l.Dwords(signBit)))
		}
		return l.Do(opSignB, x[0], l.Do(opOr, x[1], l.Bytes(1))) // a sign of 0 would give 0
	case vec.Window:
		return l.windowByParts(x[0], x[1], in.Offset*in.Kind.Bytes(), func(int) *value { return l.Do(opMiddle, x...) })
	case vec.Shuffle:
		if string(in.Table) == "\x00\x01\x02\x03" {
			return l.Do(opOuterPairs, x...)
		}
	case vec.Parts:
		if in.Table[0] == 0 && in.Table[1] == 3 {
			return l.Do(opOuterParts, x...)
		}
		return l.Do(ordered(withImm(in.Table[0]|in.Table[1]<<4, four((*ctx).VPERM2F128)), shuffler, 3), x...)
	case vec.Reciprocal:
		return l.Do(opRcp, x...)
	case vec.Fraction:
		return l.Do(opSubPS, x[0], l.Do(opFloorPS, x[0]))
	case vec.Significand:
		return l.Do(opOr, l.Do(opAnd, x[0], l.Dwords(significandBits)), l.Floats(1))
	}
	return nil
}

func signsAVX2(c *ctx, lane vec.Kind, from reg.VecPhysical) {
	if lane == vec.Float {
		c.VMOVMSKPS(from, reg.EAX)
	} else {
		c.VPMOVMSKB(from, reg.EAX)
	}
}

// routeAVX2 has a window of 16 bytes for int8, since VPSHUFB reaches no further.
func routeAVX2(c *ctx, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	if elem == vec.Byte {
		shuffleParts(c, two((*ctx).VBROADCASTI128), reg.Y14, window, pattern, to, first)
		return
	}
	c.VMOVUPS(pattern, reg.Y15)
	if first {
		c.VPERMPS(window, reg.Y15, to)
		return
	}
	c.VPERMPS(window, reg.Y15, reg.Y14)
	c.VBLENDVPS(reg.Y15, to, reg.Y14, to)
}
