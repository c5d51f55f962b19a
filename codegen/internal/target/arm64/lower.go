package arm64

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// direct holds the operations that are one instruction.
var direct = map[vec.Kind]map[vec.Op]*opcode{
	vec.Float: {
		vec.Add: opAdd, vec.Sub: opSub, vec.Mul: opMul, vec.Div: opDiv, vec.MulAdd: opMulAdd, vec.MulAddTiny: opMulAdd,
		vec.And: opAnd, vec.Or: opOr, vec.Equal: opEqualS, vec.IsZero: opZeroS, vec.Select: opSelect, vec.ShiftIn: opShiftInS,
		vec.Min: opMinS, vec.Max: opMaxS, vec.Least: opLeastS, vec.Greater: opGreater,
		vec.FromBits: opTruncate, vec.Bits: opToFloat, vec.AddBits: opAddS, vec.Root: opRoot,
	},
	vec.Byte: {
		vec.Add: opAddB, vec.Sub: opSubB, vec.Diff: opSubB, vec.AddSat: opAddSat, vec.SubSat: opSubSat, vec.Reduce: opReduce,
		vec.And: opAnd, vec.Or: opOr, vec.Equal: opEqualB, vec.IsZero: opZeroB, vec.Select: opSelect, vec.ShiftIn: opShiftInB,
		vec.Min: opMinB, vec.Max: opMaxB, vec.Least: opMinB, vec.Abs: opAbs,
	},
}

// shuffles holds those of vec.Shuffle that are.
var shuffles = map[[4]byte]*opcode{{0, 2, 0, 2}: opUnzipS[0], {1, 3, 1, 3}: opUnzipS[1], {0, 1, 0, 1}: opZipD[0], {2, 3, 2, 3}: opZipD[1]}

const (
	signBit         = 1 << 31
	significandBits = 1<<23 - 1
	// reciprocalBits is the precision of an estimate and one step of Newton's method. The
	// step has newton in place of 2, which centres its error and makes 1/1 exact.
	reciprocalBits = 16
	newton         = 2 + 1.0/(1<<18)
)

// lowering is the machine.Rules of NEON.
type lowering struct{ *machine.Lowering[encoding] }

func lower(b *vec.Block) []*machine.Instr[encoding] {
	l := lowering{machine.NewLowering[encoding](b)}
	return l.Run(l)
}

func (l lowering) Wide(in vec.Instr, x []*value, half int) *value {
	if in.Op == vec.Widen {
		return l.Do(opWiden[half], x...)
	}
	return l.Do(opAddH, x[half], x[2+half])
}

func (l lowering) Narrow(in vec.Instr, x []*value) *value {
	kind := in.Kind
	if in.Op == vec.IsZero {
		kind = l.Block.LaneKind(in.Args[0])
	}
	switch in.Op {
	case vec.Xor:
		p := x[0]
		for _, y := range x[1:] {
			p = l.Do(opXor, p, y)
		}
		return p
	case vec.Window:
		return l.DoWith(opExtract, in.Offset*kind.Bytes(), x...)
	case vec.Pick:
		return l.Do(opLookup, x...)
	}
	translate := l.bytes
	if kind == vec.Float {
		translate = l.floats
	}
	if v := translate(in, x); v != nil {
		return v
	}
	return l.Do(direct[kind][in.Op], x...)
}

func (l lowering) floats(in vec.Instr, x []*value) *value {
	switch in.Op {
	case vec.Load:
		return l.Do(opToFloat, l.Do(opExtendH, l.Do(opExtendB, l.Load(in.Addr))))
	case vec.Magnitude:
		return l.Do(opMinS, l.Do(opAnd, x[0], l.Dwords(signBit-1)), x[1])
	case vec.WithSign:
		return l.Do(opSelect, l.Dwords(signBit-1), x[0], x[1])
	case vec.Broadcast:
		return l.Do(opBroadcast, l.Load(in.Addr))
	case vec.Shift:
		return l.Do(shift(in.Offset), x...)
	case vec.Product:
		return l.Do(opProduct[in.Offset], x...)
	case vec.Significand:
		return l.Do(opSelect, l.Dwords(significandBits), x[0], l.Floats(1))
	case vec.Raise:
		return l.Do(opAnd, l.Do(opMaxS, x...), l.Do(opTestS, x[0], x[0]))
	case vec.Clamp: // a signed minimum leaves negative floats alone, and an unsigned one the others
		return l.Do(opLeastS, l.Do(opMinS, x[0], x[2]), x[1])
	case vec.Fraction:
		return l.Do(opSub, x[0], l.Do(opFloor, x[0]))
	case vec.Reciprocal:
		estimate := l.Do(opEstimate, x[0])
		return l.Do(opMul, estimate, l.Do(opMulSub, x[0], estimate, l.Floats(newton)))
	case vec.Zip:
		return l.Do(opZipS[in.Offset], x...)
	case vec.Shuffle:
		return l.shuffle([4]byte(in.Table), x[0], x[1])
	}
	return nil
}

