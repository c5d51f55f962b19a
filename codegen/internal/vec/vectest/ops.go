package vectest

import (
	"fmt"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// compute returns the result of an instruction that touches no memory.
func compute(b *vec.Block, v vec.Value, x []vector) vector {
	in, result := b.Instrs[v], make(vector, lanes(b, v))
	kind := b.LaneKind(v)
	for i := range result {
		switch in.Op {
		case vec.Lanes:
			result[i] = mask(in.Lanes>>i&1 != 0)
		case vec.Window:
			result[i] = x[(i+in.Offset)/len(result)][(i+in.Offset)%len(result)]
		case vec.Zip:
			part := layout.PartBytes / kind.Bytes()
			result[i] = x[i%2][i-i%part+(in.Offset*part+i%part)/2]
		case vec.Shuffle:
			result[i] = x[i%4/2][i-i%4+int(in.Table[i%4])]
		case vec.Parts:
			require(len(result) > 4, "two or more parts")
			from := 4*int(in.Table[i/4]) + i%4
			result[i] = x[from/len(result)][from%len(result)]
		case vec.Pick:
			require(b.Instrs[in.Args[0]].Op == vec.Load, "a Load to pick from")
			result[i] = pick(x[0], x[1][i], kind.Bytes())
		case vec.Round, vec.RoundLoose:
			result[i] = round(x[i/len(x[0])][i%len(x[0])], in.Op == vec.RoundLoose)
		default:
			var arg [3]uint32
			for j := range x {
				arg[j] = x[j][i]
			}
			result[i] = lane(b.Target, in, kind, arg[0], arg[1], arg[2])
		}
		if kind == vec.Byte && in.Kind != vec.Wide {
			result[i] &= math.MaxUint8
		}
	}
	return result
}

// pick returns the bytes of x that those of one lane index.
func pick(x vector, indexes uint32, size int) (picked uint32) {
	for i := range size {
		if at := int(int8(indexes >> (8 * i))); at >= 0 {
			require(at < layout.PartBytes, "an index within a part")
			picked |= x[at/size] >> (at % size * 8) & math.MaxUint8 << (8 * i)
		}
	}
	return picked
}

func mask(set bool) uint32 {
	if set {
		return math.MaxUint32
	}
	return 0
}

func round(bits uint32, loose bool) uint32 {
	x := float64(math.Float32frombits(bits))
	switch {
	case loose && (math.IsNaN(x) || x >= 1<<31):
		x = math.MinInt8
	case math.IsNaN(x):
		x = math.MaxInt8
	}
	return uint32(int32(min(max(math.RoundToEven(x), math.MinInt8), math.MaxInt8)))
}

func lane(t vec.Target, in vec.Instr, k vec.Kind, x, y, z uint32) uint32 {
	switch in.Op {
	case vec.Xor:
		return x ^ y ^ z
	case vec.And:
		return x & y
	case vec.Or:
		return x | y
	case vec.Equal:
		return mask(x == y)
	case vec.IsZero:
		return mask(x == 0) ^ 0x55 // only the sign has a meaning
	case vec.Select:
		require(x == 0 || x == math.MaxUint32>>(32-8*k.Bytes()), "a mask to select by")
		return x&y | z&^x
	case vec.Least:
		return min(x, y)
	case vec.ShiftIn:
		return x>>1 | y&(1<<(8*k.Bytes()-1))
	case vec.Min:
		return uint32(min(int32(x), int32(y)))
	case vec.Max:
		return uint32(max(int32(x), int32(y)))
	}
	if k == vec.Float {
		return floatLane(t, in.Op, x, y, z)
	}
	return uint32(byteLane(t, in, int(x), int(y)))
}

func floatLane(t vec.Target, op vec.Op, a, b, c uint32) uint32 {
	const sign, significand, one = 1 << 31, 1<<23 - 1, 127 << 23
	x, y, z, pattern := math.Float32frombits(a), math.Float32frombits(b), math.Float32frombits(c), math.Float32bits
	switch op {
	case vec.Add:
		return pattern(x + y)
	case vec.Sub:
		return pattern(x - y)
	case vec.Mul:
		return pattern(x * y)
	case vec.Div:
		return pattern(x / y)
	case vec.MulAdd, vec.MulAddTiny:
		if op == vec.MulAdd && t.ReciprocalBits == 0 {
			return pattern(float32(x*y) + z)
		}
		return pattern(float32(math.FMA(float64(x), float64(y), float64(z))))
	case vec.Reciprocal:
		if x == 1 && t.ReciprocalBits >= 14 {
			return one
		}
		scattered := float64(int32((a+1)*0x9e3779b1)) / (1 << 31)
		return pattern(float32((1 + math.Ldexp(scattered, -t.ReciprocalBits)) / float64(x)))
	case vec.Magnitude:
		return min(a&^sign, b)
	case vec.WithSign:
		return a ^ b&sign
	case vec.Fraction:
		require(0 <= x && x < 1<<31, "0 <= x < 2^31 for Fraction")
		return pattern(x - float32(int32(x)))
	case vec.FromBits:
		return uint32(int32(x))
	case vec.Bits:
		require(a&sign == 0, "x >= 0 for Bits")
		return pattern(float32(a))
	case vec.AddBits:
		return a + b
	case vec.Significand:
		return a&significand | one
	case vec.Greater:
		require(x == x && y == y, "numbers for Greater")
		return pattern(max(x, y))
	case vec.Clamp:
		require(x == x && y < 0 && z > 0, "a number, and limits either side of 0, for Clamp")
		return pattern(max(y, min(x, z)))
	case vec.Raise:
		return max(a, b) & mask(a != 0)
	}
	panic(fmt.Sprint("vectest: unknown operation on floats ", op))
}

func saturate(x int) int { return min(max(x, math.MinInt8), math.MaxInt8) }

// byteLane takes a and b as magnitudes or patterns, and x and y with their signs.
func byteLane(t vec.Target, in vec.Instr, a, b int) int {
	switch x, y := int(int8(a)), int(int8(b)); in.Op {
	case vec.Add:
		return a + b
	case vec.Sub:
		require(a >= b || t.WideLookup, "x >= y for Sub")
		return a - b
	case vec.Diff:
		return a - b
	case vec.Magnitude:
		return min(max(x, -x), b)
	case vec.WithSign:
		if y < 0 {
			return -a
		}
		return a
	case vec.Abs:
		if t.Saturates {
			return max(x, -x)
		}
		return saturate(max(x, -x))
	case vec.AddSat:
		return saturate(x + y)
	case vec.SubSat:
		require(-64 < y && y < 64, "|y| < 64 for SubSat")
		if saturate(x-y) != x-y && !t.Saturates {
			return min(max(x-y, -64), 64)
		}
		return saturate(x - y)
	case vec.Spill:
		return x + y - saturate(x+y)
	case vec.Reduce:
		return max(a-b, 0)
	case vec.Symmetric:
		return max(x, -math.MaxInt8)
	case vec.Lookup:
		require(in.Table[15] == 0 && slices.IsSortedFunc(in.Table, func(p, q byte) int { return int(q) - int(p) }), "a table that falls to 0")
		return int(in.Table[min(a, 15)])
	case vec.LookupWide:
		return int(in.Table[a%128])
	case vec.SignAt64:
		return a >> 7 << 6
	case vec.Widen:
		return x + y
	case vec.Narrow:
		return saturate(int(int16(a)))
	}
	panic(fmt.Sprint("vectest: unknown operation on bytes ", in.Op))
}
