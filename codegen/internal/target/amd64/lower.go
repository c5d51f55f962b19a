package amd64

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// The instructions that both instruction sets spell alike.
var (
	opAnd     = commutative((*ctx).VANDPS, anyPort, 2)
	opOr      = commutative((*ctx).VORPS, anyPort, 2)
	opXor     = commutative((*ctx).VXORPS, anyPort, 2)
	opAddD    = commutative((*ctx).VPADDD, anyPort, 2)
	opMinSD   = commutative((*ctx).VPMINSD, anyPort, 2)
	opMinUD   = commutative((*ctx).VPMINUD, anyPort, 2)
	opMaxUD   = commutative((*ctx).VPMAXUD, anyPort, 2)
	opSubPS   = ordered((*ctx).VSUBPS, adder, 2)
	opToFloat = unary((*ctx).VCVTDQ2PS, adder, 3)
	opToInt   = unary((*ctx).VCVTPS2DQ, adder, 3)
	opAbsB    = unary((*ctx).VPABSB, saturator, 2)
	opAddB    = commutative((*ctx).VPADDB, anyPort, 2)
	opSubB    = ordered((*ctx).VPSUBB, anyPort, 2)
	opAddSB   = commutative((*ctx).VPADDSB, saturator, 2)
	opSubUSB  = ordered((*ctx).VPSUBUSB, saturator, 2)
	opAndNot  = ordered((*ctx).VANDNPS, anyPort, 2)
	opMinUB   = commutative((*ctx).VPMINUB, anyPort, 2)
	opMaxSB   = commutative((*ctx).VPMAXSB, anyPort, 2)
	opAddW    = commutative((*ctx).VPADDW, anyPort, 2)
	opShuffle = ordered((*ctx).VPSHUFB, shuffler, 2)
	opAlignB  = ordered((*ctx).VPALIGNR, shuffler, 2)
	opPermD   = ordered((*ctx).VPERMD, shuffler, 5)
	opPackW   = ordered((*ctx).VPACKSSWB, shuffler, 2)
	opPackD   = ordered((*ctx).VPACKSSDW, shuffler, 2)
	opMaddUBS = ordered((*ctx).VPMADDUBSW, multiplier, 3)
	opUnpack  = [2]*opcode{ordered((*ctx).VPUNPCKLBW, shuffler, 2), ordered((*ctx).VPUNPCKHBW, shuffler, 2)}
	opUnpackD = [2]*opcode{ordered((*ctx).VPUNPCKLDQ, shuffler, 2), ordered((*ctx).VPUNPCKHDQ, shuffler, 2)}
	opHalveD  = shift(withImm(1, (*ctx).VPSRLD))
	// opExtend reads a quarter of a vector. Its source is used once, and so it always
	// comes straight from memory.
	opExtend = unary((*ctx).VPMOVSXBD, shuffler, 4)
	// opBroadcast likewise reads one lane.
	opBroadcast = unary((*ctx).VBROADCASTSS, loader, 1)
	opMulUDQ    = commutative((*ctx).VPMULUDQ, saturator, 3)
	opShiftD    = [2]*opcode{shift((*ctx).VPSRLD), shift((*ctx).VPSLLD)}
	opMulAdd    = &opcode{Ports: multiplier, Latency: 4, Forms: []form{
		tied((*ctx).VFMADD213PS, 0, 1, 2), tied((*ctx).VFMADD213PS, 1, 0, 2),
		tied((*ctx).VFMADD231PS, 2, 0, 1), tied((*ctx).VFMADD231PS, 2, 1, 0),
		tied((*ctx).VFMADD132PS, 0, 2, 1), tied((*ctx).VFMADD132PS, 1, 2, 0),
	}}

	// direct holds the operations that are one instruction. The bit patterns of
	// magnitudes order as the numbers do, and integer minima use any port.
	direct = map[vec.Kind]map[vec.Op]*opcode{
		vec.Float: {
			vec.Add:        commutative((*ctx).VADDPS, adder, 2),
			vec.Sub:        opSubPS,
			vec.And:        opAnd,
			vec.Or:         opOr,
			vec.Min:        opMinSD,
			vec.Least:      opMinUD,
			vec.Greater:    commutative((*ctx).VMAXPS, multiplier, 2),
			vec.Max:        commutative((*ctx).VPMAXSD, anyPort, 2),
			vec.Mul:        commutative((*ctx).VMULPS, multiplier, 3),
			vec.MulAdd:     opMulAdd,
			vec.MulAddTiny: opMulAdd,
			vec.Div:        {Ports: divider, Latency: 10, Pause: 2, Forms: []form{{Order: []int{0, 1}, Memory: true, Emit: (*ctx).VDIVPS}}},
			vec.Root:       {Ports: divider, Latency: 14, Pause: 4, Forms: []form{{Order: []int{0}, Memory: true, Emit: (*ctx).VSQRTPS}}},
			vec.FromBits:   unary((*ctx).VCVTTPS2DQ, adder, 3),
			vec.Bits:       opToFloat,
			vec.AddBits:    opAddD,
		},
		vec.Byte: {
			vec.Add:    opAddB,
			vec.Sub:    opSubB,
			vec.Diff:   opSubB,
			vec.And:    opAnd,
			vec.Or:     opOr,
			vec.Min:    opMinUB,
			vec.Least:  opMinUB,
			vec.Max:    commutative((*ctx).VPMAXUB, anyPort, 2),
			vec.Abs:    opAbsB,
			vec.AddSat: opAddSB,
			vec.SubSat: ordered((*ctx).VPSUBSB, saturator, 2),
			vec.Reduce: opSubUSB,
			vec.Narrow: opPackW,
		},
	}
)

