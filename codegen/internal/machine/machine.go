// Package machine orders the instructions of a block and gives them registers,
// for any instruction set. A back end lowers a vec.Block to a Code, calls
// Schedule and Allocate, and writes out the steps. The type parameter E is
// whatever it needs to write one instruction.
package machine

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Value is the contents of a vector register. At most one of its fields is
// set, and then says where the value is before any instruction has run.
type Value struct {
	// Constant holds the bytes of a whole vector.
	Constant string
	Addr     *vec.Addr
	Variable *Variable
}

func (v *Value) computed() bool { return *v == Value{} }

// Variable is one register of a vec.Var. A Wide one has two.
type Variable struct {
	vec.Var
	Half int
}

// Ports is a set of a core's execution ports, a bit for each.
type Ports uint8

// Form is one way to encode an operation.
type Form[E any] struct {
	// Order lists the sources as the instruction takes them.
	Order []int
	// Tied means that the result overwrites the first of them.
	Tied bool
	// Memory means that the last may be in memory.
	Memory bool
	Emit   E
}

// Opcode is an operation of the machine, with its cost.
type Opcode[E any] struct {
	// Ports are those on which it may start. It then keeps its port for Pause
	// cycles more.
	Ports          Ports
	Latency, Pause int
	// Extra is the number of instructions that it emits beyond one.
	Extra int
	Forms []Form[E]
}

// Instr is a machine instruction. One without an opcode has no result: it does
// to its one source what Source says.
type Instr[E any] struct {
	Op        *Opcode[E]
	Immediate int
	Dst       *Value
	Src       []*Value
	// Source is the operation that it was lowered from, and Half the register of
	// a Wide variable that it sets.
	Source vec.Instr
	Half   int
}

// Code is a block on its way to machine instructions.
type Code[E any] struct {
	// Source is recorded in the instructions that are added.
	Source vec.Instr

	instrs    []*Instr[E]
	results   map[computation[E]]*Value
	constants map[string]*Value
	loads     map[vec.Addr]*Value
}

type computation[E any] struct {
	op        *Opcode[E]
	immediate int
	src       [4]*Value
}

// NewCode returns a block with no instructions.
func NewCode[E any]() *Code[E] {
	return &Code[E]{results: map[computation[E]]*Value{}, constants: map[string]*Value{}, loads: map[vec.Addr]*Value{}}
}

// Do appends an instruction, unless the block has the same one already.
func (c *Code[E]) Do(op *Opcode[E], src ...*Value) *Value { return c.DoWith(op, 0, src...) }

// DoWith is Do for an instruction that has an immediate operand.
func (c *Code[E]) DoWith(op *Opcode[E], immediate int, src ...*Value) *Value {
	key := computation[E]{op: op, immediate: immediate}
	copy(key.src[:], src)
	if c.results[key] == nil {
		c.results[key] = &Value{}
		c.instrs = append(c.instrs, &Instr[E]{Op: op, Immediate: immediate, Dst: c.results[key], Src: src, Source: c.Source})
	}
	return c.results[key]
}

// Sink appends the instruction for a Source that has no result.
func (c *Code[E]) Sink(src *Value, half int) {
	c.instrs = append(c.instrs, &Instr[E]{Src: []*Value{src}, Source: c.Source, Half: half})
}

// Constant returns the vector with the given bytes.
func (c *Code[E]) Constant(bytes string) *Value {
	if c.constants[bytes] == nil {
		c.constants[bytes] = &Value{Constant: bytes}
	}
	return c.constants[bytes]
}

// Load returns the vector at an address.
func (c *Code[E]) Load(a vec.Addr) *Value {
	if c.loads[a] == nil {
		c.loads[a] = &Value{Addr: &a}
	}
	return c.loads[a]
}

// Instrs returns the instructions on which a sink depends, in order.
func (c *Code[E]) Instrs() []*Instr[E] {
	needed := map[*Value]bool{}
	var live []*Instr[E]
	for _, in := range slices.Backward(c.instrs) {
		if in.Op == nil || needed[in.Dst] {
			live = append(live, in)
			for _, v := range in.Src {
				needed[v] = true
			}
		}
	}
	slices.Reverse(live)
	return live
}

// Count returns the number of instructions, apart from loads and stores.
func Count[E any](code []*Instr[E]) int {
	n := 0
	for _, in := range code {
		switch {
		case in.Op != nil:
			n += 1 + in.Op.Extra
		case in.Source.Op != vec.Store && in.Source.Op != vec.Set:
			n++
		}
	}
	return n
}
