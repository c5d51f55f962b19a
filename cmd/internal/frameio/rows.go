package frameio

import (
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
	row := r.text.Next(limit)
	counts := row != nil && r.rows == 0 && noun != "bit" && len(row.Cells) > 2 && len(row.Cells) == r.want && row.Delimited() && row.Counts(0)
	if counts && r.layout == flowing {
		r.warnf("line %d is read as LLRs; if it numbers the columns, remove it", row.Line)
	} else if counts {
		header := *row
		header.Cells = slices.Clone(row.Cells)
		for i := range header.Cells {
			header.Cells[i].Text = []byte(strconv.Itoa(i))
		}
		if row = r.text.Next(limit); row == nil {
			row = &header // with nothing under it, it is a frame
		} else {
			r.warnf("line %d numbers the columns, as pandas does, and is skipped; if it is a frame, write its 0 as 0.0", header.Line)
		}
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
	r.cells, r.cut, r.line = row.Cells, row.Cut, r.text.Line()
	r.rows++
	return true, err
}

// fitRow lets the length of a frame settle what the cells of a row are.
func (r *Reader) fitRow(row *textio.Row, noun string) error {
	if noun != "bit" {
		if decimals := row.Decimals(); decimals != nil && len(row.Cells)-len(decimals) >= r.want {
			row.Join(decimals)
		}
		if r.rows == 0 && len(row.Cells) == r.want+1 && row.Delimited() && string(row.Cells[0].Text) == "0" {
			r.indexed = true
			r.warnf("line %d: the first column is taken for an index, and is skipped", row.Line)
		}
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