const (
	signBit         = 1 << 31
	significandBits = 1<<23 - 1
	partBytes       = layout.PartBytes
)

// lowering is the machine.Rules of an instruction set.
type lowering struct {
	*machine.Lowering[emitter]
	isa *ISA
}

func (isa *ISA) lowerBlock(b *vec.Block) []*instr {
	l := &lowering{machine.NewLowering[emitter](b), isa}
	return l.Run(l)
}

// tops returns the sign bit of every lane.
func (l *lowering) tops(k vec.Kind) *value {
	if k == vec.Float {
		return l.Dwords(signBit)
	}
	return l.Bytes(math.MinInt8)
}

func (*lowering) Signs(_ vec.Instr, x *value) *value { return x }

// Wide has the lanes in the order that VPACKSSWB undoes.
func (l *lowering) Wide(in vec.Instr, x []*value, half int) *value {
	if in.Op == vec.Widen {
		return l.Do(opMaddUBS, l.Bytes(1), l.Do(opUnpack[half], x...))
	}
	return l.Do(opAddW, x[half], x[2+half])
}

func (l *lowering) Narrow(in vec.Instr, x []*value) *value {
	if v := l.isa.lower(l, in, x); v != nil {
		return v
	}
	switch in.Op {
	case vec.Load:
		return l.Do(opToFloat, l.Do(opExtend, l.Load(in.Addr)))
	case vec.Broadcast:
		return l.Do(opBroadcast, l.Load(in.Addr))
	case vec.Shift:
		return l.DoWith(opShiftD[min(max(in.Offset, 0), 1)], max(in.Offset, -in.Offset), x...)
	case vec.Product: // which takes every other lane
		return l.Do(opMulUDQ, l.Do(opUnpackD[in.Offset], x[0], x[0]), x[1])
	case vec.Xor:
		p := x[0]
		for _, y := range x[1:] {
			p = l.Do(opXor, p, y)
		}
		return p
	case vec.Magnitude:
		if in.Kind == vec.Float {
			return l.Do(opMinSD, l.Do(opAnd, x[0], l.Dwords(signBit-1)), x[1])
		}
		return l.Do(opMinUB, l.Do(opAbsB, x[0]), x[1])
	case vec.Raise: // zero wraps round, and stays zero
		minusOne := l.Bytes(-1)
		return l.Do(opAddD, l.Do(opMaxUD, l.Do(opAddD, x[0], minusOne), l.Do(opAddD, x[1], minusOne)), l.Dwords(1))
	case vec.Clamp: // a signed minimum leaves negative floats alone, and an unsigned one the others
		return l.Do(opMinUD, l.Do(opMinSD, x[0], x[2]), x[1])
	case vec.Shuffle:
		t := in.Table
		return l.Do(ordered(withImm(t[0]|t[1]<<2|t[2]<<4|t[3]<<6, (*ctx).VSHUFPS), shuffler, 2), x...)
	case vec.Round: // what is out of range converts to the most negative integer
		for i := range x {
			x[i] = l.Do(opMinSD, x[i], l.Floats(math.MaxInt8))
		}
		return l.round(x)
	case vec.RoundLoose:
		return l.round(x)
	case vec.IsZero:
		if l.Block.LaneKind(in.Args[0]) == vec.Byte {
			return l.Do(opSubUSB, l.Bytes(math.MinInt8), x[0])
		}
		return l.Do(opAndNot, x[0], l.Do(opAddD, x[0], l.Bytes(-1)))
	case vec.Zip:
		if in.Kind == vec.Float {
			return l.Do(opUnpackD[in.Offset], x...)
		}
		return l.Do(opUnpack[in.Offset], x...)
	case vec.Pick:
		return l.Do(opShuffle, l.Do(l.isa.everyPart, x[0]), x[1])
	case vec.ShiftIn: // what a byte gets from its neighbour is replaced
		top := l.tops(in.Kind)
		return l.Do(opOr, l.Do(opAndNot, top, l.Do(opHalveD, x[0])), l.Do(opAnd, x[1], top))
	case vec.Spill:
		return l.Do(opSubB, l.Do(opAddB, x...), l.Do(opAddSB, x...))
	case vec.Symmetric:
		return l.Do(opMaxSB, x[0], l.Bytes(-math.MaxInt8))
	case vec.Lookup:
		return l.Do(opShuffle, l.Repeated(in.Table), l.Do(opMinUB, x[0], l.Bytes(partBytes-1)))
	}
	return l.Do(direct[in.Kind][in.Op], x...)
}

// round packs four vectors of floats.
func (l *lowering) round(x []*value) *value {
	var n [4]*value
	for i := range n {
		n[i] = l.Do(opToInt, x[i])
	}
	// Packing works part by part, and this puts its doublewords back in order.
	parts := l.isa.bytes / partBytes
	order := l.ByByte(func(i int) int {
		if i%4 != 0 {
			return 0
		}
		return i/4%parts*4 + i/4/parts
	})
	return l.Do(opPermD, order, l.Do(opPackW, l.Do(opPackD, n[0], n[1]), l.Do(opPackD, n[2], n[3])))
}

// windowByParts returns the bytes of x and y from an offset on, given a way to
// get those from a multiple of partBytes on.
func (l *lowering) windowByParts(x, y *value, offset int, fromPart func(part int) *value) *value {
	at := func(part int) *value {
		switch part * partBytes {
		case 0:
			return x
		case l.isa.bytes:
			return y
		}
		return fromPart(part)
	}
	if offset%partBytes == 0 {
		return at(offset / partBytes)
	}
	return l.DoWith(opAlignB, offset%partBytes, at(offset/partBytes+1), at(offset/partBytes))
}
