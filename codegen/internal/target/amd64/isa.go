// Package amd64 is the back end that writes Plan 9 assembly through avo.
//
// An instruction set lowers each block to machine instructions (lower.go, avx2.go,
// avx512.go). Package machine orders them and gives them registers, spilling
// where it must, which avo does not do. The rest writes the statements around
// the blocks.
package amd64

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

type (
	ctx    = build.Context
	value  = machine.Value
	opcode = machine.Opcode[emitter]
	form   = machine.Form[emitter]
	instr  = machine.Instr[emitter]
)

// ISA is a vector instruction set.
type ISA struct {
	bytes     int // in a vector
	registers []reg.VecPhysical
	// lower translates the operations that differ between instruction sets. It
	// returns nil for the rest.
	lower func(l *lowering, in vec.Instr, x []*value) *value
	// signs sets one bit of AX for each lane that is negative.
	signs func(c *ctx, lane vec.Kind, from reg.VecPhysical)
	// route emits one step of a route: the lanes of to whose pattern is not
	// negative become the elements of the window that it indexes.
	route func(c *ctx, elem vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool)
	// setMask, if set, takes a copy of the variable that is a mask.
	setMask func(c *ctx, from reg.VecPhysical)
	// everyPart loads one part into all the parts of a vector. Its source is used once,
	// and so it always comes straight from memory.
	everyPart *opcode
	// interleave, reciprocalBits and wideLookup go into vec.Target.
	interleave     map[vec.Kind]int
	reciprocalBits int
	wideLookup     bool
}

// The ports of the scheduler's model, which are those of Zen 4 and Zen 5. Intel's
// cores have fewer, and care less for the order.
const (
	multiplier machine.Ports = 0b0011 // also writes mask registers
	adder      machine.Ports = 0b1100
	shuffler   machine.Ports = 0b0110
	saturator  machine.Ports = 0b1001
	divider    machine.Ports = 0b0010
	anyPort    machine.Ports = 0b1111
	storer     machine.Ports = 0b10000
	loader     machine.Ports = 0b100000
)

// forOperands is how many registers the scheduler leaves for constants and loads.
const forOperands = 2

func (isa *ISA) core() machine.Core {
	return machine.Core{Sinks: storer, Live: len(isa.registers) - forOperands, Window: 512}
}

// emitter writes an instruction, given its operands in Go's order. An immediate
// that the instruction has comes first.
type emitter func(c *ctx, ops ...operand.Op)

// orders returns an operation that has a form for each order of its sources.
// They are in Intel's order, and the last may be in memory.
func orders(e emitter, p machine.Ports, latency int, all ...[]int) *opcode {
	op := &opcode{Ports: p, Latency: latency}
	for _, order := range all {
		op.Forms = append(op.Forms, form{Order: order, Memory: true, Emit: e})
	}
	return op
}

func unary(e emitter, p machine.Ports, latency int) *opcode { return orders(e, p, latency, []int{0}) }

func ordered(e emitter, p machine.Ports, latency int) *opcode {
	return orders(e, p, latency, []int{0, 1})
}

func commutative(e emitter, p machine.Ports, latency int) *opcode {
	return orders(e, p, latency, []int{0, 1}, []int{1, 0})
}

// shift could read memory only with AVX-512.
func shift(e emitter) *opcode {
	return &opcode{Ports: shuffler, Latency: 2, Forms: []form{{Order: []int{0}, Emit: e}}}
}

// tied returns a form whose result overwrites the first source of its order.
func tied(e emitter, order ...int) form {
	return form{Order: order, Tied: true, Memory: true, Emit: e}
}

// withImm puts an immediate before an instruction's other operands.
func withImm(imm uint8, e emitter) emitter {
	return func(c *ctx, ops ...operand.Op) { e(c, append([]operand.Op{operand.U8(imm)}, ops...)...) }
}

// two, three and four adapt the instructions that avo declares with exactly that
// many operands.
func two(f func(c *ctx, x, y operand.Op)) emitter {
	return func(c *ctx, ops ...operand.Op) { f(c, ops[0], ops[1]) }
}

func three(f func(c *ctx, x, y, z operand.Op)) emitter {
	return func(c *ctx, ops ...operand.Op) { f(c, ops[0], ops[1], ops[2]) }
}

func four(f func(c *ctx, w, x, y, z operand.Op)) emitter {
	return func(c *ctx, ops ...operand.Op) { f(c, ops[0], ops[1], ops[2], ops[3]) }
}
