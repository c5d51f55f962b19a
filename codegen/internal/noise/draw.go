package noise

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/sim/gauss/formula"
)

// Draw returns the routine that fills the workspace with random words. The table has the keys.
func Draw(t vec.Target) *vec.Routine {
	counter, start := vec.Var{Kind: vec.Float}, t.Block()
	start.Note("the first two lanes of each part take the first half of a vector's counters")
	start.Set(counter, start.Do(vec.AddBits, parameter(start, formula.ParamBlock), start.ByLane(func(i int) uint32 {
		return uint32(i%4/2*t.Lanes/2 + i/4*2 + i%2)
	})))
	most := 1
	if t.Lanes > formula.Blocks {
		most = 2
	}
	return &vec.Routine{
		Name: "draw", Elem: vec.Float, Doc: []string{"draws groups of random words."},
		Body: append([]vec.Stmt{start}, overGroups(most, func(groups int) []vec.Stmt {
			b, blocks := t.Block(), groups*formula.Blocks
			for first := 0; first < blocks; first += t.Lanes {
				block := b.Get(counter)
				if first > 0 {
					block = b.Do(vec.AddBits, block, integer(b, uint32(first)))
				}
				store(b, philox(b, block), first, blocks)
			}
			b.Set(counter, b.Do(vec.AddBits, b.Get(counter), integer(b, uint32(blocks))))
			return []vec.Stmt{b}
		})...),
	}
}

func philox(b *vec.Block, block vec.Value) [4]vec.Value {
	x := [4]vec.Value{block, parameter(b, formula.ParamStream), parameter(b, formula.ParamIndex), parameter(b, formula.ParamIndex+1)}
	multiply := func(x vec.Value, by uint32) (high, low vec.Value) {
		first, second := b.Product(x, integer(b, by), 0), b.Product(x, integer(b, by), 1)
		return b.Shuffle(first, second, [4]byte{1, 3, 1, 3}), b.Shuffle(first, second, [4]byte{0, 2, 0, 2})
	}
	for round := range formula.Rounds {
		b.Note(fmt.Sprint("round ", round+1))
		high0, low0 := multiply(x[0], formula.Multiplier0)
		high1, low1 := multiply(x[2], formula.Multiplier1)
		x = [4]vec.Value{b.Do(vec.Xor, x[1], b.Broadcast(vec.Table, 2*round), high1), low1, b.Do(vec.Xor, x[3], b.Broadcast(vec.Table, 2*round+1), high0), low0}
	}
	return x
}

// store writes the words of a vector of counters, from the first on and short of end.
func store(b *vec.Block, x [4]vec.Value, first, end int) {
	b.Note("words 0 and 2 go to the first half of a group, and 1 and 3 to the second")
	for _, lanes := range [][4]byte{{0, 1, 0, 1}, {2, 3, 2, 3}} {
		for which := 0; which < 2 && first < end; which++ {
			at := first/formula.Blocks*formula.Group + which*formula.Pairs + first%formula.Blocks*2
			b.Store(vec.Work.Ahead(at), b.Shuffle(x[which], x[which+2], lanes))
		}
		first += b.Target.Lanes / 2
	}
}
