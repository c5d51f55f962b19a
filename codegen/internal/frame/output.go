package frame

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// Nats returns the routine that writes a run of posteriors to vec.Floats, as
// natural LLRs. The run has at least one vector of floats.
func Nats(f arith.Format, t vec.Target) *vec.Routine {
	b := t.Block()
	b.Store(vec.Floats.Ahead(0), b.Do(vec.Mul, b.LoadFloats(vec.Work.Ahead(0)), b.Float(f.Nats())))
	return &vec.Routine{
		Name: "nats" + f.Name(), Elem: t.Elem, Hot: []vec.Expr{at, last}, Doc: []string{"converts a run of posteriors to nats."},
		Body: overRun(vec.Floats, t.FloatLanes, b),
	}
}

// Logarithms returns the routine that does the work of Nats on posteriors that are
// still ratios. It leaves layout.TooStrong in the first word if one of them is so
// far from 1 that it may have been limited.
func Logarithms(a arith.Arithmetic, t vec.Target) *vec.Routine {
	b := t.Block()
	x := a.Logarithm.Sum(b, a.Logarithm.Channel(b, b.Load(vec.Work.Ahead(0))), nil)
	b.Store(vec.Floats.Ahead(0), b.Do(vec.Mul, x, b.Float(a.Format.Nats())))
	b.Collect(strong, b.Do(vec.Sub, b.Float(scale.RatioExactBits), b.Do(vec.Magnitude, x, b.Float(2*scale.RatioExactBits))), t.Lanes, 0)
	return &vec.Routine{
		Name: "logarithms", Elem: t.Elem, Hot: []vec.Expr{at, last}, Doc: []string{"converts a run of ratios to nats."},
		Body: concat([]vec.Stmt{strong.Gets(vec.N(0)), status.Gets(vec.N(0))}, overRun(vec.Floats, t.Lanes, b),
			[]vec.Stmt{strong.IfSet(raise(layout.TooStrong)), vec.Words.At(vec.N(0)).Gets(status)}),
	}
}

const everyByte uint64 = 0x0101010101010101

// firstBitHighest reverses each byte of bits, as packed output wants it.
func firstBitHighest() []vec.Stmt {
	var swaps []vec.Stmt
	for i, low := range []uint64{0x55, 0x33, 0x0f} {
		mask := vec.N(low * everyByte)
		swaps = append(swaps, bits.Gets(bits.And(mask).Left(1<<i).Or(bits.Right(1<<i).And(mask))))
	}
	return swaps
}

// pack writes the first n of bits, up to 64, to vec.Output from an index on.
func pack(at vec.Expr, n int) []vec.Stmt {
	body := append([]vec.Stmt{bits.Gets(bits.And(vec.N(vec.FirstLanes(n))))}, firstBitHighest()...)
	for done, size := 0, 8; size > 0; size /= 2 {
		if done+size <= (n+7)/8 {
			body = append(body, vec.Assign{To: vec.Output.At(at.Plus(vec.N(done))), From: bits.Right(8 * done), Bytes: size})
			done += size
		}
	}
	return body
}

// The routines below take Params[layout.ConvertCount] bits from vec.Words.
var (
	count       = vec.Param(layout.ConvertCount)
	wordsRead   = vec.Scalar("read")
	bytesOutput = vec.Scalar("written")
)

func nextWord() []vec.Stmt {
	return []vec.Stmt{bits.Gets(vec.Words.At(wordsRead)), wordsRead.Gets(wordsRead.Plus(vec.N(1)))}
}

func output(x vec.Expr, bytes int) []vec.Stmt {
	return []vec.Stmt{vec.Assign{To: vec.Output.At(bytesOutput), From: x, Bytes: bytes}, bytesOutput.Gets(bytesOutput.Plus(vec.N(bytes)))}
}

func repeat(n vec.Expr, note string, parts ...[]vec.Stmt) []vec.Stmt {
	return []vec.Stmt{vec.Repeat{Count: n, Note: note, Body: concat(parts...)}}
}

func drop(n int) []vec.Stmt { return []vec.Stmt{bits.Gets(bits.Right(n))} }

// Pack returns the routine that writes bits eight to a byte, the first in the
// most significant place, and fills the last byte with zeros.
func Pack() *vec.Routine {
	rest, spare := count.And(vec.N(63)), vec.Scalar("spare")
	bytesIf := func(n int) []vec.Stmt {
		return []vec.Stmt{rest.And(vec.N(n)).IfSet(concat(output(bits, n/8), drop(n))...)}
	}
	dropIf := func(n int) vec.Stmt { return rest.And(vec.N(n)).IfSet(spare.Gets(spare.Right(8 * n))) }
	return &vec.Routine{
		Name: "pack", Elem: vec.Byte, Doc: []string{"writes bits eight to a byte."},
		Body: append(repeat(count.Right(6), "64 bits", nextWord(), firstBitHighest(), output(bits, 8)), rest.IfSet(concat(
			nextWord(), firstBitHighest(),
			bytesIf(32), bytesIf(16), bytesIf(8),
			// The word has the mask of the last byte for each number of bits.
			[]vec.Stmt{spare.Gets(vec.N(uint64(0xfefcf8f0e0c08000))), dropIf(4), dropIf(2), dropIf(1)},
			[]vec.Stmt{rest.And(vec.N(7)).IfSet(output(bits.And(spare), 1)...)},
		)...)),
	}
}

// Unpack returns the routine that writes each bit as a byte, 0 or 1.
func Unpack() *vec.Routine {
	// Byte i keeps bit i of a copy, and the addition carries that to its top.
	spread := bits.And(vec.N(0xff)).Times(vec.N(everyByte)).And(vec.N(uint64(0x8040201008040201))).Plus(vec.N(0x7f * everyByte)).Right(7).And(vec.N(everyByte))
	eight, rest := concat(output(spread, 8), drop(8)), count.And(vec.N(63))
	return &vec.Routine{
		Name: "unpack", Elem: vec.Byte, Doc: []string{"writes a byte for each bit."},
		Body: append(repeat(count.Right(6), "64 bits", nextWord(), repeat(vec.N(8), "8 bits", eight)), rest.IfSet(concat(
			nextWord(),
			repeat(rest.Right(3), "8 bits", eight),
			repeat(rest.And(vec.N(7)), "one bit", output(bits.And(vec.N(1)), 1), drop(1)),
		)...)),
	}
}
