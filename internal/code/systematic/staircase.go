package systematic

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/circulant"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// staircaseSolver serves a matrix in the order of DVB-S2. Its program sums the
// message's part of the checks, regrouped, in the slots after the message.
func staircaseSolver(h *tanner.Graph, hidden tanner.Hidden) *BlockSolver {
	z, k := hidden.Z, hidden.K/hidden.Z
	sums := make([]circulant.Sum, hidden.Q)
	for i := range sums {
		row := h.Row(i)
		end, _ := slices.BinarySearch(row, int32(hidden.K))
		sums[i] = circulant.Sum{Slot: k + i, Terms: blockRow(row[:end], z)}
	}
	slots := k + hidden.Q
	return &BlockSolver{z: z, slots: slots, in: []span{{0, k}}, program: circulant.Compile(z, slots, sums), staircase: &hidden}
}

// climb puts those sums in the order of the checks. The parity is their running sum.
func (w *BlockWorkspace) climb(codeword []uint64) {
	h, sums := w.s.staircase, w.slots
	sums.Words = sums.Words[h.K/h.Z*sums.Stride:]
	w.transposed.Transpose(&sums)
	w.transposed.Join(0, h.Z, w.words, 0)
	gf2.Accumulate(w.words)
	gf2.Copy(codeword, h.K, w.words, 0, h.Q*h.Z)
}

func staircaseCost(h *tanner.Hidden) int64 {
	const tile = 700
	return tile * int64(gf2.Words(h.Q)*gf2.Words(h.Z))
}
