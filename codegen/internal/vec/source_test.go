package vec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

func TestOrdersLeaveOutDeadCode(t *testing.T) {
	b, v := floats.Block(), vec.Var{}
	last := func() vec.Value { return vec.Value(len(b.Instrs) - 1) }
	x := b.Load(vec.Work.Ahead(0))
	b.Set(v, x)
	set := last()
	b.Do(vec.Mul, b.Do(vec.Add, x, b.Load(vec.Work.Ahead(4))), x)
	sum := b.Do(vec.Add, x, b.Float(1))
	old := b.Get(v)
	product := b.Do(vec.Mul, sum, old)
	b.Store(vec.Work.Ahead(8), product)
	store := last()
	b.StoreSigns(x)
	signs := last()

	if got, want := b.InOrder(), []vec.Value{x, set, sum, old, product, store, signs}; !slices.Equal(got, want) {
		t.Errorf("InOrder gives %v, want %v", got, want)
	}
	if got, want := b.ByDepth(), []vec.Value{x, old, sum, signs, product, store, set}; !slices.Equal(got, want) {
		t.Errorf("ByDepth gives %v, want %v", got, want)
	}
	if got, want := b.Ops(), len([]vec.Value{sum, product, signs}); got != want {
		t.Errorf("Ops gives %d, want %d", got, want)
	}
}

// Go and C rank these operators differently, so every operand needs brackets.
func TestFormat(t *testing.T) {
	x, y := vec.Scalar("x"), vec.Scalar("y")
	entry := func(a vec.Array, index string) string { return a.String() + "[" + index + "]" }
	for want, e := range map[string]vec.Expr{
		"(x & y) + 1":            x.And(y).Plus(vec.N(1)),
		"x - (y - 2)":            x.Minus(y.Minus(vec.N(2))),
		"((x << 3) | y) ^ x":     x.Left(3).Or(y).Xor(x),
		"Words[x * Params[2]]":   vec.Words.At(x.Times(vec.Param(2))),
		"Table[x + 1] >> 63":     vec.Table.At(x.Plus(vec.N(1))).Right(63),
		"x | 0xffffffffffffffff": x.Or(vec.N[uint64](math.MaxUint64)),
		"(x * 0) + (y & 0)":      x.Times(vec.N(0)).Plus(y.And(vec.N(0))),
		"x":                      x.Plus(vec.N(0)).Minus(vec.N(0)).Or(vec.N(0)).Xor(vec.N(0)).Left(0).Right(0),
		"y":                      y.And(vec.N(vec.FirstLanes(64))),
	} {
		if got := e.Format(entry); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSubstitute(t *testing.T) {
	if got := vec.Substitute("$z ^ ($y^$z)&$x + $a", "p", "q", "r"); got != "r ^ (q^r)&p + $a" {
		t.Errorf("got %q", got)
	}
}

func TestStepsAddUpToTheTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		table := make([]byte, 16)
		for i := rng.IntN(15); i >= 0; i-- {
			table[i] = table[i+1] + byte(rng.IntN(3))
		}
		sum := make([]byte, 16)
		for _, s := range vec.Steps(table) {
			if s.Height == 0 {
				t.Errorf("%v has an empty step at %d", table, s.Limit)
			}
			for i := range s.Limit {
				sum[i] += s.Height
			}
		}
		if !slices.Equal(sum, table) {
			t.Fatalf("got %v, want %v", sum, table)
		}
	}
}
