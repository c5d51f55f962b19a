package textio

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Row is a line of a table, or a row of a literal in brackets.
type Row struct {
	Cells []Field
	// End has no text, and describes what follows the last cell.
	End  Field
	Line int
	// Cut is set if the row reached the limit before its end.
	Cut bool
	// Closed is set if a bracket or a semicolon ends the row of a literal.
	Closed bool
}

// Blanks lists the empty cells, counted from 1. Those between tabs count, and so does the
// one after a last delimiter of the kind that separates the row.
func (r *Row) Blanks() []int {
	var blanks []int
	for i, c := range r.Cells {
		for range min(c.gap()-min(i, 1), MaxField) {
			blanks = append(blanks, i+len(blanks)+1)
		}
	}
	last := r.Cells[len(r.Cells)-1]
	if !r.Closed && r.End.Depth == 0 && last.gap() > 0 && (last.Delimiters > 0) == (r.End.Delimiters > 0) && last.Semicolon == r.End.Semicolon {
		for range min(r.End.gap(), MaxField) {
			blanks = append(blanks, len(r.Cells)+len(blanks)+1)
		}
	}
	return blanks
}

// gap counts the borders between cells that come before a field.
func (f Field) gap() int {
	if f.Delimiters > 0 || f.Depth > 0 {
		return f.Delimiters
	}
	return f.Tabs
}

// Delimited reports whether commas, semicolons or tabs separate all the cells, outside
// any brackets, as in a file from a spreadsheet.
func (r *Row) Delimited() bool {
	return !slices.ContainsFunc(r.Cells[1:], func(c Field) bool { return c.gap() == 0 || c.Depth > 0 })
}

// Counts reports whether the cells from the given one on are 0, 1, 2 and so on, which are
// the names that pandas gives to columns.
func (r *Row) Counts(from int) bool {
	var digits [20]byte
	for i, c := range r.Cells[from:] {
		if !bytes.Equal(c.Text, strconv.AppendInt(digits[:0], int64(i), 10)) {
			return false
		}
	}
	return true
}

// Ties returns the cells that a comma ties to the one before, where something else
// separates the row, as in 1,5;2,25 or "0,2",7. Spaced is set if that is only spaces.
func (r *Row) Ties() (tied []int, spaced bool) {
	quoted := func(c Field) bool { return c.Quoted && c.Delimiters == 1 && !c.Semicolon }
	isTied := quoted
	if rest := r.Cells[1:]; !slices.ContainsFunc(rest, quoted) {
		isTied = func(c Field) bool { return c.BareComma }
		if !slices.ContainsFunc(rest, func(c Field) bool { return !c.BareComma }) ||
			slices.ContainsFunc(rest, func(c Field) bool { return !c.BareComma && c.Delimiters > 0 && !c.Semicolon }) {
			return nil, false
		}
	}
	for i, c := range r.Cells[1:] {
		if isTied(c) {
			tied = append(tied, i+1)
		} else {
			spaced = spaced || c.Delimiters+c.Tabs == 0
		}
	}
	if len(tied) == len(r.Cells)-1 {
		return nil, false
	}
	return tied, spaced
}

// Decimals returns the cells that could follow a decimal comma between semicolons, tabs
// or quotes, or none if any could not.
func (r *Row) Decimals() []int {
	if slices.ContainsFunc(r.Cells, func(c Field) bool { return bytes.IndexByte(c.Text, '.') >= 0 }) {
		return nil
	}
	tied, spaced := r.Ties()
	for j, i := range tied {
		if c := r.Cells[i]; spaced || !c.BareComma || c.Text[0] < '0' || c.Text[0] > '9' || j > 0 && tied[j-1] == i-1 {
			return nil
		}
	}
	return tied
}

// Join makes each of those cells the fraction of the one before.
func (r *Row) Join(decimals []int) {
	cells := r.Cells[:0]
	for i, c := range r.Cells {
		if len(decimals) > 0 && decimals[0] == i {
			last := &cells[len(cells)-1]
			last.Text, decimals = slices.Concat(last.Text, []byte("."), c.Text), decimals[1:]
		} else {
			c.BareComma = false
			cells = append(cells, c)
		}
	}
	r.Cells = cells
}

// DropFirst removes the first of two or more cells.
func (r *Row) DropFirst() {
	r.Cells = slices.Delete(r.Cells, 0, 1)
	first := &r.Cells[0]
	first.Delimiters, first.Tabs, first.BareComma = max(first.Delimiters-1, 0), max(first.Tabs-1, 0), false
}

// width counts the columns that the row has in a spreadsheet, up to its last cell.
func (r *Row) width() int {
	width := 1 - len(r.Decimals())
	for _, c := range r.Cells {
		width += c.gap()
	}
	return width
}

// isTitle wants mostly words, so that a row with a mistyped number is not lost.
func (r *Row) isTitle() bool {
	words, numbers := 0, 0
	for _, c := range r.Cells {
		if c.Continued || IsBinary(c.Text) {
			return false
		} else if c.Text[0] == '%' && numbers > 0 {
			break
		}
		if _, err := strconv.ParseFloat(string(c.Text), 64); err == nil || string(c.Text) == "-" {
			numbers++
		} else if isWord(c.Text) {
			words++
		}
	}
	return words > numbers || isWord(r.Cells[0].Text) && (words == numbers || numbers > 1 && r.Delimited() && r.Counts(1))
}

// isWord leaves out the names of values.
func isWord(text []byte) bool {
	first, _ := utf8.DecodeRune(text)
	name, _, _ := strings.Cut(strings.ToLower(string(text)), "(")
	return unicode.IsLetter(first) && !slices.Contains([]string{"inf", "infinity", "nan", "na", "none", "null", "true", "false"}, name)
}

// IsBinary reports whether a field has bytes that are not text.
func IsBinary(text []byte) bool {
	return bytes.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) })
}
