package portable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func saturate(x int) int { return min(max(x, -128), 127) }

func word(lanes []int) (w uint64) {
	for i, x := range lanes {
		w |= uint64(uint8(x)) << (8 * i)
	}
	return w
}

// Every pair of operands meets random neighbours, which it must not carry into.
func TestWordsActAsEightBytes(t *testing.T) {
	signed, magnitude, message := [2]int{-128, 127}, [2]int{0, 127}, [2]int{-63, 63}
	only := func(x int) [2]int { return [2]int{x, x} }
	table := []byte{9, 7, 7, 4, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0}
	for name, c := range map[string]struct {
		op   vec.Op
		x, y [2]int
		ok   func(x, y, got int) bool
	}{
		"Add":             {vec.Add, signed, signed, func(x, y, got int) bool { return got == int(int8(x+y)) }},
		"AddSat":          {vec.AddSat, signed, signed, func(x, y, got int) bool { return got == saturate(x+y) }},
		"SubSat":          {vec.SubSat, signed, message, func(x, y, got int) bool { return got == x-y || x-y > 127 && got > 63 || x-y < -128 && got < -63 }},
		"Equal":           {vec.Equal, signed, signed, func(x, y, got int) bool { return x == y && got == -1 || x != y && got == 0 }},
		"IsZero":          {vec.IsZero, signed, only(0), func(x, _, got int) bool { return (got < 0) == (x == 0) }},
		"Min":             {vec.Min, magnitude, magnitude, func(x, y, got int) bool { return got == min(x, y) }},
		"Max":             {vec.Max, magnitude, magnitude, func(x, y, got int) bool { return got == max(x, y) }},
		"Reduce":          {vec.Reduce, magnitude, magnitude, func(x, y, got int) bool { return got == max(x-y, 0) }},
		"Abs":             {vec.Abs, signed, only(0), func(x, _, got int) bool { return got == saturate(max(x, -x)) }}, // Min cannot take 128
		"Magnitude":       {vec.Magnitude, signed, magnitude, func(x, y, got int) bool { return got == min(max(x, -x), y) }},
		"Magnitude at 63": {vec.Magnitude, signed, only(63), func(x, y, got int) bool { return got == min(max(x, -x), y) }},
		"WithSign":        {vec.WithSign, magnitude, signed, func(x, y, got int) bool { return y < 0 && got == -x || y >= 0 && got == x }},
		"Symmetric":       {vec.Symmetric, signed, only(0), func(x, _, got int) bool { return got == max(x, -127) }},
		"Lookup":          {vec.Lookup, magnitude, only(0), func(x, _, got int) bool { return got == int(table[min(x, 15)]) }},
	} {
		b, s := new(Backend).Target(vec.Byte).Block(), scope{}
		run := compile(t, wordTemplate(b, vec.Instr{Op: c.op, Kind: vec.Byte, Table: table, Args: []vec.Value{b.Byte(0), b.Byte(int8(c.y[0]))}}), s)
		height := c.y[1] - c.y[0] + 1
		for pairs := range slices.Chunk(rand.New(rand.NewPCG(1, 1)).Perm((c.x[1]-c.x[0]+1)*height), 8) {
			var x, y [8]int
			for i, p := range pairs {
				x[i], y[i] = c.x[0]+p/height, c.y[0]+p%height
			}
			s["x"], s["y"] = word(x[:]), word(y[:])
			result := run()[0]
			for i := range pairs {
				if got := int(int8(result >> (8 * i))); !c.ok(x[i], y[i], got) {
					t.Fatalf("%s of %v and %v: lane %d is %d", name, x, y, i, got)
				}
			}
		}
	}
}

func TestWideSumsAreExact(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(2, 2)), scope{}
	template := func(op vec.Op) func() []uint64 {
		return compile(t, wordTemplate(nil, vec.Instr{Op: op, Kind: vec.Wide}), s)
	}
	widen, add, narrow := template(vec.Widen), template(vec.Add), template(vec.Narrow)
	for range 40 {
		var want, drift [8]int
		for i := range drift {
			drift[i] = 300 * (rng.IntN(3) - 1) // to either end of the range, or about zero
		}
		sum := []uint64{0, 0}
		for range 126 {
			for _, operand := range []string{"x", "y"} {
				var x [8]int
				for i := range x {
					x[i] = saturate(drift[i] + rng.IntN(256) - 128)
					want[i] += x[i]
				}
				s[operand] = word(x[:])
			}
			term := widen()
			s["xeven"], s["xodd"], s["yeven"], s["yodd"] = sum[0], sum[1], term[0], term[1]
			sum = add()
			s["xeven"], s["xodd"] = sum[0], sum[1]
			got := narrow()[0]
			for i, x := range want {
				if int(int8(got>>(8*i))) != saturate(x) {
					t.Fatalf("%v narrows to %#x", want, got)
				}
			}
		}
	}
}
