package page

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Table has names in its first columns and numbers in the rest.
type Table struct {
	Title  string
	Names  int // columns that are flush left
	Header []string
	Rows   [][]string   // each as long as Header
	Marked map[int]bool // rows that a page highlights
	Folded bool         // a page shows only the title until it is clicked
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Text lays the header and the rows out for a terminal, with control
// characters escaped and overlong cells clipped.
func (t *Table) Text() string {
	const widest = 60
	widths := make([]int, len(t.Header))
	var rows [][]string
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = display.Clip(display.Text(cell), func(s string) bool { return uniseg.StringWidth(s) <= widest })
			widths[i] = max(widths[i], uniseg.StringWidth(cells[i]))
		}
		rows = append(rows, cells)
	}
	var out strings.Builder
	for _, cells := range rows {
		for i, cell := range cells {
			pad := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if i < t.Names {
				cells[i] = cell + pad
			} else {
				cells[i] = pad + cell
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return out.String()
}
