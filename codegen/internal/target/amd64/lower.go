package amd64

import (
	"github.com/mmcloughlin/avo/build"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

type ctx = build.Context

// The instructions that both instruction sets spell alike.
var (
	opOr      = commutative((*ctx).VORPS, anyPort, 2)
	opXor     = commutative((*ctx).VXORPS, anyPort, 2)
	opSubPS   = ordered((*ctx).VSUBPS, adder, 2)
	opAbsB    = unary((*ctx).VPABSB, anyPort, 2)
	opAddB    = commutative((*ctx).VPADDB, anyPort, 2)
	opSubB    = ordered((*ctx).VPSUBB, anyPort, 2)
	opAddSB   = commutative((*ctx).VPADDSB, anyPort, 2)
	opMinUB   = commutative((*ctx).VPMINUB, anyPort, 2)
	opAddW    = commutative((*ctx).VPADDW, anyPort, 2)
	opShuffle = ordered((*ctx).VPSHUFB, shuffler, 2)
	opPack    = ordered((*ctx).VPACKSSWB, shuffler, 2)
	opMaddUBS = ordered((*ctx).VPMADDUBSW, multiplier, 3)
	opUnpack  = [2]*opcode{ordered((*ctx).VPUNPCKLBW, shuffler, 2), ordered((*ctx).VPUNPCKHBW, shuffler, 2)}

	// direct holds the operations that are one instruction.
	direct = map[vec.Kind]map[vec.Op]*opcode{
		vec.Float: {
			vec.Add:      commutative((*ctx).VADDPS, adder, 2),
			vec.Sub:      opSubPS,
			vec.Mul:      commutative((*ctx).VMULPS, multiplier, 3),
			vec.Div:      ordered((*ctx).VDIVPS, divider, 10),
			vec.FromBits: unary((*ctx).VCVTTPS2DQ, adder, 3),
			vec.Bits:     unary((*ctx).VCVTDQ2PS, adder, 3),
			vec.MulAdd: {unit: multiplier, latency: 4, forms: []form{
				{order: []int{0, 1, 2}, tied: true, emit: (*ctx).VFMADD213PS},
				{order: []int{1, 0, 2}, tied: true, emit: (*ctx).VFMADD213PS},
				{order: []int{2, 0, 1}, tied: true, emit: (*ctx).VFMADD231PS},
				{order: []int{2, 1, 0}, tied: true, emit: (*ctx).VFMADD231PS},
				{order: []int{0, 2, 1}, tied: true, emit: (*ctx).VFMADD132PS},
				{order: []int{1, 2, 0}, tied: true, emit: (*ctx).VFMADD132PS},
			}},
		},
		vec.Byte: {
			vec.Add:    opAddB,
			vec.Sub:    opSubB,
			vec.Abs:    opAbsB,
			vec.AddSat: opAddSB,
			vec.SubSat: ordered((*ctx).VPSUBSB, anyPort, 2),
			vec.Min:    opMinUB,
			vec.Max:    commutative((*ctx).VPMAXUB, anyPort, 2),
			vec.Reduce: ordered((*ctx).VPSUBUSB, anyPort, 2),
		},
	}
)

// lowering is a block on its way to machine instructions.
type lowering struct {
	isa       *ISA
	elem      vec.Kind
	code      []*instr
	constants map[constant]*value
	current   vec.Instr
}

// do appends an instruction, unless the block has the same one already.
func (l *lowering) do(op *opcode, src ...*value) *value {
	if len(src) == 2 {
		for _, in := range l.code {
			if in.op == op && in.src[0] == src[0] && in.src[1] == src[1] {
				return in.dst
			}
		}
	}
	in := &instr{op: op, dst: &value{}, src: src, source: l.current}
	l.code = append(l.code, in)
	return in.dst
}

func (l *lowering) constant(k constant) *value {
	if l.constants[k] == nil {
		l.constants[k] = &value{constant: &k}
	}
	return l.constants[k]
}

// lower translates a block. A Wide value becomes two registers.
func lower(isa *ISA, b *vec.Block) []*instr {
	l := &lowering{isa: isa, elem: b.Elem, constants: map[constant]*value{}}
	values := make([][]*value, len(b.Instrs))
	for i, in := range b.Instrs {
		l.current = in
		var x []*value
		for _, a := range in.Args {
			x = append(x, values[a]...)
		}
		switch {
		case in.Op == vec.Store || in.Op == vec.StoreSigns || in.Op == vec.Set:
			for half, v := range x {
				l.code = append(l.code, &instr{src: []*value{v}, source: in, half: half})
			}
		case in.Kind == vec.Wide:
			values[i] = []*value{l.wide(in, x, 0), l.wide(in, x, 1)}
		default:
			values[i] = []*value{l.narrow(in, x)}
		}
	}
	return l.code
}

// wide translates one half of an operation whose result is Wide. The halves
// hold the lanes in the order that VPACKSSWB undoes.
func (l *lowering) wide(in vec.Instr, x []*value, half int) *value {
	switch in.Op {
	case vec.Get:
		return &value{variable: &variable{in.Var, half}}
	case vec.Widen:
		return l.do(opMaddUBS, l.constant(bytes8(1)), l.do(opUnpack[half], x...))
	}
	return l.do(opAddW, x[half], x[2+half])
}

func (l *lowering) narrow(in vec.Instr, x []*value) *value {
	if v := l.isa.lower(l, in, x); v != nil {
		return v
	}
	switch in.Op {
	case vec.Const:
		if l.elem == vec.Float {
			return l.constant(floats(in.Number))
		}
		return l.constant(bytes8(byte(in.Number)))
	case vec.Load:
		return &value{addr: &in.Addr}
	case vec.Get:
		return &value{variable: &variable{Var: in.Var}}
	case vec.Xor:
		p := x[0]
		for _, y := range x[1:] {
			p = l.do(opXor, p, y)
		}
		return p
	case vec.Mantissa:
		return l.do(opOr, x[0], l.constant(floats(1)))
	case vec.Magnitude:
		return l.do(opMinUB, l.do(opAbsB, x[0]), x[1])
	case vec.Spill:
		return l.do(opSubB, l.do(opAddB, x...), l.do(opAddSB, x...))
	case vec.Lookup:
		return l.do(opShuffle, l.constant(in.Table), l.do(opMinUB, x[0], l.constant(bytes8(15))))
	case vec.Narrow:
		return l.do(opPack, x...)
	}
	return l.do(direct[l.elem][in.Op], x...)
}

// countOps returns the number of arithmetic instructions in a block.
func (isa *ISA) countOps(b *vec.Block) int {
	n := 0
	for _, in := range lower(isa, b) {
		switch {
		case in.op != nil:
			n += 1 + in.op.extra
		case in.source.Op == vec.StoreSigns:
			n++
		}
	}
	return n
}
