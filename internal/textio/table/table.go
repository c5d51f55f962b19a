// Package table lays out text in columns for a terminal.
package table

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Table has words, flush left, in its first columns, and numbers, flush right,
// in the rest.
type Table struct {
	Left     int        // columns that are flush left
	LastLeft bool       // the last column is flush left too
	Widest   int        // limit on the width of a cell; 0 means none
	Rows     [][]string // they may differ in length
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// String returns a line for each row, with control characters escaped.
func (t *Table) String() string {
	var widths []int
	rows := make([][]string, len(t.Rows))
	for r, row := range t.Rows {
		for i, cell := range row {
			if cell = display.Text(cell); t.Widest > 0 {
				cell = display.ClipWidth(cell, t.Widest)
			}
			if i == len(widths) {
				widths = append(widths, 0)
			}
			rows[r], widths[i] = append(rows[r], cell), max(widths[i], uniseg.StringWidth(cell))
		}
	}
	var out strings.Builder
	for _, cells := range rows {
		for i, cell := range cells {
			pad := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if i < t.Left || t.LastLeft && i == len(widths)-1 {
				cells[i] = cell + pad
			} else {
				cells[i] = pad + cell
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return out.String()
}
