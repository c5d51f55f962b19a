package systematic

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// pivot is a check that gives one column from those before it.
type pivot struct{ row, col int32 }

// triangle is an approximate triangulation of some columns of H, the unknowns.
// Given the other columns and those of the gap, the pivots give the rest in turn.
type triangle struct {
	h      *tanner.Graph
	pivots []pivot
	gap    []int32 // unknowns without a pivot
	spare  []int32 // rows without a pivot, except empty ones
}

// peeler is the state of a greedy triangulation.
type peeler struct {
	triangle
	columns *tanner.Graph
	open    []bool  // by column: still unknown
	used    []bool  // by row: has a pivot
	degree  []int32 // by row: its open columns
	// byDegree lists unused rows. A row stays listed under degrees that it no
	// longer has. No list below lowest has a row.
	byDegree [][]int32
	lowest   int
}

// triangulate accepts a row that lists a column repeatedly, and never makes
// that pair a pivot.
func triangulate(h, columns *tanner.Graph, unknowns []int32) triangle {
	p := &peeler{
		triangle: triangle{h: h}, columns: columns, lowest: 1,
		open: make([]bool, h.Cols()), used: make([]bool, h.Rows()), degree: make([]int32, h.Rows()),
	}
	for _, col := range unknowns {
		p.open[col] = true
	}
	last := p.peelColumns(unknowns)
	p.peelRows(unknowns)
	slices.Reverse(last)
	p.pivots = append(p.pivots, last...)
	for _, col := range unknowns {
		if p.open[col] {
			p.gap = append(p.gap, col)
		}
	}
	for row, used := range p.used {
		if !used && len(h.Row(row)) > 0 {
			p.spare = append(p.spare, int32(row))
		}
	}
	return p.triangle
}

// peelColumns takes out the unknowns that only one row has, again and again.
// No other row needs them, so they can be solved last, in reverse order.
func (p *peeler) peelColumns(unknowns []int32) []pivot {
	var pivots []pivot
	var queue []int32
	weight := make([]int32, p.h.Cols())
	for _, col := range slices.Backward(unknowns) {
		if weight[col] = int32(len(p.columns.Row(int(col)))); weight[col] == 1 {
			queue = append(queue, col)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		col := queue[0]
		if weight[col] != 1 {
			continue
		}
		rows := p.columns.Row(int(col))
		row := rows[slices.IndexFunc(rows, func(row int32) bool { return !p.used[row] })]
		pivots = append(pivots, pivot{row, col})
		p.used[row], p.open[col] = true, false
		for _, other := range p.h.Row(int(row)) {
			if weight[other]--; weight[other] == 1 {
				queue = append(queue, other)
			}
		}
	}
	return pivots
}

// peelRows solves each row that has one unknown left. When there is none, it
// moves an unknown of a row with the fewest to the gap.
func (p *peeler) peelRows(unknowns []int32) {
	heaviest := int32(0)
	for _, col := range unknowns {
		for _, row := range p.columns.Row(int(col)) {
			if !p.used[row] {
				p.degree[row]++
				heaviest = max(heaviest, p.degree[row])
			}
		}
	}
	p.byDegree = make([][]int32, heaviest+1)
	for row, d := range p.degree {
		if d > 0 {
			p.byDegree[d] = append(p.byDegree[d], int32(row))
		}
	}
	for p.lowest < len(p.byDegree) {
		list := p.byDegree[p.lowest]
		if len(list) == 0 {
			p.lowest++
			continue
		}
		row := list[len(list)-1]
		p.byDegree[p.lowest] = list[:len(list)-1]
		if int(p.degree[row]) != p.lowest {
			continue
		}
		if p.lowest == 1 {
			col := p.bestColumn(row)
			p.used[row], p.pivots = true, append(p.pivots, pivot{row, col})
			p.settle(col)
			continue
		}
		col := p.bestColumn(row)
		p.gap = append(p.gap, col)
		p.settle(col)
	}
}

// bestColumn returns the unknown of a row that brings the most rows close to
// being solved.
func (p *peeler) bestColumn(row int32) int32 {
	// A heavy row would cost the square of its weight.
	const candidates = 8
	best, bestScore, seen := int32(-1), -1, 0
	for _, col := range p.h.Row(int(row)) {
		if !p.open[col] {
			continue
		}
		score := 0
		for _, r := range p.columns.Row(int(col)) {
			if d := p.degree[r]; d > 0 {
				score += 1 + 64>>min(2*(d-1), 7)
			}
		}
		if score > bestScore {
			best, bestScore = col, score
		}
		if seen++; seen == candidates {
			break
		}
	}
	return best
}

func (p *peeler) settle(col int32) {
	p.open[col] = false
	for _, row := range p.columns.Row(int(col)) {
		if p.degree[row] == 0 {
			continue
		}
		p.degree[row]--
		if d := int(p.degree[row]); d > 0 {
			p.byDegree[d] = append(p.byDegree[d], row)
			p.lowest = min(p.lowest, d)
		}
	}
}

// substitute solves the pivots' columns for 64 words of N bits at once, one in
// each bit of x. Those columns must be zero.
func (t *triangle) substitute(x []uint64) {
	for _, p := range t.pivots {
		var sum uint64
		for _, col := range t.h.Row(int(p.row)) {
			sum ^= x[col]
		}
		x[p.col] = sum
	}
}

// addRow adds a row of H to those of 64 sums of rows, one in each bit of y,
// that mask selects.
func (t *triangle) addRow(y []uint64, row int32, mask uint64) {
	if mask == 0 {
		return
	}
	for _, col := range t.h.Row(int(row)) {
		y[col] ^= mask
	}
}

// eliminate clears the pivots' columns in 64 sums of rows.
func (t *triangle) eliminate(y []uint64) {
	for _, p := range slices.Backward(t.pivots) {
		t.addRow(y, p.row, y[p.col])
	}
}
