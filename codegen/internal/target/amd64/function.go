package amd64

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/plan9"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// The general registers have the same jobs in every routine. R15 is left to the
// dynamic linker, and BP to the frame pointer.
var (
	regWork   = reg.R9
	regCursor = reg.RSI // the address of the element at the workspace's cursor
	regFrame  = reg.R14 // the same for Floats or Bytes
	regTable  = reg.RDI
	regParams = reg.RBX
	regWords  = reg.RDX
	regSpills = reg.R10
	// regCounters count the loops, from the outermost in. Those that are left over
	// hold scalars.
	regCounters = []reg.GPPhysical{reg.RCX, reg.R8}
	// regOffsets hold the table entries that a block read last.
	regOffsets = []reg.GPPhysical{reg.R11, reg.R12, reg.R13}
	// regScratch work out expressions, between blocks. A block has the first.
	regScratch = append([]reg.GPPhysical{reg.RAX}, regOffsets...)
)

const sliceBytes = 24

// function translates one routine.
type function struct {
	machine.Routine[emitter]
	file    *Backend
	isa     *ISA
	c       *ctx
	elem    vec.Kind
	scalars map[string]operand.Op
	pool    []string // the constants at regPool, if the routine has them there
	offsets []int    // the table slots in regOffsets
	recent  []int    // indexes into regOffsets, the least recently used first
	labels  int
	exit    string // the label after the innermost vec.Loop
}

// base returns the field of the kernels.Call that holds an array's address.
func (f *function) base(a vec.Array, call reg.GPPhysical) operand.Mem {
	return operand.Mem{Base: f.c.Load(f.c.Param("c"), call), Disp: int(a) * sliceBytes}
}

func (f *function) loadCall() {
	first := f.base(vec.Work, reg.RAX)
	for i, r := range []reg.GPPhysical{regWork, regTable, regParams, regWords} {
		f.c.MOVQ(first.Offset(i*sliceBytes), r)
	}
}

func (f *function) prologue(name string, r *vec.Routine) {
	f.c.Comment(
		fmt.Sprintf("Vector registers: %d for constants, %d carried round loops, %d for the rest; %d spill slots.",
			len(f.Registers.Pinned), len(f.Registers.Variables), f.Registers.Free(), f.Spills),
		"R9 is the workspace, SI the cursor, DI the table, BX the parameters, DX the words.",
		plan9.MarkDefinitions)
	f.loadCall()
	f.placeScalars(r)
	f.openPool(name, r)
	if f.Spills > 0 {
		// Go aligns the stack to 8 bytes only.
		f.c.LEAQ(f.c.AllocLocal((f.Spills+1)*f.isa.bytes).Offset(f.isa.bytes-1), regSpills)
		f.c.ANDQ(operand.I8(-f.isa.bytes), regSpills)
	}
	for _, k := range f.Registers.Pinned {
		i, _ := f.Registers.Kept(&value{Constant: k})
		f.c.VMOVUPS(f.constant(k), f.isa.registers[i])
	}
}

func (f *function) label(name string) string {
	f.labels++
	return fmt.Sprint(name, f.labels)
}

// statements writes a body that lies within depth vec.Repeats.
func (f *function) statements(body []vec.Stmt, depth int) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			f.block(s)
		case vec.Repeat:
			f.repeat(regCounters[depth], s.Count, s.Note, func() { f.statements(s.Body, depth+1) })
		case vec.Loop:
			outer, top := f.exit, f.label("loop")
			f.exit = f.label("done")
			f.c.Comment("Each turn: " + s.Note)
			f.c.Label(top)
			f.statements(s.Body, depth)
			f.c.JMP(operand.LabelRef(top))
			f.c.Label(f.exit)
			f.exit = outer
		case vec.Break:
			f.c.JMP(operand.LabelRef(f.exit))
		case vec.If:
			f.branch(s, depth)
		case vec.Assign:
			f.assign(s)
		case vec.Seek:
			f.seek(s)
		case vec.Advance:
			f.advance(s)
		case vec.Prefetch:
			f.prefetch(s)
		}
	}
}

