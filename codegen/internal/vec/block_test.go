package vec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec/vectest"
)

var floats = vec.Target{Elem: vec.Float, Lanes: 4, FloatLanes: 4, Whole: true}

func TestConstantsAreSharedByKindAndBits(t *testing.T) {
	b := floats.Block()
	constants := func() []vec.Value {
		return []vec.Value{b.Float(0), b.Float(float32(math.Copysign(0, -1))), b.Float(1), b.Byte(0), b.Byte(-1), b.Pattern(vec.Sign, 0)}
	}
	b.Load(vec.Work.Ahead(0)) // which has the Kind and Bits of 0
	first := constants()
	if again := constants(); !slices.Equal(first, again) || len(b.Instrs) != 1+len(first) {
		t.Errorf("got %v and then %v, in %d instructions", first, again, len(b.Instrs))
	}
	if b.Pattern(vec.Byte, 0xff) != b.Byte(-1) {
		t.Error("a negative byte has more than 8 bits")
	}
}

// ofTwo returns what a block makes of the vectors 0 1 2 3 and 4 5 6 7.
func ofTwo(t vec.Target, write func(b *vec.Block, x, y vec.Value) vec.Value) []float32 {
	return slices.Concat(vectest.Map(t, [][]float32{{0, 4}, {1, 5}, {2, 6}, {3, 7}}, func(b *vec.Block, x []vec.Value) []vec.Value {
		return []vec.Value{write(b, x[0], x[1])}
	})...)
}

func TestChoose(t *testing.T) {
	for lanes := range uint64(32) { // the fifth bit is beyond the vector
		want, target := []float32{4, 5, 6, 7}, floats
		for i := range want {
			want[i] -= float32(4 * (lanes >> i & 1))
		}
		target.Whole = lanes&15 != 0 && lanes&15 != 15 // all or none needs no mask
		if got := ofTwo(target, func(b *vec.Block, x, y vec.Value) vec.Value { return b.Choose(lanes, x, y) }); !slices.Equal(got, want) {
			t.Errorf("lanes %05b: got %v, want %v", lanes, got, want)
		}
	}
}

func TestWindow(t *testing.T) {
	for offset := range floats.Lanes {
		for _, c := range []struct {
			write func(b *vec.Block, x, y vec.Value) vec.Value
			row   []float32
			free  bool
		}{
			{func(b *vec.Block, x, y vec.Value) vec.Value { return b.Window(x, y, offset) }, []float32{0, 1, 2, 3, 4, 5, 6}, false},
			{func(b *vec.Block, x, _ vec.Value) vec.Value { return b.Window(x, x, offset) }, []float32{0, 1, 2, 3, 0, 1, 2}, false},
			{func(b *vec.Block, _, y vec.Value) vec.Value { return b.Window(b.Float(9), y, offset) }, []float32{9, 9, 9, 9, 4, 5, 6}, false},
			{func(b *vec.Block, _, _ vec.Value) vec.Value { return b.Window(b.Float(9), b.Float(9), offset) }, []float32{9, 9, 9, 9, 9, 9, 9}, true},
		} {
			target := floats
			target.Whole = offset > 0 && !c.free
			if got := ofTwo(target, c.write); !slices.Equal(got, c.row[offset:][:4]) {
				t.Errorf("%v from %d: got %v", c.row, offset, got)
			}
		}
	}
}

func TestFirstLanes(t *testing.T) {
	for n, want := range map[int]uint64{-70: 0, -1: 0, 0: 0, 3: 7, 63: math.MaxInt64, 64: math.MaxUint64, 200: math.MaxUint64} {
		if got := vec.FirstLanes(n); got != want {
			t.Errorf("FirstLanes(%d) = %#x, want %#x", n, got, want)
		}
	}
}

func TestParityTakesEveryValueOnce(t *testing.T) {
	for n := 1; n < 8; n++ {
		var bits []float32
		for i := range n {
			bits = append(bits, float32(int(1)<<i))
		}
		got := vectest.Map(vec.Target{Elem: vec.Byte, Lanes: 1}, [][]float32{bits}, func(b *vec.Block, x []vec.Value) []vec.Value {
			return []vec.Value{b.Parity(x...)}
		})
		if int(got[0][0]) != 1<<n-1 {
			t.Errorf("%d values: got %b", n, int(got[0][0]))
		}
	}
}

func TestSettingAVariableToItselfIsDropped(t *testing.T) {
	b, v := floats.Block(), vec.Var{ID: 1}
	if b.Set(v, b.Get(v)); len(b.InOrder()) != 0 {
		t.Errorf("got %+v", b.Instrs)
	}
}
