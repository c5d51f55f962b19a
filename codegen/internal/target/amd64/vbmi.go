package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// VBMI returns AVX512 with the extension that permutes single bytes, and with
// GFNI, which came with it. It gains nothing for floats.
func VBMI() *ISA {
	isa := AVX512()
	isa.lower, isa.route, isa.wideLookup = lowerVBMI, routeVBMI, true
	return isa
}

var (
	// opAffine multiplies each byte by a matrix of bits, whose byte 7-i makes bit i.
	opAffine = ordered(withImm(0, (*ctx).VGF2P8AFFINEQB), shuffler, 3)
	// opPerm2B has the sources index, low half and high half.
	opPerm2B = &opcode{Ports: shuffler, Latency: 5, Forms: []form{tied((*ctx).VPERMI2B, 0, 1, 2), tied((*ctx).VPERMT2B, 1, 0, 2)}}
)

func lowerVBMI(l *lowering, in vec.Instr, x []*value) *value {
	switch n := l.isa.bytes; {
	case in.Op == vec.Window && in.Kind == vec.Byte && in.Offset%4 != 0:
		return l.Do(opPerm2B, l.ByByte(func(i int) int { return in.Offset + i }), x[0], x[1])
	case in.Op == vec.SignAt64:
		return l.Do(opAffine, x[0], l.Repeated([]byte{0, 0x80, 0, 0, 0, 0, 0, 0}))
	case in.Op == vec.LookupWide:
		return l.Do(opPerm2B, x[0], l.Repeated(in.Table[:n]), l.Repeated(in.Table[n:]))
	}
	return lowerAVX512(l, in, x)
}

func routeVBMI(c *ctx, _ vec.Kind, window, pattern operand.Mem, to reg.VecPhysical, first bool) {
	permuteMasked(c, (*ctx).VPERMB, (*ctx).VPCMPB, window, pattern, to, first)
}