func (f *function) repeat(counter reg.GPPhysical, count vec.Expr, note string, body func()) {
	loop, done := f.label("loop"), f.label("done")
	f.c.Comment("Each turn: " + note)
	f.evaluate(count, append([]reg.GPPhysical{counter}, regScratch...))
	if count.Op != vec.Number || count.N == 0 {
		f.c.TESTQ(counter, counter)
		f.c.JZ(operand.LabelRef(done))
	}
	f.c.Label(loop)
	body()
	f.c.DECQ(counter)
	f.c.JNZ(operand.LabelRef(loop))
	f.c.Label(done)
}

// jumpsUnless holds the jump that is taken when a relation fails.
var jumpsUnless = map[vec.Relation]func(*ctx, operand.Op){
	vec.Same: (*ctx).JNE, vec.Differs: (*ctx).JEQ, vec.Below: (*ctx).JCC, vec.AtLeast: (*ctx).JCS,
}

func (f *function) branch(s vec.If, depth int) {
	otherwise := f.label("else")
	if small(s.Y) {
		f.c.CMPQ(f.source(s.X, regScratch), f.source(s.Y, nil))
	} else {
		f.evaluate(s.X, regScratch)
		f.c.CMPQ(regScratch[0], f.source(s.Y, regScratch[1:]))
	}
	jumpsUnless[s.Relation](f.c, operand.LabelRef(otherwise))
	f.statements(s.Then, depth)
	if len(s.Else) == 0 {
		f.c.Label(otherwise)
		return
	}
	end := f.label("end")
	f.c.JMP(operand.LabelRef(end))
	f.c.Label(otherwise)
	f.statements(s.Else, depth)
	f.c.Label(end)
}

func (f *function) seek(s vec.Seek) {
	f.evaluate(s.At, regScratch)
	base, cursor := regWork, regCursor
	if s.Array != vec.Work {
		base, cursor = regFrame, regFrame
		f.c.MOVQ(f.base(s.Array, regFrame), regFrame)
	}
	f.c.LEAQ(operand.Mem{Base: base, Index: regScratch[0], Scale: uint8(s.Array.Elem(f.elem).Bytes())}, cursor)
}

func (f *function) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		f.evaluate(s.Times.Times(vec.N(4*s.Table)), regScratch)
		f.c.ADDQ(regScratch[0], regTable)
	case s.Table != 0:
		f.c.ADDQ(operand.I32(4*s.Table), regTable)
	}
	if s.Cursor != 0 {
		f.c.ADDQ(operand.I32(s.Cursor*f.elem.Bytes()), regCursor)
	}
}

func (f *function) prefetch(s vec.Prefetch) {
	const line = 64
	size := vec.Float.Bytes()
	f.evaluate(s.Ahead, regScratch)
	for at := 0; at < s.Count*size; at += line {
		f.c.PREFETCHT1(operand.Mem{Base: regFrame, Index: regScratch[0], Scale: uint8(size), Disp: at})
	}
}

// address returns an operand that is valid until the next call.
func (f *function) address(a vec.Addr) operand.Mem {
	size := a.Array.Elem(f.elem).Bytes()
	m := operand.Mem{Base: regWork, Disp: a.Disp * size}
	switch {
	case a.Array == vec.Params:
		m.Base = regParams
	case a.Array == vec.Table:
		m.Base = regTable
	case a.Array != vec.Work:
		m.Base = regFrame
	case a.Cursor:
		m.Base = regCursor
	}
	if a.Slot == vec.NoSlot {
		return m
	}
	i := slices.Index(f.offsets, a.Slot)
	if i < 0 {
		if i = len(f.offsets); i < len(regOffsets) {
			f.offsets = append(f.offsets, a.Slot)
		} else {
			i = f.recent[0]
			f.offsets[i] = a.Slot
		}
		f.c.MOVL(operand.Mem{Base: regTable, Disp: 4 * a.Slot}, regOffsets[i].As32())
	}
	f.recent = append(slices.DeleteFunc(f.recent, func(j int) bool { return j == i }), i)
	return m.Idx(regOffsets[i], uint8(size))
}

// forgetOffsets must be called wherever the table may have moved.
func (f *function) forgetOffsets() { f.offsets, f.recent = nil, nil }
