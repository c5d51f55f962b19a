package layout

import (
	"cmp"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// layering is the order of the layered schedule, which depends on the code alone.
// docs/arithmetic.md defines it.
type layering struct {
	// z is the number of checks in a layer.
	z      int
	layers []layer
	// hidden is set if the layers are block rows of H once it is regrouped. The last
	// edge of the first check is then one that H lacks.
	hidden *tanner.Hidden
}

// layer is a block row.
type layer struct {
	// columns lists those of its first check. Each later one is that, rotated.
	columns []int32
	// from is the first check that a frame must have to need it.
	from int
}

func (h Matrix) layering(redundant bool) layering {
	l, g := layering{z: h.Z}, h.Graph
	if h.Band == nil && h.Z == 1 {
		if hidden, ok := g.Hidden(); ok {
			l.z, l.hidden, g = hidden.Z, &hidden, hidden.Regroup(g)
		}
	}
	stride := h.stride()
	take := func(rows, late int, row func(i int) []int32) {
		for first := range min(stride, rows) {
			for i := first * l.z; i < rows; i += stride * l.z {
				if len(row(i)) > 0 {
					l.layers = append(l.layers, layer{row(i), late + i})
				}
			}
		}
	}
	take(g.Rows(), 0, g.Row)
	if redundant {
		rows := h.RedundantRows()
		for _, f := range h.Powers() {
			n := h.Cols() - f*(h.Cols()-h.Rows())
			take(n, h.Rows()-n, func(i int) []int32 { return rows[i] })
			rows = rows[n:]
		}
	}
	if l.z == 1 && h.Band == nil { // checks of one weight share a call
		slices.SortStableFunc(l.layers, func(x, y layer) int { return cmp.Compare(len(x.columns), len(y.columns)) })
	}
	return l
}

// independent is how many checks in a row of a band's order share no column, so
// that a CPU can overlap them.
const independent = 4

// stride returns the step through the block rows.
func (h Matrix) stride() int {
	if h.Band == nil || h.Z > 1 {
		return 1
	}
	meets := func(distance int) bool {
		return slices.ContainsFunc(h.Band.Taps, func(tap int) bool {
			_, ok := slices.BinarySearch(h.Band.Taps, tap+distance)
			return ok
		})
	}
	for s, step := 1, 1; ; step++ {
		if step == independent {
			return s
		}
		if meets(s * step) {
			s, step = s+1, 0
		}
	}
}

// regrouped returns where a column of H lies among the layers' columns.
func (l layering) regrouped(c int) int {
	if l.hidden == nil {
		return c
	}
	return l.hidden.Column(c)
}

// lacks reports whether H lacks edge j of the first check of layer i.
func (l layering) lacks(i, j int) bool {
	return l.hidden != nil && i == 0 && j == len(l.layers[0].columns)-1
}

// sums returns the runs of a layer's edges that lie in one block column.
func (l layering) sums(y layer) (runs [][2]int) {
	for j, c := range y.columns {
		if j > 0 && int(c)/l.z == int(y.columns[j-1])/l.z {
			runs[len(runs)-1][1]++
		} else {
			runs = append(runs, [2]int{j, j + 1})
		}
	}
	return runs
}

// original returns the column of H at each place among the layers' columns.
func (l layering) original(n int) []int32 {
	columns := make([]int32, n)
	for c := range n {
		columns[l.regrouped(c)] = int32(c)
	}
	return columns
}

// Layers returns the columns of every check of every layer, in the order of the
// layered schedule.
func (h Matrix) Layers(redundant bool) [][][]int32 {
	l := h.layering(redundant)
	original, all := l.original(h.Cols()), make([][][]int32, len(l.layers))
	for i, y := range l.layers {
		for t := range l.z {
			var check []int32
			for j, c := range y.columns {
				if t > 0 || !l.lacks(i, j) {
					check = append(check, original[tanner.Rotate(int(c), t, l.z)])
				}
			}
			all[i] = append(all[i], check)
		}
	}
	return all
}
