package amd64

import (
	"go/types"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// AddFrameOps writes the routines that move frames in and out of a workspace.
// Package frameops declares and describes them. Their names end in suffix.
func (b *Backend) AddFrameOps(suffix string) {
	b.loadFloat32("loadF32" + suffix)
	b.quantise("quantise" + suffix)
	b.loadInt8("loadI8" + suffix)
	b.temper("temper" + suffix)
	for _, t := range []struct {
		name string
		elem vec.Kind
	}{{"F32" + suffix, vec.Float}, {"I8" + suffix, vec.Byte}} {
		b.decide("decide"+t.name, t.elem)
		b.route("route"+t.name, t.elem)
		b.restart("restart"+t.name, t.elem)
	}
}

func sliceOf(elem vec.Kind) types.Type {
	if elem == vec.Float {
		return types.NewSlice(types.Typ[types.Float32])
	}
	return types.NewSlice(types.Typ[types.Int8])
}

var nanResult = []param{{"nan", types.Typ[types.Bool]}}

// base loads the address of a slice parameter.
func (b *Backend) base(name string, to reg.GPPhysical) operand.Mem {
	return operand.Mem{Base: b.c.Load(b.c.Param(name).Base(), to)}
}

// hold loads constants into the registers from the given one up.
func (b *Backend) hold(from int, constants ...constant) []reg.VecPhysical {
	for i, k := range constants {
		b.loadConstant(k, b.isa.registers[from+i])
	}
	return b.isa.registers[from:]
}

// convert loops over the parameters dst and src, step elements at a time. The
// last step overlaps the one before it, so nothing outside them is touched.
func (b *Backend) convert(dstElem, srcElem vec.Kind, step int, body func(dst, src operand.Mem)) {
	c, at, last := b.c, reg.RCX, reg.RDX
	dst, src := b.base("dst", reg.RDI), b.base("src", reg.RSI)
	c.Load(c.Param("src").Len(), last)
	c.SUBQ(operand.U8(step), last)
	c.XORL(at.As32(), at.As32())
	c.Label("loop")
	c.CMPQ(at, last)
	c.CMOVQGT(last, at)
	body(dst.Idx(at, uint8(elemBytes(dstElem))), src.Idx(at, uint8(elemBytes(srcElem))))
	c.CMPQ(at, last)
	c.LEAQ(operand.Mem{Base: at, Disp: step}, at)
	c.JLT(operand.LabelRef("loop"))
}

// returnNaN returns whether the greatest bit pattern of a magnitude is a NaN's.
func (b *Backend) returnNaN(greatest reg.VecPhysical) {
	infinity := b.hold(0, floats(float32(math.Inf(1))))[0]
	b.c.VPSUBD(greatest, infinity, infinity)
	b.isa.signs(b.c, vec.Float, infinity)
	b.c.TESTL(reg.EAX, reg.EAX)
	b.c.SETNE(reg.AL)
	b.c.Store(reg.AL, b.c.Return("nan"))
	b.end()
}

func (b *Backend) loadFloat32(name string) {
	b.begin(name, []string{"limits and scales LLRs. It compares bit patterns, so no denormal reaches the multiplier."}, true,
		signature{[]param{{"dst", sliceOf(vec.Float)}, {"src", sliceOf(vec.Float)}}, nanResult})
	c, x, a := b.c, b.isa.registers[0], b.isa.registers[1]
	k := b.hold(2, constant{}, constant{}, dwords(signBit-1), floats(scale.Float32Certain), dwords(1),
		dwords(math.Float32bits(scale.Float32Tiny)-1), floats(scale.Float32PerNat))
	greatest, zero, abs, certain, one, tiny, perNat := k[0], k[1], k[2], k[3], k[4], k[5], k[6]
	b.convert(vec.Float, vec.Float, b.Target(vec.Float).Lanes, func(dst, src operand.Mem) {
		c.VANDPS(src, abs, a)
		c.VANDNPS(src, abs, x)
		c.VPMAXSD(a, greatest, greatest)
		c.VPMINSD(certain, a, a)
		c.Comment("Raise what is tiny. Zero wraps round, and stays zero.")
		c.VPSUBD(one, a, a)
		c.VPMAXUD(tiny, a, a)
		c.VPADDD(one, a, a)
		c.VORPS(a, x, x)
		c.Comment("Adding zero turns -0 into +0.")
		c.VFMADD213PS(zero, perNat, x)
		c.VMOVUPS(x, dst)
	})
	b.returnNaN(greatest)
}

func (b *Backend) quantise(name string) {
	order := b.c.StaticGlobal("packOrder")
	b.c.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, i := range b.isa.packOrder {
		b.c.AppendDatum(operand.U32(i))
	}
	b.begin(name, []string{"rounds LLRs to int8, four vectors at a time."}, true,
		signature{[]param{{"dst", sliceOf(vec.Byte)}, {"src", sliceOf(vec.Float)}}, nanResult})
	c, x, a := b.c, b.isa.registers[:4], b.isa.registers[4]
	k := b.hold(5, constant{}, dwords(signBit-1), floats(scale.Int8PerNat), floats(scale.Int8Certain), bytes8(256-scale.Int8Certain))
	greatest, abs, perNat, highest, lowest, unpack := k[0], k[1], k[2], k[3], k[4], k[5]
	c.VMOVUPS(order, unpack)
	b.convert(vec.Byte, vec.Float, b.isa.bytes, func(dst, src operand.Mem) {
		c.Comment("Out of range converts to the most negative integer, so only the top needs a limit.")
		for i, x := range x {
			c.VMULPS(src.Offset(i*b.isa.bytes), perNat, x)
			c.VANDPS(x, abs, a)
			c.VPMAXSD(a, greatest, greatest)
			c.VMINPS(highest, x, x)
			c.VCVTPS2DQ(x, x)
		}
		c.VPACKSSDW(x[1], x[0], x[0])
		c.VPACKSSDW(x[3], x[2], x[2])
		c.VPACKSSWB(x[2], x[0], x[0])
		c.VPERMD(x[0], unpack, x[0])
		c.VPMAXSB(lowest, x[0], x[0])
		c.VMOVUPS(x[0], dst)
	})
	b.returnNaN(greatest)
}

func (b *Backend) loadInt8(name string) {
	b.begin(name, []string{"copies LLRs, raising -128 to -127."}, true,
		signature{params: []param{{"dst", sliceOf(vec.Byte)}, {"src", sliceOf(vec.Byte)}}})
	x, lowest := b.isa.registers[0], b.hold(1, bytes8(256-scale.Int8Certain))[0]
	b.convert(vec.Byte, vec.Byte, b.isa.bytes, func(dst, src operand.Mem) {
		b.c.VPMAXSB(src, lowest, x)
		b.c.VMOVUPS(x, dst)
	})
	b.end()
}

func (b *Backend) decide(name string, elem vec.Kind) {
	words := types.NewSlice(types.Typ[types.Uint64])
	b.begin(name, []string{"packs the hard decisions, and marks the erasures that are left, 64 columns a turn."}, true,
		signature{params: []param{{"bits", words}, {"erased", words}, {"posterior", sliceOf(elem)}, {"channel", sliceOf(elem)}}})
	c, x, lanes := b.c, b.isa.registers[0], b.Target(elem).Lanes
	bits, erased := b.base("bits", reg.RDI), b.base("erased", reg.RDX)
	posterior, channel := b.base("posterior", reg.RSI), b.base("channel", reg.RBX)
	c.Load(c.Param("bits").Len(), reg.RCX)
	c.Label("loop")
	for i := range 64 / lanes {
		collect := func(word reg.GPPhysical) {
			if i == 0 {
				c.MOVQ(reg.RAX, word)
				return
			}
			c.SHLQ(operand.U8(i*lanes), reg.RAX)
			c.ORQ(reg.RAX, word)
		}
		c.VMOVUPS(posterior.Offset(i*b.isa.bytes), x)
		b.isa.signs(c, elem, x)
		collect(reg.R8)
		c.VORPS(channel.Offset(i*b.isa.bytes), x, x)
		b.isa.zeros(c, elem, x)
		collect(reg.R9)
	}
	c.MOVQ(reg.R8, bits)
	c.MOVQ(reg.R9, erased)
	c.ADDQ(operand.U8(8), bits.Base)
	c.ADDQ(operand.U8(8), erased.Base)
	c.ADDQ(operand.I32(64*elemBytes(elem)), posterior.Base)
	c.ADDQ(operand.I32(64*elemBytes(elem)), channel.Base)
	c.DECQ(reg.RCX)
	c.JNZ(operand.LabelRef("loop"))
	b.end()
}

func (b *Backend) route(name string, elem vec.Kind) {
	b.begin(name, []string{"builds each record's vector from windows of the workspace."}, true,
		signature{params: []param{{"c", callType(elem)}}})
	c, x := b.c, b.isa.registers[0]
	f := function{c: c, isa: b.isa, elem: elem}
	f.loadCall(c.Load(c.Param("c"), reg.RAX))
	way := func(first bool) {
		f.forgetOffsets()
		c.MOVL(operand.Mem{Base: regTable, Disp: 4}, reg.EAX)
		b.isa.route(c, elem, f.address(vec.Addr{}), operand.Mem{Base: regWords, Index: reg.RAX, Scale: 8}, x, first)
		f.advance(vec.Advance{Table: 2})
	}
	records, ways := regCounters[0], regCounters[1]
	f.count(vec.Count{Param: layout.TableRecords}, records)
	c.TESTL(records.As32(), records.As32())
	c.JZ(operand.LabelRef("done"))
	c.Label("record")
	f.count(vec.Count{Param: layout.TableDegree}, ways)
	way(true)
	c.DECL(ways.As32())
	c.JZ(operand.LabelRef("store"))
	c.Label("way")
	way(false)
	c.DECL(ways.As32())
	c.JNZ(operand.LabelRef("way"))
	c.Label("store")
	f.forgetOffsets()
	c.VMOVUPS(x, f.address(vec.Addr{}))
	f.advance(vec.Advance{Table: 1})
	c.DECL(records.As32())
	c.JNZ(operand.LabelRef("record"))
	c.Label("done")
	b.end()
}

func (b *Backend) temper(name string) {
	b.begin(name, []string{"multiplies a run of messages by a constant."}, true, signature{params: []param{{"c", callType(vec.Float)}}})
	c, x, factor := b.c, b.isa.registers[0], b.hold(1, floats(scale.Float32Temper))[0]
	f := function{c: c, isa: b.isa, elem: vec.Float}
	f.loadCall(c.Load(c.Param("c"), reg.RAX))
	messages := f.address(vec.Addr{})
	f.count(vec.Count{Param: layout.TableRecords}, reg.RCX)
	c.TESTL(reg.ECX, reg.ECX)
	c.JZ(operand.LabelRef("done"))
	c.Label("loop")
	c.VMULPS(messages, factor, x)
	c.VMOVUPS(x, messages)
	c.ADDQ(operand.U8(b.isa.bytes), regWork)
	c.SUBL(operand.U8(b.Target(vec.Float).Lanes), reg.ECX)
	c.JGT(operand.LabelRef("loop"))
	c.Label("done")
	b.end()
}

func (b *Backend) restart(name string, elem vec.Kind) {
	b.begin(name, []string{"gives the lanes in which keep is zero the values of src, or zero if src is empty."}, true,
		signature{params: []param{{"dst", sliceOf(elem)}, {"src", sliceOf(elem)}, {"keep", sliceOf(vec.Byte)}}})
	c, x, y, keep := b.c, b.isa.registers[0], b.isa.registers[1], b.isa.registers[2]
	dst, src := b.base("dst", reg.RDI), b.base("src", reg.RSI)
	c.VMOVUPS(b.base("keep", reg.RAX), keep)
	c.Load(c.Param("dst").Len(), reg.RCX)
	next := func(label string) {
		c.VMOVUPS(x, dst)
		c.ADDQ(operand.U8(b.isa.bytes), dst.Base)
		c.SUBQ(operand.U8(b.Target(elem).Lanes), reg.RCX)
		c.JGT(operand.LabelRef(label))
		b.end()
	}
	c.Load(c.Param("src").Len(), reg.RAX)
	c.TESTQ(reg.RAX, reg.RAX)
	c.JNZ(operand.LabelRef("merge"))
	c.Label("clear")
	c.VANDPS(dst, keep, x)
	next("clear")
	c.Label("merge")
	c.VANDPS(dst, keep, x)
	c.VANDNPS(src, keep, y)
	c.VORPS(y, x, x)
	c.ADDQ(operand.U8(b.isa.bytes), src.Base)
	next("merge")
}
