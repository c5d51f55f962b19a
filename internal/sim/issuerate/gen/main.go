// Gen writes the loops of package issuerate.
//
//	repeat rounds times:
//		for each of OpsPerRound instructions:
//			a = op(a, constant), where a is the next accumulator of that op
//
// Two ops alternate. The first gets nine accumulators, enough for two
// multiply-adds a cycle at a latency of four, and the second six. With the
// constant they fill the registers of AVX2.
// All values are zero, so none
// becomes subnormal.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	chains      = 15
	firstChains = 9
	opsPerRound = 108 // issuerate.OpsPerRound
)

type instruction func(...operand.Op)

func main() {
	build.ConstraintExpr("!purego")
	floats := []instruction{build.VFMADD231PS, build.VADDPS}
	// Plain adds and subtractions run on every vector port that bytes can use.
	bytes := []instruction{build.VPADDB, build.VPSUBB}
	loop("floatsAVX2", reg.S256, floats, true)
	loop("floatsAVX512", reg.S512, floats, true)
	loop("bytesAVX2", reg.S256, bytes, false)
	loop("bytesAVX512", reg.S512, bytes, false)
	build.Generate()
}

// loop alternates two instructions. If fused is set, the first is a
// multiply-add, which reads its destination without naming it twice.
func loop(name string, width reg.Spec, mix []instruction, fused bool) {
	vector := func(i int, s reg.Spec) reg.Physical { return reg.Vector.Lookup(reg.Index(i), s) }
	build.TEXT(name, attr.NOSPLIT, "func(rounds uint64)")
	rounds := build.Load(build.Param("rounds"), build.GP64())
	build.Comment(fmt.Sprintf("Registers: %d accumulators and 1 constant.", chains))
	for i := range chains + 1 {
		x := vector(i, reg.S128)
		build.VPXOR(x, x, x)
	}
	a := vector(chains, width)
	build.Label("round")
	for i := range opsPerRound {
		sum := vector(i/2%firstChains, width)
		if i%2 == 1 {
			sum = vector(firstChains+i/2%(chains-firstChains), width)
		}
		if fused && i%2 == 0 {
			mix[0](a, a, sum)
		} else {
			mix[i%2](a, sum, sum)
		}
	}
	build.DECQ(rounds)
	build.JNZ(operand.LabelRef("round"))
	build.VZEROUPPER()
	build.RET()
}
