package layout

import (
	"math/rand/v2"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	dvb "github.com/simplex-ldpc/ldpc/internal/testing/staircase"
)

// shapes has those of the back ends, and narrower ones that small codes fill.
var shapes = []Shape{
	{Lanes: 1, Window: 1, ElemBytes: 4}, {Lanes: 4, Window: 1, ElemBytes: 4}, {Lanes: 8, Window: 8, ElemBytes: 4}, {Lanes: 16, Window: 16, ElemBytes: 4},
	{Lanes: 8, Window: 1, ElemBytes: 1}, {Lanes: 32, Window: 16, ElemBytes: 1}, {Lanes: 64, Window: 64, ElemBytes: 1},
}

// lifted expands the first row of each block row.
func lifted(z, blockColumns int, firsts [][]int) Matrix {
	return Matrix{Z: z, Graph: tanner.Build(z*len(firsts), z*blockColumns, func(dst []int, i int) []int {
		for _, c := range firsts[i/z] {
			dst = append(dst, tanner.Rotate(c, i%z, z))
		}
		slices.Sort(dst)
		return dst
	})}
}

// randomBand returns a lifted band, whose shifts may vary from row to row.
func randomBand(rng *rand.Rand, z, blockRows int, vary bool, taps ...int) Matrix {
	shifts, firsts := make([]int, len(taps)), make([][]int, blockRows)
	for i := range firsts {
		for j, tap := range taps {
			if i == 0 || vary {
				shifts[j] = rng.IntN(z)
			}
			firsts[i] = append(firsts[i], (i+tap)*z+shifts[j])
		}
	}
	h := lifted(z, blockRows+taps[len(taps)-1], firsts)
	if h.Band = (&tanner.Band{Taps: taps, Z: z}); !vary {
		h.Band.Shifts = shifts
	}
	return h
}

// randomBlocks has rows of weights up to 6, and sums of circulants. Its first
// block row and its last block column are empty.
func randomBlocks(rng *rand.Rand, z, blockRows, blockColumns int) Matrix {
	firsts := make([][]int, blockRows)
	for i := 1; i < blockRows; i++ {
		firsts[i] = rng.Perm(z * (blockColumns - 1))[:1+rng.IntN(6)]
		slices.Sort(firsts[i])
	}
	return lifted(z, blockColumns, firsts)
}

// staircase returns a random matrix in the order of DVB-S2, with sums of circulants.
func staircase(rng *rand.Rand, groups, q, z int) Matrix {
	n, rows := dvb.Random(rng, groups, q, z)
	return Matrix{Z: 1, Graph: tanner.Build(len(rows), n, func(dst []int, i int) []int { return append(dst, rows[i]...) })}
}

func matrices() map[string]Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	return map[string]Matrix{
		"band":           randomBand(rng, 1, 75, false, 0, 2, 21, 29, 60, 72, 75),
		"low-rate band":  randomBand(rng, 1, 150, false, 0, 1, 9, 16),
		"high-rate band": randomBand(rng, 1, 9, false, 0, 33, 64, 130),
		"lift by 3":      randomBand(rng, 3, 37, false, 0, 3, 4, 11),
		"lift by 20":     randomBand(rng, 20, 7, false, 0, 1, 3),
		"varying lift":   randomBand(rng, 5, 14, true, 0, 2, 7),
		"irregular":      randomBlocks(rng, 1, 70, 131),
		"Z=3":            randomBlocks(rng, 3, 9, 17),
		"Z=13":           randomBlocks(rng, 13, 5, 8),
		"Z=32":           randomBlocks(rng, 32, 4, 6),
		"Z=67":           randomBlocks(rng, 67, 4, 5),
	}
}
