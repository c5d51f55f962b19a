package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// AddRoute writes the routine of layout.Route, and returns how many elements
// its window has. It is not in package vec because the shape of a permutation
// differs with the instruction set.
func (b *Backend) AddRoute(name string, elem vec.Kind) (window int) {
	b.begin(name, []string{"builds each record's vector from windows of the workspace."}, true, elem)
	c, x := b.c, b.isa.registers[0]
	f := function{file: b, c: c, isa: b.isa, elem: elem}
	f.loadCall()
	way := func(first bool) {
		f.forgetOffsets()
		c.MOVL(operand.Mem{Base: regTable, Disp: 4}, reg.EAX)
		b.isa.route(c, elem, f.address(vec.Addr{}), operand.Mem{Base: regWords, Index: reg.RAX, Scale: 8}, x, first)
		f.advance(vec.Advance{Table: 2})
	}
	f.repeat(regCounters[0], vec.Param(layout.TableRecords), "one record", func() {
		way(true)
		f.repeat(regCounters[1], vec.Param(layout.TableDegree).Minus(vec.N(1)), "a further window", func() { way(false) })
		f.forgetOffsets()
		c.VMOVUPS(x, f.address(vec.Addr{}))
		f.advance(vec.Advance{Table: 1})
	})
	b.end()
	if elem == vec.Byte && !b.isa.wideLookup {
		return partBytes
	}
	return b.Target(elem).Lanes
}

// shuffleParts is a step of a route whose window is one part of a vector.
func shuffleParts(c *ctx, broadcast emitter, scratch reg.VecPhysical, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	if first {
		scratch = to
	}
	broadcast(c, window, scratch)
	c.VPSHUFB(pattern, scratch, scratch)
	if !first {
		c.VORPS(scratch, to, to)
	}
}
