package systematic

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// randomArray has up to weight circulants in each block.
func randomArray(rng *rand.Rand, rows, cols, z, weight int) *tanner.Graph {
	first := make([][]int, rows)
	for i := range first {
		for block := range cols {
			for _, shift := range rng.Perm(z)[:min(rng.IntN(weight+1), z)] {
				first[i] = append(first[i], block*z+shift)
			}
		}
	}
	return tanner.Build(rows*z, cols*z, func(dst []int, i int) []int {
		for _, col := range first[i/z] {
			dst = append(dst, tanner.Rotate(col, i%z, z))
		}
		slices.Sort(dst)
		return dst
	})
}

// Without a limit on the cost, this reaches the sizes and gaps that do not pay.
func TestBlockSolverAgrees(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 1000 {
		z := 2 + rng.IntN([]int{4, 14, 30, 140}[trial%4])
		rows := 1 + rng.IntN(min(8, 1+200/z))
		h := randomArray(rng, rows, rows+1+rng.IntN(3), z, 1+rng.IntN(3))
		columns := make([]int32, h.Cols())
		for i := range columns {
			columns[i] = int32(i)
		}
		s, err := New(h, columns)
		if err != nil {
			t.Fatal(err)
		}
		if len(s.parity) == 0 {
			continue
		}
		blocks := s.findBlocks(math.MaxInt64)
		if blocks == nil {
			t.Fatalf("trial %d, Z = %d: no block solver", trial, z)
		}
		bits, words := s.NewWorkspace(), blocks.NewWorkspace()
		codeword, got := make([]uint64, gf2.Words(h.Cols())+1), make([]byte, h.Cols())
		for range 2 {
			for i := range codeword {
				codeword[i] = rng.Uint64()
			}
			gf2.Unpack(bits.Codeword(), codeword, 0)
			bits.Solve()
			words.Solve(codeword)
			if gf2.Unpack(got, codeword, 0); !bytes.Equal(got, bits.Codeword()) {
				t.Fatalf("trial %d, Z = %d: the solvers differ", trial, z)
			}
		}
	}
}
