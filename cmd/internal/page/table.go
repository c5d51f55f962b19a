package page

import "github.com/simplex-ldpc/ldpc/internal/textio/table"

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
	text := table.Table{Left: t.Names, Widest: 60, Rows: append([][]string{t.Header}, t.Rows...)}
	return text.String()
}
