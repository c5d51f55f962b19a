package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"

	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

func (e *emitter) draw() {
	const (
		swapHalves = 0xb1 // VPSHUFD: exchange the words of each 64-bit lane
		lowHalves  = 0x88 // VSHUFPS: the even words of one input, then of the other
	)
	e.Function("draw" + e.name)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr(fmt.Sprintf("func(words []uint32, keys *[%d]uint32, block, stream uint32, index uint64)", 2*formula.Rounds))
	words := e.Load(e.Param("words").Base(), e.GP64())
	left := e.Load(e.Param("words").Len(), e.GP64())
	keys := e.Load(e.Param("keys"), e.GP64())

	e.Comment("A block takes a 64-bit lane of four registers. Only the low halves count.")
	steps := make([]uint32, e.lanes)
	for i := range steps {
		steps[i] = uint32(i / 2)
	}
	block, index := e.vector(), e.vector()
	e.VBROADCASTSS(e.parameter("block"), block)
	e.VPADDD(e.table.at(steps...), block, block)
	stream := e.vector()
	e.VBROADCASTSS(e.parameter("stream"), stream)
	e.VPBROADCASTQ(e.parameter("index"), index)

	e.loops(left, func(n int) {
		step := e.integer(uint32(e.lanes / 2))
		x0 := e.each(func(i int, dst operand.Op) {
			e.VMOVUPS(block, dst)
			e.VPADDD(step[i], block, block)
		})
		x1, x2 := e.shared(stream), e.shared(index)
		x3 := e.apply(e.VPSHUFD, x2, e.immediate(swapHalves))
		for round := range formula.Rounds {
			e.Commentf("Round %d.", round+1)
			key := operand.Mem{Base: keys, Disp: 2 * word * round}
			p0 := e.apply(e.VPMULUDQ, x0, e.integer(formula.Multiplier0))
			p1 := e.apply(e.VPMULUDQ, x2, e.integer(formula.Multiplier1))
			x0 = update(e.xor3, e.apply(e.VPSHUFD, p1, e.immediate(swapHalves)), e.broadcast(key), x1)
			x2 = update(e.xor3, e.apply(e.VPSHUFD, p0, e.immediate(swapHalves)), e.broadcast(key.Offset(word)), x3)
			x1, x3 = p1, p0
		}
		e.Comment("Gather the low halves.")
		for which, x := range [][2]value{{x0, x2}, {x1, x3}} {
			e.store(e.half(words, which), e.each(func(i int, dst operand.Op) {
				e.VSHUFPS(operand.U8(lowHalves), x[1][i], x[0][i], dst)
			}))
		}
		e.ADDQ(operand.I32(word*n), words)
	})
}
