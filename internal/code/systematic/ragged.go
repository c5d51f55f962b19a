package systematic

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/circulant"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// raggedGap solves a gap whose blocks are only partly parity, as when H is a few
// short of full rank. Its inverse is not made of circulants.
type raggedGap struct {
	gap, syndrome []int // slots
	// inverse has a row for each bit of the syndrome: what it adds to the gap.
	// Both ways, each block is padded to whole words.
	inverse gf2.Matrix
	after   *circulant.Program
}

func newRaggedGap(response circulant.Matrix, gap, syndrome []int, parity []int32, after *circulant.Program) *raggedGap {
	z := len(response.Rows[0])
	size := gf2.Words(z)
	split := len(syndrome) * size
	// As in factors, a row for each column: the checks it upsets, and the identity.
	dense := gf2.NewMatrix(len(gap)*z, 64*(split+len(gap)*size))
	twice := make([]uint64, 2*size+1)
	for j, block := range gap {
		from, _ := slices.BinarySearch(parity, int32(block*z))
		to, _ := slices.BinarySearch(parity, int32(block*z+z))
		for i, row := range response.Rows {
			clear(twice)
			for t, w := range row {
				if w>>j&1 != 0 {
					gf2.Flip(twice, t)
					gf2.Flip(twice, t+z)
				}
			}
			for _, col := range parity[from:to] {
				t := int(col) % z
				gf2.Copy(dense.Row(j*z+t), 64*i*size, twice, z-t, z)
			}
		}
		for _, col := range parity[from:to] {
			t := int(col) % z
			gf2.Flip(dense.Row(j*z + t)[split+j*size:], t)
		}
	}
	r := &raggedGap{gap, syndrome, gf2.NewMatrix(64*split, 64*len(gap)*size), after}
	for i, bit := range dense.Reduce(64 * split) {
		copy(r.inverse.Row(bit), dense.Row(i)[split:])
	}
	return r
}

// solve corrects whatever the gap's parity columns held when the syndrome was
// computed, and then gives the late blocks. Change has the size of a row.
func (r *raggedGap) solve(slots *gf2.Blocks, change []uint64) {
	size := gf2.Words(slots.Z)
	clear(change)
	for i, slot := range r.syndrome {
		r.inverse.AddRows(change, 64*i*size, slots.At(slot)[:size])
	}
	for j, slot := range r.gap {
		gf2.Add(slots.At(slot), change[j*size:][:size])
	}
	r.after.Run(slots)
}

func (r *raggedGap) cost(z int) int64 { return raggedCost(z, len(r.gap)) + r.after.Cost() }

func raggedCost(z, blocks int) int64 { return denseCost(blocks*z, blocks*gf2.Words(z)) }
