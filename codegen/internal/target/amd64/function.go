package amd64

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// The general registers have the same jobs in every routine. AX is scratch.
var (
	regWork   = reg.R9
	regCursor = reg.RSI // the address of the element at the cursor
	regTable  = reg.RDI
	regParams = reg.RBX
	regWords  = reg.RDX
	regSpills = reg.R10
	// regCounters count the loops, from the outermost in.
	regCounters = []reg.GPPhysical{reg.RCX, reg.R8}
	// regOffsets hold the table entries that were read last.
	regOffsets = []reg.GPPhysical{reg.R11, reg.R12, reg.R13}
)

// function translates one routine.
type function struct {
	file *Backend
	isa  *ISA
	c    *ctx
	elem vec.Kind
	code map[*vec.Block][]*instr
	// variables and then pinned constants fill the registers from the top down.
	variables []variable
	pinned    []constant
	offsets   []int // the table slots in regOffsets
	recent    []int // indexes into regOffsets, the least recently used first
	labels    int
	spills    int
	traffic   int
}

func (f *function) reserved(v *value) reg.VecPhysical {
	i := -1
	switch {
	case v.variable != nil:
		i = slices.Index(f.variables, *v.variable)
	case v.constant != nil && slices.Contains(f.pinned, *v.constant):
		i = len(f.variables) + slices.Index(f.pinned, *v.constant)
	}
	if i < 0 {
		return nil
	}
	return f.isa.registers[len(f.isa.registers)-1-i]
}

// loadCall loads the addresses in a kernels.Call, whose fields are slices.
func (f *function) loadCall(call reg.Register) {
	const sliceBytes = 24
	for i, r := range []reg.GPPhysical{regWork, regTable, regParams, regWords} {
		f.c.MOVQ(operand.Mem{Base: call, Disp: i * sliceBytes}, r)
	}
}

// prologue must know f.spills, which a trial run of the body finds.
func (f *function) prologue(call reg.Register) {
	f.c.Comment(
		fmt.Sprintf("Vector registers: %d for constants, %d carried round loops, %d for the rest; %d spill slots.",
			len(f.pinned), len(f.variables), len(f.isa.registers)-len(f.pinned)-len(f.variables), f.spills),
		"R9 is the workspace, SI the cursor, DI the table, BX the parameters.")
	f.loadCall(call)
	if f.spills > 0 {
		// Go aligns the stack to 8 bytes only.
		f.c.LEAQ(f.c.AllocLocal((f.spills+1)*f.isa.bytes).Offset(f.isa.bytes-1), regSpills)
		f.c.ANDQ(operand.I8(-f.isa.bytes), regSpills)
	}
	for _, k := range f.pinned {
		f.file.loadConstant(k, f.reserved(&value{constant: &k}))
	}
}

func (f *function) statements(body []vec.Stmt, depth int) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			f.forgetOffsets()
			a := f.allocate(f.code[s])
			f.spills = max(f.spills, len(a.slots))
			f.traffic += a.traffic
		case vec.Repeat:
			f.repeat(s, depth)
		case vec.Seek:
			f.count(vec.Count{Param: s.Param}, reg.RAX)
			f.c.LEAQ(operand.Mem{Base: regWork, Index: reg.RAX, Scale: uint8(elemBytes(f.elem))}, regCursor)
		case vec.Advance:
			f.advance(s)
		}
	}
}

func (f *function) repeat(s vec.Repeat, depth int) {
	f.labels++
	loop, done := fmt.Sprintf("loop%d", f.labels), fmt.Sprintf("done%d", f.labels)
	counter := regCounters[depth]
	f.c.Comment("Each turn: " + s.Note)
	f.count(s.Count, counter)
	if s.Count.Fixed == 0 {
		f.c.TESTL(counter.As32(), counter.As32())
		f.c.JZ(operand.LabelRef(done))
	}
	f.c.Label(loop)
	f.statements(s.Body, depth+1)
	f.c.DECL(counter.As32())
	f.c.JNZ(operand.LabelRef(loop))
	f.c.Label(done)
}

func (f *function) count(n vec.Count, to reg.GPPhysical) {
	if n.Fixed > 0 {
		f.c.MOVL(operand.U32(n.Fixed), to.As32())
		return
	}
	f.c.MOVL(operand.Mem{Base: regParams, Disp: 4 * n.Param}, to.As32())
	if n.Shift != 0 {
		f.c.SHRL(operand.U8(n.Shift), to.As32())
	}
	if n.Mask != 0 {
		f.c.ANDL(operand.U8(n.Mask), to.As32())
	}
}

func (f *function) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		f.count(*s.Times, reg.RAX)
		f.c.IMUL3Q(operand.I32(4*s.Table), reg.RAX, reg.RAX)
		f.c.ADDQ(reg.RAX, regTable)
	case s.Table != 0:
		f.c.ADDQ(operand.I32(4*s.Table), regTable)
	}
	if s.Cursor != 0 {
		f.c.ADDQ(operand.I32(s.Cursor*elemBytes(f.elem)), regCursor)
	}
}

// address returns an operand that is valid until the next call.
func (f *function) address(a vec.Addr) operand.Mem {
	m := operand.Mem{Base: regWork, Disp: a.Disp * elemBytes(f.elem)}
	if a.Cursor {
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
	return m.Idx(regOffsets[i], uint8(elemBytes(f.elem)))
}

func (f *function) spillSlot(i int) operand.Mem {
	return operand.Mem{Base: regSpills, Disp: i * f.isa.bytes}
}

func (f *function) storeSigns(from reg.VecPhysical) {
	f.isa.signs(f.c, f.elem, from)
	f.c.MOVQ(reg.RAX, operand.Mem{Base: regWords})
	f.c.ADDQ(operand.U8(8), regWords)
}

// forgetOffsets must be called wherever the table may have moved.
func (f *function) forgetOffsets() { f.offsets, f.recent = nil, nil }
