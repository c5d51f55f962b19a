package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

const word = 4 // bytes

// table is the read-only data of all routines.
type table struct {
	c     *build.Context
	base  operand.Mem
	size  int
	known map[string]operand.Mem
}

func newTable(c *build.Context) *table {
	base := c.StaticGlobal("constants")
	c.DataAttributes(attr.RODATA | attr.NOPTR)
	return &table{c: c, base: base, known: map[string]operand.Mem{}}
}

// at returns the address of a run of words.
func (t *table) at(words ...uint32) operand.Mem {
	key := fmt.Sprint(words)
	if _, ok := t.known[key]; !ok {
		t.known[key] = t.base.Offset(t.size)
		for _, w := range words {
			t.c.AddDatum(t.size, operand.U32(w))
			t.size += word
		}
	}
	return t.known[key]
}

// value is a vector register for each of the interleaved strands of work.
type value []operand.Op

// emitter writes the routines of one instruction set.
type emitter struct {
	*build.Context
	isa
	table *table
	// strands holds, for each strand, the number of its first word in this turn
	// of the loop.
	strands []int
}

// loops emits a loop for each unroll, which together count left down to zero.
// The body is told how many words a turn covers.
func (e *emitter) loops(left reg.Register, body func(words int)) {
	for _, groups := range e.unrolls {
		words := groups * formula.Group
		e.strands = nil
		for at := 0; at < words; at += formula.Group {
			for pair := 0; pair < formula.Pairs; pair += e.lanes {
				e.strands = append(e.strands, at+pair)
			}
		}
		top, done := fmt.Sprint("words", words), fmt.Sprint("done", words)
		e.Label(top)
		e.CMPQ(left, operand.I32(words))
		e.JL(operand.LabelRef(done))
		body(words)
		e.SUBQ(operand.I32(words), left)
		e.JMP(operand.LabelRef(top))
		e.Label(done)
	}
	e.VZEROUPPER()
	e.RET()
}

// each makes a new value, which emit computes for one strand at a time.
func (e *emitter) each(emit func(strand int, dst operand.Op)) value {
	v := make(value, len(e.strands))
	for i := range v {
		v[i] = e.vector()
		emit(i, v[i])
	}
	return v
}

// shared gives every strand the same operand.
func (e *emitter) shared(op operand.Op) value {
	v := make(value, len(e.strands))
	for i := range v {
		v[i] = op
	}
	return v
}

func (e *emitter) broadcast(m operand.Mem) value {
	v := e.vector()
	e.VPBROADCASTD(m, v)
	return e.shared(v)
}

func (e *emitter) integer(x uint32) value { return e.broadcast(e.table.at(x)) }
func (e *emitter) float(x float32) value  { return e.integer(math.Float32bits(x)) }
func (e *emitter) immediate(x uint8) value {
	return e.shared(operand.U8(x))
}

// apply returns "x instruction y".
func (e *emitter) apply(instruction func(...operand.Op), x, y value) value {
	return e.each(func(i int, dst operand.Op) { instruction(y[i], x[i], dst) })
}

func (e *emitter) unary(instruction func(...operand.Op), x value) value {
	return e.each(func(i int, dst operand.Op) { instruction(x[i], dst) })
}

// update applies xor3 or andXor, and returns z, which it overwrites.
func update(instruction func(x, y, z operand.Op), z, x, y value) value {
	for i := range z {
		instruction(x[i], y[i], z[i])
	}
	return z
}

// half addresses each strand's first words (0) or second words (1) of the pairs.
func (e *emitter) half(base reg.Register, which int) value {
	v := make(value, len(e.strands))
	for i, at := range e.strands {
		v[i] = operand.Mem{Base: base, Disp: word * (at + which*formula.Pairs)}
	}
	return v
}

func (e *emitter) store(dst, x value) {
	for i := range x {
		e.VMOVUPS(x[i], dst[i])
	}
}

// parameter returns the address of an argument.
func (e *emitter) parameter(name string) operand.Mem {
	p, err := e.Param(name).Resolve()
	if err != nil {
		panic(err) // the signature in this generator lacks the name
	}
	return p.Addr
}
