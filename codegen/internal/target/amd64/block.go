package amd64

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/plan9"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// block writes the steps that package machine made of a block.
func (f *function) block(b *vec.Block) {
	f.forgetOffsets()
	if len(f.Blocks[b].Steps) >= plan9.MinMacroSteps {
		f.c.Comment(plan9.MarkBegin)
		defer f.c.Comment(plan9.MarkEnd)
	}
	noted := map[string]bool{"": true}
	for _, s := range f.Blocks[b].Steps {
		if s.Instr != nil && !noted[s.Instr.Source.Note] {
			noted[s.Instr.Source.Note] = true
			f.c.Comment(s.Instr.Source.Note)
		}
		switch {
		case s.Instr == nil:
			f.c.VMOVUPS(f.place(s.From[0]), f.place(s.To))
		case s.Form == nil:
			f.sink(b, s.Instr.Source, f.isa.registers[s.From[0].Index])
		default:
			f.compute(s)
		}
	}
	for _, in := range b.Instrs {
		if in.Op == vec.Set && in.Var.Mask && f.isa.setMask != nil {
			i, _ := f.Registers.Kept(&value{Variable: &machine.Variable{Var: in.Var}})
			f.isa.setMask(f.c, f.isa.registers[i])
		}
	}
}

func (f *function) place(p machine.Place) operand.Op {
	switch {
	case p.Spill:
		return operand.Mem{Base: regSpills, Disp: p.Index * f.isa.bytes}
	case p.Origin == nil:
		return f.isa.registers[p.Index]
	case p.Origin.Addr != nil:
		return f.address(*p.Origin.Addr)
	}
	return f.constant(p.Origin.Constant)
}

func (f *function) compute(s machine.Step[emitter]) {
	var ops []operand.Op
	if s.Instr.Immediate != 0 {
		ops = append(ops, operand.U8(s.Instr.Immediate))
	}
	for i, p := range slices.Backward(s.From) {
		if i > 0 || !s.Form.Tied {
			ops = append(ops, f.place(p))
		}
	}
	s.Form.Emit(f.c, append(ops, f.place(s.To))...)
}

func (f *function) sink(b *vec.Block, in vec.Instr, x reg.VecPhysical) {
	if in.Op == vec.Store {
		f.c.VMOVUPS(x, f.address(in.Addr))
		return
	}
	f.isa.signs(f.c, b.LaneKind(in.Args[0]), x)
	if in.Op == vec.StoreSigns {
		f.c.MOVQ(reg.RAX, operand.Mem{Base: regWords})
		f.c.ADDQ(operand.U8(8), regWords)
		return
	}
	var unwanted operand.U8
	for !b.AllLanes(in) && in.Lanes<<unwanted>>63 == 0 {
		unwanted++
	}
	if unwanted > 0 {
		f.c.SHLQ(unwanted, reg.RAX)
	}
	if in.Op == vec.Tally {
		f.c.POPCNTQ(reg.RAX, reg.RAX)
		f.c.ADDQ(reg.RAX, f.scalars[in.Scalar])
		return
	}
	switch offset := operand.U8(in.Offset); {
	case offset > unwanted:
		f.c.SHLQ(offset-unwanted, reg.RAX)
	case offset < unwanted:
		f.c.SHRQ(unwanted-offset, reg.RAX)
	}
	f.c.ORQ(reg.RAX, f.scalars[in.Scalar])
}
