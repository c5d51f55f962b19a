// Package amd64 is the back end that writes Plan 9 assembly through avo.
//
// A block goes through three stages. An instruction set lowers it to machine
// instructions (avx2.go, avx512.go), the scheduler orders them (schedule.go),
// and the allocator gives them registers, spilling where it must
// (allocate.go), which avo does not do.
package amd64

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// ISA is a vector instruction set.
type ISA struct {
	bytes     int // in a vector
	registers []reg.VecPhysical
	// broadcast loads a constant. If it is nil, constants are stored at full
	// width, and may be memory operands.
	broadcast func(c *build.Context, from operand.Mem, to reg.VecPhysical)
	// lower translates the operations that differ between instruction sets. It
	// returns nil for the rest.
	lower func(l *lowering, in vec.Instr, x []*value) *value
	// signs and zeros set one bit of AX for each lane that is negative, or zero.
	signs, zeros func(c *build.Context, elem vec.Kind, from reg.VecPhysical)
	// packOrder is the permutation of doublewords that puts four vectors, packed
	// to bytes within 128-bit parts, back in order.
	packOrder []uint32
	// route emits one step of a route: the lanes of to whose pattern is not
	// negative become the elements of the window that it indexes.
	route func(c *build.Context, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool)
	// interleave is the Interleave of vec.Target.
	interleave map[vec.Kind]int
}

func elemBytes(k vec.Kind) int {
	if k == vec.Float {
		return 4
	}
	return 1
}

// constant is the contents of every 128-bit part of a constant vector.
type constant [16]byte

func dwords(x uint32) (k constant) {
	for i := 0; i < len(k); i += 4 {
		binary.LittleEndian.PutUint32(k[i:], x)
	}
	return k
}

func floats(x float32) constant { return dwords(math.Float32bits(x)) }
func bytes8(x byte) constant    { return dwords(uint32(x) * 0x01010101) }

const signBit = 1 << 31

// value is the contents of a vector register. At most one of its fields is
// set, and then says where the value is before any instruction has run.
type value struct {
	constant *constant
	addr     *vec.Addr
	variable *variable
}

func (v *value) computed() bool { return *v == value{} }

// variable is one register of a vec.Var. A Wide one has two.
type variable struct {
	vec.Var
	half int
}

// unit is the kind of execution port that an instruction needs.
type unit uint8

const (
	anyPort unit = iota
	multiplier
	adder
	shuffler
	divider
	storer
	units
)

// emitter writes an instruction, given its operands in Go's order.
type emitter func(c *build.Context, ops ...operand.Op)

// form is one way to encode an operation.
type form struct {
	// order lists the sources in Intel's order. Only the last can be in memory.
	order []int
	// tied means that the result overwrites the first of them.
	tied bool
	// registers means that none can be in memory.
	registers bool
	emit      emitter
}

// opcode is an operation of the machine, with its cost on recent cores.
type opcode struct {
	unit    unit
	latency int
	// extra is the number of instructions that it emits beyond one.
	extra int
	forms []form
}

func unary(e emitter, u unit, latency int) *opcode {
	return &opcode{unit: u, latency: latency, forms: []form{{order: []int{0}, emit: e}}}
}

func ordered(e emitter, u unit, latency int) *opcode {
	return &opcode{unit: u, latency: latency, forms: []form{{order: []int{0, 1}, emit: e}}}
}

func commutative(e emitter, u unit, latency int) *opcode {
	op := ordered(e, u, latency)
	op.forms = append(op.forms, form{order: []int{1, 0}, emit: e})
	return op
}

// withImm puts an immediate before an instruction's other operands.
func withImm(imm uint8, e emitter) emitter {
	return func(c *build.Context, ops ...operand.Op) {
		e(c, slices.Insert(ops, 0, operand.Op(operand.U8(imm)))...)
	}
}

// three adapts the instructions that avo declares with exactly three operands.
func three(f func(c *build.Context, x, y, z operand.Op)) emitter {
	return func(c *build.Context, ops ...operand.Op) { f(c, ops[0], ops[1], ops[2]) }
}

// instr is a machine instruction. One without an opcode has no result: it is
// the Store, StoreSigns or Set of source.
type instr struct {
	op     *opcode
	dst    *value
	src    []*value
	source vec.Instr
	half   int
}
