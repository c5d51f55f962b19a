package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is what differs between the instruction sets.
type isa struct {
	name  string
	lanes int // of 32 bits
	// unrolls are the groups in one turn of each loop, ending with 1. Work on
	// them is interleaved to hide latency, as far as the registers allow.
	unrolls []int
	vector  func() reg.VecVirtual
	// Each of these overwrites z.
	xor3   func(x, y, z operand.Op) // z ^ x ^ y
	andXor func(x, y, z operand.Op) // z&x ^ y
}

func avx2(c *build.Context) isa {
	return isa{
		name: "AVX2", lanes: 8, unrolls: []int{1}, vector: c.YMM,
		xor3:   func(x, y, z operand.Op) { c.VPXOR(x, z, z); c.VPXOR(y, z, z) },
		andXor: func(x, y, z operand.Op) { c.VPAND(x, z, z); c.VPXOR(y, z, z) },
	}
}

func avx512(c *build.Context) isa {
	const inZ, inY, inX = 0xf0, 0xcc, 0xaa // the truth tables of VPTERNLOGD's inputs
	return isa{
		name: "AVX512", lanes: 16, unrolls: []int{4, 2, 1}, vector: c.ZMM,
		xor3:   func(x, y, z operand.Op) { c.VPTERNLOGD(operand.U8(inZ^inX^inY), x, y, z) },
		andXor: func(x, y, z operand.Op) { c.VPTERNLOGD(operand.U8(inZ&inX^inY), x, y, z) },
	}
}
