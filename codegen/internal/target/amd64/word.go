package amd64

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Words are few, and off the critical path, so most scalars simply live on the
// stack. An expression is worked out in a list of registers, the first of which
// takes its value.

func (f *function) placeScalars(r *vec.Routine) {
	f.scalars = map[string]operand.Op{}
	spare := regCounters[vec.RepeatDepth(r.Body):]
	for _, name := range r.Scalars() {
		if i := slices.IndexFunc(r.Hot, func(x vec.Expr) bool { return x.Name == name }); i >= 0 && i < len(spare) {
			f.scalars[name] = spare[i]
		} else {
			f.scalars[name] = f.c.AllocLocal(8)
		}
		f.c.Comment(fmt.Sprintf("%s is %s.", f.scalars[name].Asm(), name))
		f.c.MOVQ(operand.I32(0), f.scalars[name])
	}
}

var wordOps = map[vec.WordOp]func(*ctx, operand.Op, operand.Op){
	vec.Plus: (*ctx).ADDQ, vec.Minus: (*ctx).SUBQ, vec.BitAnd: (*ctx).ANDQ, vec.BitOr: (*ctx).ORQ, vec.BitXor: (*ctx).XORQ,
}

func small(x vec.Expr) bool {
	return x.Op == vec.Number && int64(x.N) >= math.MinInt32 && int64(x.N) <= math.MaxInt32
}

func (f *function) evaluate(x vec.Expr, regs []reg.GPPhysical) {
	to := regs[0]
	switch {
	case x.Op == vec.Number && !small(x):
		f.c.MOVQ(operand.U64(x.N), to)
	case x.Op == vec.Element && x.Array != vec.Words:
		f.c.MOVL(f.element(x, regs), to.As32())
	case x.Op <= vec.Element:
		f.c.MOVQ(f.source(x, regs), to)
	case x.Op == vec.Ones:
		f.evaluate(x.Args[0], regs)
		f.c.POPCNTQ(to, to)
	default:
		f.evaluate(x.Args[0], regs)
		switch y := x.Args[1]; {
		case x.Op == vec.Left:
			f.c.SHLQ(operand.U8(y.N), to)
		case x.Op == vec.Right:
			f.c.SHRQ(operand.U8(y.N), to)
		case x.Op == vec.Times && small(y):
			f.c.IMUL3Q(operand.I32(y.N), to, to)
		case x.Op == vec.Times:
			f.c.IMULQ(f.source(y, regs[1:]), to)
		default:
			wordOps[x.Op](f.c, f.source(y, regs[1:]), to)
		}
	}
}

// source returns an operand that holds a word, using registers only if it must.
func (f *function) source(x vec.Expr, regs []reg.GPPhysical) operand.Op {
	switch {
	case small(x):
		return operand.I32(x.N)
	case x.Op == vec.Named:
		return f.scalars[x.Name]
	case x.Op == vec.Element && x.Array == vec.Words:
		return f.element(x, regs)
	}
	f.evaluate(x, regs)
	return regs[0]
}

// element returns the address of an array's entry.
func (f *function) element(x vec.Expr, regs []reg.GPPhysical) operand.Mem {
	m := map[vec.Array]operand.Mem{
		vec.Table: {Base: regTable, Scale: 4}, vec.Params: {Base: regParams, Scale: 4}, vec.Words: {Base: regWords, Scale: 8},
	}[x.Array]
	if x.Array == vec.Output {
		f.c.MOVQ(f.base(vec.Output, regs[0]), regs[0])
		m, regs = operand.Mem{Base: regs[0], Scale: 1}, regs[1:]
	}
	index := x.Args[0]
	for ; index.Op == vec.Plus && small(index.Args[1]); index = index.Args[0] {
		m.Disp += int(index.Args[1].N) * int(m.Scale)
	}
	if index.Op == vec.Number {
		return operand.Mem{Base: m.Base, Disp: m.Disp + int(index.N)*int(m.Scale)}
	}
	if r, ok := f.scalars[index.Name].(reg.GPPhysical); ok {
		m.Index = r
	} else {
		f.evaluate(index, regs)
		m.Index = regs[0]
	}
	return m
}

func (f *function) assign(s vec.Assign) {
	if small(s.From) && s.Bytes == 0 {
		f.c.MOVQ(operand.I32(s.From.N), f.source(s.To, regScratch))
		return
	}
	if op := wordOps[s.From.Op]; op != nil && s.Bytes == 0 && reflect.DeepEqual(s.To, s.From.Args[0]) { // it changes in place
		y := operand.Op(regScratch[0])
		if small(s.From.Args[1]) {
			y = f.source(s.From.Args[1], nil)
		} else {
			f.evaluate(s.From.Args[1], regScratch)
		}
		op(f.c, y, f.source(s.To, regScratch[1:]))
		return
	}
	x := regScratch[0]
	f.evaluate(s.From, regScratch)
	if s.To.Op == vec.Named {
		f.c.MOVQ(x, f.scalars[s.To.Name])
		return
	}
	switch to := f.element(s.To, regScratch[1:]); s.Bytes {
	case 1:
		f.c.MOVB(x.As8(), to)
	case 2:
		f.c.MOVW(x.As16(), to)
	case 4:
		f.c.MOVL(x.As32(), to)
	default:
		f.c.MOVQ(x, to)
	}
}
