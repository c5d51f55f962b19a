// Package symbol writes the routines between received symbols and a decoder: demapping,
// and the moving and combining of LLRs. Package contract says what each must do.
package symbol

import (
	"math"
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

var (
	count, records = vec.Param(0), vec.Param(1)
	// at is the place of the cursor of Floats or Bytes.
	at = vec.Scalar("at")
)

func routine(name, doc string, t vec.Target, body ...[]vec.Stmt) *vec.Routine {
	return &vec.Routine{
		Name: name, Doc: []string{doc}, Elem: t.Elem, Hot: []vec.Expr{at},
		Body: slices.Concat(append([][]vec.Stmt{{vec.Seek{At: vec.N(0)}}}, body...)...),
	}
}

// divided returns n over a power of two, rounded down.
func divided(n vec.Expr, by int) vec.Expr { return n.Right(bits.TrailingZeros(uint(by))) }

// stride says how far the cursors move for each value or symbol.
type stride struct {
	work int
	// outside is Floats or Bytes, if its step is not 0.
	outside vec.Array
	step    int
}

// repeat runs a block, which takes n values or symbols, a number of times.
func (s stride) repeat(turns vec.Expr, n int, b *vec.Block) []vec.Stmt {
	body := []vec.Stmt{b, vec.Advance{Cursor: s.work * n}}
	if s.step != 0 {
		body = slices.Concat([]vec.Stmt{vec.Seek{Array: s.outside, At: at}}, body, []vec.Stmt{at.Gets(at.Plus(vec.N(s.step * n)))})
	}
	return []vec.Stmt{vec.Repeat{Count: turns, Note: "some vectors", Body: body}}
}

// over covers the count, which is a multiple of n. write adds the work for n values or
// symbols, from the given one on. A turn does that `unroll` times while enough are left.
func (s stride) over(t vec.Target, n, unroll int, write func(b *vec.Block, first int)) []vec.Stmt {
	if t.FloatLanes == 1 || unroll == 1 {
		return s.repeat(divided(count, n), n, unrolled(t, n, 1, write))
	}
	return slices.Concat(
		s.repeat(divided(count, n*unroll), n*unroll, unrolled(t, n, unroll, write)),
		s.repeat(divided(count, n).And(vec.N(unroll-1)), n, unrolled(t, n, 1, write)))
}

func unrolled(t vec.Target, n, times int, write func(b *vec.Block, first int)) *vec.Block {
	b := t.Block()
	for i := range times {
		write(b, i*n)
	}
	return b
}

func abs(b *vec.Block, x vec.Value) vec.Value {
	return b.Do(vec.And, x, b.Pattern(vec.Float, math.MaxInt32))
}

// screen sets Words[0] if a magnitude that its loops watch is beyond a bound. As bit
// patterns, magnitudes order as the numbers do, with the NaNs last.
type screen map[*vec.Block][]vec.Value

func (s screen) watch(b *vec.Block, size vec.Value) { s[b] = append(s[b], size) }

func (s screen) around(t vec.Target, bound float32, loops []vec.Stmt) []vec.Stmt {
	most, found, start, end := vec.Var{Kind: vec.Float}, vec.Scalar("found"), t.Block(), t.Block()
	start.Set(most, start.Float(0))
	for b, sizes := range s {
		for ; len(sizes) > 1; sizes = sizes[2:] {
			sizes = append(sizes, b.Do(vec.Max, sizes[0], sizes[1]))
		}
		b.Set(most, b.Do(vec.Max, b.Get(most), sizes[0]))
	}
	end.Collect(found, end.Do(vec.AddBits, end.Get(most), end.Pattern(vec.Float, math.MaxInt32-math.Float32bits(bound))), t.FloatLanes, 0)
	return slices.Concat([]vec.Stmt{found.Gets(vec.N(0)), start}, loops, []vec.Stmt{end, vec.Words.At(vec.N(0)).Gets(found)})
}
