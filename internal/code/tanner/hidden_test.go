package tanner

import (
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/staircase"
)

// accumulator builds H from a table of addresses, as DVB-S2 does.
func accumulator(z, q int, addresses [][]int, edit func(rows [][]int)) *Graph {
	rows := staircase.Rows(q, z, addresses)
	edit(rows)
	return Build(q*z, (len(addresses)+q)*z, func(dst []int, i int) []int { return append(dst, rows[i]...) })
}

func TestHidden(t *testing.T) {
	addresses := [][]int{{0, 7, 13}, {2, 5, 30}, {11, 22, 34}}
	g := accumulator(12, 3, addresses, func([][]int) {})
	h, ok := g.Hidden()
	if want := (Hidden{K: 36, Q: 3, Z: 12}); !ok || h != want {
		t.Fatalf("found %+v, want %+v", h, want)
	}
	regrouped := h.Regroup(g)
	if !regrouped.HasCirculantSize(12) || regrouped.Edges() != g.Edges()+1 {
		t.Errorf("the regrouped matrix has %d edges and the sizes %v", regrouped.Edges(), regrouped.CirculantSizes())
	}
	for i := range g.Rows() {
		for _, c := range g.Row(h.Row(i)) {
			if !slices.Contains(regrouped.Row(i), int32(h.Column(int(c)))) {
				t.Fatalf("check %d lost column %d", h.Row(i), c)
			}
		}
	}
	for name, edit := range map[string]func([][]int){
		"a message edge": func(rows [][]int) { rows[35] = rows[35][1:] },
		"a step":         func(rows [][]int) { rows[9] = rows[9][:len(rows[9])-1] },
	} {
		if h, ok := accumulator(12, 3, addresses, edit).Hidden(); ok {
			t.Errorf("without %s it found %+v", name, h)
		}
	}
}