func (l lowering) shuffle(lanes [4]byte, x, y *value) *value {
	if op := shuffles[lanes]; op != nil {
		return l.Do(op, x, y)
	}
	if lanes == [4]byte{2, 3, 0, 1} {
		return l.DoWith(opExtract, vectorBytes/2, x, y)
	}
	half := func(which int) *value {
		return l.ByByte(func(i int) int { return 4*int(lanes[i/4]) + i%4 + (i/8^which)*vectorBytes })
	}
	return l.Do(opLookupInto, l.Do(opLookup, x, half(0)), y, half(1))
}

func (l lowering) bytes(in vec.Instr, x []*value) *value {
	switch in.Op {
	case vec.Sub:
		if most, least := l.Arg(in, 0), l.Arg(in, 1); most.Op == vec.Max && least.Op == vec.Min && [2]vec.Value(most.Args) == [2]vec.Value(least.Args) {
			return l.Do(opDistance, l.ArgValue(most, 0), l.ArgValue(most, 1))
		}
	case vec.Max: // of x less one and min(x, limit), which takes one off an x above the limit
		if less, least := l.Arg(in, 0), l.Arg(in, 1); less.Op == vec.Reduce && least.Op == vec.Min && less.Args[0] == least.Args[0] && l.ArgValue(less, 1) == l.Bytes(1) {
			return l.Do(opAddB, l.ArgValue(least, 0), l.Do(opAbove, l.ArgValue(least, 0), l.ArgValue(least, 1)))
		}
	case vec.Magnitude:
		return l.Do(opMinB, l.Do(opAbs, x[0]), x[1])
	case vec.WithSign:
		negative := l.Do(opNegativeB, x[1])
		return l.Do(opSubB, l.Do(opXor, x[0], negative), negative)
	case vec.Spill:
		return l.Do(opSubB, l.Do(opAddB, x...), l.Do(opAddSat, x...))
	case vec.Symmetric:
		return l.Do(opSignedMax, x[0], l.Bytes(-math.MaxInt8))
	case vec.Lookup:
		return l.Do(opLookup, l.Repeated(in.Table), x[0])
	case vec.Zip:
		return l.Do(opZipB[in.Offset], x...)
	case vec.Narrow:
		return l.join(opNarrowH, x[0], x[1])
	case vec.Round, vec.RoundLoose:
		for i := range x {
			if in.Op == vec.RoundLoose { // a NaN would convert to 0
				x[i] = l.Do(opMinNumber, x[i], l.Floats(math.MaxInt8))
			}
			x[i] = l.Do(opNearest, x[i])
		}
		return l.join(opNarrowH, l.join(opNarrowS, x[0], x[1]), l.join(opNarrowS, x[2], x[3]))
	}
	return nil
}

func (l lowering) join(narrow [2]*opcode, x, y *value) *value {
	return l.Do(narrow[1], l.Do(narrow[0], x), y)
}

// Signs leaves the sink's word in the first 64 bits: NEON has no instruction that collects
// signs, so each negative lane adds its weight.
func (l lowering) Signs(in vec.Instr, x *value) *value {
	kind := l.Block.LaneKind(in.Args[0])
	weights := l.ByByte(func(i int) int {
		switch lane := i / kind.Bytes(); {
		case i%kind.Bytes() != 0 || in.Op != vec.StoreSigns && in.Lanes>>lane&1 == 0:
			return 0
		case in.Op == vec.Tally:
			return 1
		default:
			return 1 << (lane % 8)
		}
	})
	if made := l.Arg(in, 0).Op; made != vec.IsZero && made != vec.Equal { // which fill their lanes
		x = l.Do(map[vec.Kind]*opcode{vec.Float: opNegativeS, vec.Byte: opNegativeB}[kind], x)
	}
	switch x = l.Do(opAnd, x, weights); {
	case kind == vec.Float:
		return l.Do(opSumS, x)
	case in.Op == vec.Tally:
		return l.Do(opSumB, x)
	}
	for range 3 {
		x = l.Do(opAddPairs, x, l.Bytes(0))
	}
	return x
}
