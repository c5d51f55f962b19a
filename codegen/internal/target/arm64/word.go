package arm64

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// An expression is worked out in a list of registers, the first of which takes its value.

// forAddresses is how many general registers no scalar may have.
const forAddresses = 2

func (f *function) placeScalars(r *vec.Routine) {
	f.scalars, f.stacked, f.free = map[string]register{}, map[string]int{}, general[vec.RepeatDepth(r.Body):]
	names, rank := r.Scalars(), func(name string) int {
		return -min(slices.IndexFunc(r.Hot, func(x vec.Expr) bool { return x.Name == name }), 0)
	}
	slices.SortStableFunc(names, func(x, y string) int { return rank(x) - rank(y) })
	for _, name := range names {
		if len(f.free) > forAddresses {
			f.scalars[name], f.free = f.free[0], f.free[1:]
			f.emit("MOVD ZR, %s // %s", f.scalars[name], name)
		} else {
			f.stacked[name] = len(f.stacked)
			f.emit("MOVD ZR, %d(RSP) // %s", f.scalarSlot(name), name)
		}
	}
}

// keep stores the new value of a scalar, unless that is in its own register.
func (f *function) keep(name string, x register) {
	if _, ok := f.stacked[name]; ok {
		f.emit("MOVD %s, %d(RSP)", x, f.scalarSlot(name))
	}
}

var wordOps = map[vec.WordOp]string{
	vec.Plus: "ADD", vec.Minus: "SUB", vec.Times: "MUL", vec.BitAnd: "AND", vec.BitOr: "ORR", vec.BitXor: "EOR", vec.Left: "LSL", vec.Right: "LSR",
}

// evaluate returns a register that holds a word, which may be a scalar's own.
func (f *function) evaluate(x vec.Expr, regs []register) register {
	if r, ok := f.scalars[x.Name]; ok {
		return r
	}
	f.evaluateInto(regs[0], x, regs)
	return regs[0]
}

// operand is evaluate where an immediate would do too. The assembler builds any that does not fit.
func (f *function) operand(x vec.Expr, regs []register) string {
	if x.Op == vec.Number {
		return fmt.Sprint("$", int64(x.N))
	}
	return f.evaluate(x, regs).String()
}

// evaluateInto writes to only in its last instruction.
func (f *function) evaluateInto(to register, x vec.Expr, regs []register) {
	_, stacked := f.stacked[x.Name]
	switch {
	case stacked:
		f.emit("MOVD %d(RSP), %s", f.scalarSlot(x.Name), to)
	case x.Op < vec.Element:
		f.emit("MOVD %s, %s", f.operand(x, nil), to)
	case x.Op == vec.Element && x.Array == vec.Words:
		f.emit("MOVD %s, %s", f.element(x, regs), to)
	case x.Op == vec.Element:
		f.emit("MOVWU %s, %s", f.element(x, regs), to)
	case x.Op == vec.Ones: // no block is running, so the first vector register is free
		f.emit("FMOVD %s, F0", f.evaluate(x.Args[0], regs))
		f.emit("VCNT V0.B8, V0.B8")
		f.emit("VUADDLV V0.B8, V0")
		f.emit("FMOVD F0, %s", to)
	case x.Op == vec.Times:
		y := f.evaluate(x.Args[0], regs)
		f.emit("MUL %s, %s, %s", f.evaluate(x.Args[1], regs[1:]), y, to)
	default:
		y := f.evaluate(x.Args[0], regs)
		f.emit("%s %s, %s, %s", wordOps[x.Op], f.operand(x.Args[1], regs[1:]), y, to)
	}
}

// scaled returns the operand that is a register times a power of two.
func scaled(r register, size int) string {
	if size == 1 {
		return r.String()
	}
	return fmt.Sprintf("%s<<%d", r, bits.TrailingZeros(uint(size)))
}

// element returns the address of an array's entry.
func (f *function) element(x vec.Expr, regs []register) string {
	size, index, disp := map[vec.Array]int{vec.Table: 4, vec.Params: 4, vec.Words: 8, vec.Output: 1}[x.Array], x.Args[0], 0
	for ; index.Op == vec.Plus && index.Args[1].Op == vec.Number; index = index.Args[0] {
		disp += int(index.Args[1].N) * size
	}
	if index.Op == vec.Number && x.Array != vec.Output {
		return fmt.Sprintf("%d(%s)", disp+int(index.N)*size, f.array(x.Array))
	}
	at, base := f.evaluate(index, regs), regs[1]
	if x.Array == vec.Output {
		f.outside(vec.Output, base)
	} else {
		base = f.array(x.Array)
	}
	f.emit("ADD %s, %s, %s", scaled(at, size), base, regs[0])
	return fmt.Sprintf("%d(%s)", disp, regs[0])
}

func (f *function) assign(s vec.Assign) {
	if to, ok := f.scalars[s.To.Name]; ok {
		f.evaluateInto(to, s.From, scratch)
		return
	}
	x := f.evaluate(s.From, scratch)
	if s.To.Op == vec.Named {
		f.keep(s.To.Name, x)
		return
	}
	f.emit("%s %s, %s", map[int]string{0: "MOVD", 1: "MOVB", 2: "MOVH", 4: "MOVW", 8: "MOVD"}[s.Bytes], x, f.element(s.To, scratch[1:]))
}
