package frameio

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/internal/textio"
)

// nextRow moves to the next row of values, and reports whether there is one.
func (r *Reader) nextRow(noun string) (bool, error) {
	// A frame with decimal commas and an index has the most cells.
	limit := 2*r.want + 3
	if r.text.Width = r.want; r.layout == flowing {
		// Only a header needs a look ahead, and one cell of bits may be a whole frame.
		if r.text.Width, limit = 1, 1; r.rows == 0 && noun != "bit" {
			limit = r.want
		}
	}
	continued := r.cut
	row := r.held
	if r.held = nil; row == nil {
		row = r.text.Next(limit)
	}
	if row != nil && r.rows == 0 && len(row.Cells) > 2 && len(row.Cells) == r.want && row.Counts(0) {
		row = r.skipHeader(row, noun, limit)
	}
	if row == nil {
		return false, nil
	}
	if !continued || r.text.Line() != r.line {
		r.fields = 0
	}
	var err error
	if r.layout != flowing && !row.Cut {
		err = r.fitRow(row, noun)
	} else if r.fields > 0 && row.Cells[0].Tabs > 1 && row.Cells[0].Delimiters == 0 {
		r.warnOfBlank(row)
	}
	if r.rows == 0 {
		r.loneZero = len(row.Cells) == 1 && string(row.Cells[0].Text) == "0"
	}
	r.cells, r.cut, r.line = row.Cells, row.Cut, r.text.Line()
	r.rows++
	return true, err
}

// skipHeader takes a first row of 0, 1, 2 and so on, and returns the first row of values.
func (r *Reader) skipHeader(row *textio.Row, noun string, limit int) *textio.Row {
	const suspect = "line %d is read as LLRs; if it numbers the columns, remove it"
	if r.layout == flowing {
		r.warnf(suspect, row.Line)
		return row
	}
	header := *row
	header.Cells = slices.Clone(row.Cells)
	for i := range header.Cells {
		header.Cells[i].Text = []byte(strconv.Itoa(i))
	}
	switch row = r.text.Next(limit); {
	case row == nil:
		return &header // with nothing under it, it is a frame
	case noun == "bit":
		r.warnf("line %d numbers the columns, as pandas does, and is skipped", header.Line)
	case !header.Delimited() && len(row.Cells) != r.want+1:
		r.warnf(suspect, header.Line)
		r.held = row
		return &header
	default:
		r.warnf("line %d numbers the columns, as pandas does, and is skipped; if it is a frame, write its 0 as 0.0", header.Line)
	}
	r.numbered = true
	return row
}

// fitRow lets the length of a frame settle what the cells of a row are.
func (r *Reader) fitRow(row *textio.Row, noun string) error {
	if decimals := row.Decimals(); decimals != nil && len(row.Cells)-len(decimals) >= r.want {
		row.Join(decimals)
	}
	if noun != "bit" && r.want > 2 && r.layout != framePerLine && isDecimal(row.Cells) {
		if row.Join([]int{1}); !r.warnedOfColumn {
			r.warnedOfColumn = true
			r.warnf("line %d is read as one value with a decimal comma; if it is two, give --ignore-lines", row.Line)
		}
	}
	// Half of all frames that are a bit too long begin with 0, so bits need a header too.
	if r.rows == 0 && len(row.Cells) == r.want+1 && string(row.Cells[0].Text) == "0" &&
		(r.numbered || row.Delimited() && (noun != "bit" || r.text.HeaderWidth() == r.want+1)) {
		r.indexed = true
		r.warnf("line %d: the first column is taken for an index, and is skipped", row.Line)
	}
	if r.indexed {
		if len(row.Cells) < 2 || string(row.Cells[0].Text) != strconv.Itoa(r.rows) {
			return r.errorf("begins with %s, want the index %d as in the lines above; remove the index column", quote(row.Cells[0].Text), r.rows)
		}
		row.DropFirst()
	}
	if len(row.Cells) == 1 || len(row.Cells) == r.want && !slices.ContainsFunc(row.Cells[1:], func(c textio.Field) bool { return c.Tabs > 1 && c.Delimiters == 0 }) {
		return nil
	}
	if blanks := row.Blanks(); len(blanks) > 0 && len(row.Cells) < r.want && len(row.Cells)+len(blanks) == r.want {
		return r.errorf("has an empty field as %s %d, want a number", noun, blanks[0])
	} else if len(blanks) > 0 && len(row.Cells) == r.want {
		r.warnOfBlank(row)
	}
	return nil
}

// isDecimal finds a line such as -1,25 in a spreadsheet's single column.
func isDecimal(cells []textio.Field) bool {
	return len(cells) == 2 && cells[1].BareComma && cells[1].Depth == 0 && '0' <= cells[1].Text[0] && cells[1].Text[0] <= '9' &&
		!bytes.ContainsRune(cells[0].Text, '.') && !bytes.ContainsRune(cells[1].Text, '.')
}

func (r *Reader) warnOfBlank(row *textio.Row) {
	if !r.warnedOfBlank {
		r.warnedOfBlank = true
		r.warnf("line %d has an empty cell between tabs, which is left out; write 0 for an erased bit", row.Line)
	}
}

func (r *Reader) nextCell() (textio.Field, bool) {
	if len(r.cells) == 0 {
		return textio.Field{}, false
	}
	cell := r.cells[0]
	r.cells = r.cells[1:]
	return cell, true
}
