package layout

import (
	"math/rand/v2"
	"testing"
)

func TestCodewordsSatisfyRedundantRows(t *testing.T) {
	rng, all := rand.New(rand.NewPCG(5, 5)), matrices()
	for _, name := range []string{"low-rate band", "lift by 3", "lift by 20"} {
		h := all[name]
		word := randomChannel(rng, h.Cols())
		for i := range h.Rows() {
			row := h.Row(i)
			word[row[len(row)-1]] ^= int(parity(row, word))
		}
		rows := h.RedundantRows()
		if len(rows) == 0 {
			t.Errorf("%s has no redundant rows", name)
		}
		for _, row := range rows {
			if parity(row, word) != 0 {
				t.Fatalf("%s: a codeword fails %v", name, row)
			}
		}
	}
	for _, name := range []string{"band", "varying lift", "irregular"} {
		if powers := all[name].Powers(); powers != nil {
			t.Errorf("%s has the powers %v", name, powers)
		}
	}
}
