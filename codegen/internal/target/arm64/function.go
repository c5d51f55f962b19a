package arm64

import (
	"fmt"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/plan9"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// register is a general one.
type register int

func (r register) String() string {
	if r == regStack {
		return "RSP"
	}
	return fmt.Sprint("R", int(r))
}

// The general registers have the same jobs in every routine. R18 belongs to macOS and
// Windows, R27 to Go's assembler, and R28 to R30 to its runtime.
const (
	regCursor    register = 8 // the address of the element at the workspace's cursor
	regFrame     register = 9 // the same for Floats or Bytes
	regConstants register = 10
	regStack     register = 31
)

var (
	// scratch work out expressions between blocks, and addresses within them.
	scratch = []register{0, 1, 2, 3}
	// arrayRegisters follows the order of vec.Array.
	arrayRegisters = [...]register{4, 5, 6, 7}
	// general are the loops' counters, from the outermost in, and then scalars and addresses.
	general = []register{11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26}
)

const sliceBytes = 24

// function translates one routine.
type function struct {
	machine.Routine[encoding]
	addresses
	file *Backend
	elem vec.Kind
	body strings.Builder

	scalars map[string]register
	// stacked has the slot of each scalar that has no register.
	stacked map[string]int
	// free lists the general registers that nothing holds from block to block.
	free         []register
	reaches      [len(arrayRegisters)]bool
	hasConstants bool
	labels       int
	exit         string // the label after the innermost vec.Loop
}

func (f *function) emit(format string, args ...any) { fmt.Fprintf(&f.body, "\t"+format+"\n", args...) }
func (f *function) comment(text string)             { f.emit("// %s", text) }
func (f *function) place(label string)              { f.body.WriteString("\n" + label + ":\n") }

func (f *function) label(name string) string {
	f.labels++
	return fmt.Sprint(name, f.labels)
}

// array returns the register with the address of Work, Table, Params or Words.
func (f *function) array(a vec.Array) register {
	f.reaches[a] = true
	return arrayRegisters[a]
}

// outside loads the address of any other array.
func (f *function) outside(a vec.Array, to register) {
	f.emit("MOVD c+0(FP), %s", to)
	f.emit("MOVD %d(%s), %[2]s // %s", int(a)*sliceBytes, to, a)
}

// The stack has the link register, then spills, which are aligned, and then scalars.

func spillSlot(i int) memory { return memory{base: regStack, disp: (1 + i) * vectorBytes} }

func (f *function) scalarSlot(name string) int { return spillSlot(f.Spills).disp + 8*f.stacked[name] }

func (f *function) frameBytes() int {
	if f.Spills+len(f.stacked) == 0 {
		return 0
	}
	return spillSlot(f.Spills).disp + 8*len(f.stacked)
}

// statements writes a body that lies within depth vec.Repeats.
func (f *function) statements(body []vec.Stmt, depth int) {
	for _, s := range body {
		switch s := s.(type) {
		case *vec.Block:
			f.block(s)
		case vec.Repeat:
			f.hoist(s)
			f.repeat(depth, s.Count, s.Note, func() { f.statements(s.Body, depth+1) })
			f.hoisted = nil
		case vec.Loop:
			outer, top := f.exit, f.label("loop")
			f.exit = f.label("done")
			f.comment("Each turn: " + s.Note)
			f.place(top)
			f.statements(s.Body, depth)
			f.emit("B %s", top)
			f.place(f.exit)
			f.exit = outer
		case vec.Break:
			f.emit("B %s", f.exit)
		case vec.If:
			f.branch(s, depth)
		case vec.Assign:
			f.assign(s)
		case vec.Seek:
			f.seek(s)
		case vec.Advance:
			f.advance(s)
		}
	}
}

func (f *function) repeat(depth int, count vec.Expr, note string, body func()) {
	counter, loop, done := general[depth], f.label("loop"), f.label("done")
	f.comment("Each turn: " + note)
	f.evaluateInto(counter, count, scratch)
	f.emit("CBZ %s, %s", counter, done)
	f.enterLoop()
	f.place(loop)
	body()
	f.emit("SUBS $1, %s", counter)
	f.emit("BNE %s", loop)
	f.place(done)
}

// branchesUnless holds the branch that is taken when a relation fails.
var branchesUnless = map[vec.Relation]string{vec.Same: "BNE", vec.Differs: "BEQ", vec.Below: "BHS", vec.AtLeast: "BLO"}

func (f *function) branch(s vec.If, depth int) {
	otherwise, x := f.label("else"), f.evaluate(s.X, scratch)
	f.emit("CMP %s, %s", f.operand(s.Y, scratch[1:]), x)
	f.emit("%s %s", branchesUnless[s.Relation], otherwise)
	f.statements(s.Then, depth)
	end := otherwise
	if len(s.Else) > 0 {
		end = f.label("end")
		f.emit("B %s", end)
		f.place(otherwise)
		f.statements(s.Else, depth)
	}
	f.place(end)
}

func (f *function) seek(s vec.Seek) {
	at, base, cursor := f.evaluate(s.At, scratch), regFrame, regFrame
	if s.Array == vec.Work {
		base, cursor = f.array(vec.Work), regCursor
	} else {
		f.outside(s.Array, regFrame)
	}
	f.emit("ADD %s, %s, %s", scaled(at, s.Array.Elem(f.elem).Bytes()), base, cursor)
}

func (f *function) advance(s vec.Advance) {
	switch {
	case s.Times != nil:
		f.emit("ADD %s, %s", f.evaluate(s.Times.Times(vec.N(4*s.Table)), scratch), f.array(vec.Table))
	case s.Table != 0:
		f.add(f.array(vec.Table), f.array(vec.Table), 4*s.Table)
	}
	f.add(regCursor, regCursor, s.Cursor*f.elem.Bytes())
}

func (f *function) add(to, from register, n int) {
	if n < 0 {
		f.emit("SUB $%d, %s, %s", -n, from, to)
	} else if n > 0 || to != from {
		f.emit("ADD $%d, %s, %s", n, from, to)
	}
}

// block writes the steps that package machine made of a block.
func (f *function) block(b *vec.Block) {
	steps := f.Blocks[b].Steps
	if f.beginBlock(steps); len(steps) >= plan9.MinMacroSteps {
		f.comment(plan9.MarkBegin)
		defer f.comment(plan9.MarkEnd)
	}
	noted := map[string]bool{"": true}
	for _, s := range steps {
		if s.Instr != nil && !noted[s.Instr.Source.Note] {
			noted[s.Instr.Source.Note] = true
			f.comment(s.Instr.Source.Note)
		}
		switch {
		case s.Instr == nil:
			f.move(s.From[0], s.To)
		case s.Form == nil:
			f.sink(s.Instr.Source, s.From[0].Index)
		default:
			f.compute(s)
		}
	}
}

func inRegister(p machine.Place) bool { return !p.Spill && p.Origin == nil }

func (f *function) memory(p machine.Place) memory {
	switch {
	case p.Spill:
		return spillSlot(p.Index)
	case p.Origin.Addr != nil:
		return f.address(*p.Origin.Addr)
	}
	return f.constant(p.Origin.Constant)
}

func (f *function) move(from, to machine.Place) {
	switch pinned := vectorRegisters - 1 - len(f.Registers.Variables) - from.Index; {
	case !inRegister(to):
		f.transfer(true, from.Index, f.memory(to))
	case !inRegister(from):
		f.transfer(false, to.Index, f.memory(from))
	case pinned >= 0 && pinned < len(f.Registers.Pinned): // a load leaves the vector ports free
		f.transfer(false, to.Index, f.constant(f.Registers.Pinned[pinned]))
	default:
		f.emit("%s", move.word(to.Index, from.Index, from.Index, 0))
	}
}

func (f *function) compute(s machine.Step[encoding]) {
	var sources [3]int
	for i, p := range s.From {
		if sources[i] = p.Index; !inRegister(p) { // for an instruction that reads four bytes
			sources[i] = s.To.Index
			f.emit("FMOVS %s, F%d", f.memory(p).plain(f), s.To.Index)
		}
	}
	if s.Form.Tied {
		sources[0], sources[1] = sources[1], sources[2]
	}
	f.emit("%s", s.Form.Emit.word(s.To.Index, sources[0], sources[1], s.Instr.Immediate))
}

func (f *function) sink(in vec.Instr, x int) {
	switch in.Op {
	case vec.Store:
		f.transfer(true, x, f.address(in.Addr))
	case vec.StoreSigns:
		f.emit("FMOVD.P F%d, 8(%s)", x, f.array(vec.Words))
	default:
		f.emit("FMOVD F%d, R0", x)
		scalar := f.evaluate(vec.Scalar(in.Scalar), scratch[1:])
		f.emit("%s R0<<%d, %s, %[3]s", map[vec.Op]string{vec.Collect: "ORR", vec.Tally: "ADD"}[in.Op], in.Offset, scalar)
		f.keep(in.Scalar, scalar)
	}
}
