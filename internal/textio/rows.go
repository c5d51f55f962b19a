package textio

import (
	"bytes"
	"fmt"
	"io"
	"slices"
)

const (
	maxTitles     = 20   // lines
	maxTitleWords = 4096 // beyond the limit of a row
)

// Rows reads a table as spreadsheets, data frames and programming languages write it. It
// skips titles, names and an index column under an empty corner, and follows the brackets
// and semicolons of a literal. It holds one row at a time.
type Rows struct {
	*Scanner
	// Width, if not 0, is the cells that a row should have. A literal is then neither split
	// into shorter rows nor joined beyond that across plain lines.
	Width int
	// Percent passes on the lines that begin with %, which might otherwise be titles.
	Percent bool
	// Note is told what is skipped.
	Note func(message string)

	row     Row
	text    []byte
	ahead   Field // begins the next row, if it has text
	midLine bool
	open    bool // the last line ended inside a row of a literal

	begun, indexed bool
	titles         int
	headerWidth    int
	corner, named  bool // the header's first cell is empty, or a name beside 0, 1, 2
}

// NewRows returns a reader of the table in r, which tells note what it skips.
func NewRows(r io.Reader, note func(string)) *Rows { return &Rows{Scanner: NewScanner(r), Note: note} }

// Titles counts the lines that were skipped above the table.
func (t *Rows) Titles() int { return t.titles }

// HeaderWidth counts the columns of the last of those lines.
func (t *Rows) HeaderWidth() int { return t.headerWidth }

// Next returns the next row, which is valid until the next call, or nil at the end. After
// limit cells it cuts the row, and the next call goes on from there.
func (t *Rows) Next(limit int) *Row {
	for r := &t.row; ; {
		*r, t.text = Row{Cells: r.Cells[:0]}, t.text[:0]
		if !t.gather(limit) {
			return nil
		}
		if len(r.Cells) == 0 {
			continue
		}
		if t.Percent && r.Cells[0].Text[0] == '%' {
			return r
		}
		if !t.begun && t.skipTitle(limit) {
			continue
		}
		if !t.begun {
			t.begun = true
			t.indexed = (t.corner || t.named) && r.Cells[0].gap() == 0 && r.width() == t.headerWidth ||
				t.headerWidth > 2 && r.width() == t.headerWidth && isWord(r.Cells[0].Text)
			if t.indexed {
				t.Note(fmt.Sprintf("line %d: the first column is an index, and is skipped", r.Line))
			}
		}
		if t.indexed && len(r.Cells) > 1 && r.Cells[0].gap() == 0 {
			r.DropFirst()
		}
		return r
	}
}

func (t *Rows) skipTitle(limit int) bool {
	r := &t.row
	// pandas gives this name to an index that it has read back as a column.
	unnamed := len(r.Cells) > 2 && string(r.Cells[0].Text) == "Unnamed:" && string(r.Cells[1].Text) == "0" && r.Cells[0].gap() == 0
	if unnamed {
		r.Cells = slices.Delete(r.Cells, 0, 2)
	}
	corner := r.Cells[0].gap() == 1 && (unnamed || r.Delimited())
	numbered := func() bool {
		return corner && !r.Cut && r.Counts(0) && (r.Cells[0].Delimiters > 0 || len(r.Cells) > 2)
	}
	if r.Cut && isWord(r.Cells[0].Text) && r.Cells[0].Depth == 0 {
		t.gather(limit + maxTitleWords)
	}
	if t.titles == maxTitles || r.Cut || len(r.Cells) == 0 || r.Cells[0].Depth > 0 || !unnamed && !numbered() && !r.isTitle() {
		return len(r.Cells) == 0
	}
	t.titles++
	t.corner, t.headerWidth = corner, r.width()
	t.named = len(r.Cells) > 2 && r.Delimited() && r.Counts(1)
	t.Note(fmt.Sprintf("line %d is a title or a header, and is skipped", r.Line))
	return true
}

// gather adds cells to the row, and reports false at the end of the input.
func (t *Rows) gather(limit int) bool {
	r := &t.row
	// A row that has passed one possible end goes on to a sure one.
	var joined, wrapped, continues, newLine bool
	r.Cut = false
	for size := len(r.Cells); ; {
		if r.Cut = size >= limit; r.Cut {
			return true
		}
		f, ok := t.ahead, true
		if t.ahead.Text = nil; f.Text == nil {
			if !t.midLine && !t.NextLine() {
				return len(r.Cells) > 0
			}
			f, ok = t.NextField()
			t.midLine = ok
		}
		count := len(r.Cells)
		if count > 0 && f.Depth > 0 && f.Lowest == 0 && endsName(r.Cells[count-1].Text) && isWord(r.Cells[0].Text) {
			r.Cells, count, size, joined = r.Cells[:0], 0, 0, false // H = [ or array([
		}
		var last Field
		if count > 0 {
			last = r.Cells[count-1]
		}
		closes, semicolon := f.Lowest < last.Depth, f.Semicolon && f.Lowest > 0
		switch {
		case ok && isRemark(f):
			t.skipLine()
			continue
		case ok && t.Percent && f.Text[0] == '%' && (count == 0 || f.Depth == 0):
			r.Closed = closes
			t.gatherComment(f)
			return true
		case ok && t.Percent && f.Text[0] == '%':
			t.skipLine()
			if r.Closed = closes || semicolon; r.Closed {
				return true
			}
			continue
		case ok && f.Depth > 0 && string(f.Text) == "..." && t.atLineEnd():
			if count > 0 && (closes || semicolon) {
				r.Closed = true
				return true
			}
			continues = true
			continue
		case !ok:
			r.End, r.Closed = f, closes || semicolon
			open := count > 0 && !r.Closed && last.Depth > 0
			if open && (continues || last.Depth > 1 || t.Width > 0 && count > 1 && (wrapped || count < t.Width)) {
				wrapped, newLine, continues = wrapped || !continues, true, false
				continue
			}
			t.open = open && !joined
			return true
		case count > 0 && (semicolon || closes && (newLine || f.Lowest > 0 || f.Delimiters > 0) && f.Depth > 0):
			if newLine || !joined && (count >= max(t.Width, 2) || t.Width == 0 && t.open) {
				f.Delimiters, f.Semicolon, f.BareComma = 0, false, false
				t.ahead, r.Closed = f, true
				return true
			}
			joined = true
		}
		start := len(t.text)
		t.text = append(t.text, f.Text...)
		f.Text = slices.Clip(t.text[start:])
		if count == 0 || t.Width > 0 {
			r.Line = t.Line()
		}
		r.Cells, newLine = append(r.Cells, f), false
		if size++; f.Continued {
			size += MaxField - 1
		}
	}
}

// gatherComment adds the first words of a comment, whose brackets are only text.
func (t *Rows) gatherComment(f Field) {
	const words = 8
	depth := f.Depth
	for i, ok := 0, true; ok && i < words; i++ {
		f.Text = bytes.Clone(f.Text)
		if t.row.Cells = append(t.row.Cells, f); len(t.row.Cells) == 1 {
			t.row.Line = t.Line()
		}
		f, ok = t.NextField()
	}
	t.skipLine()
	t.depth, t.lowest, t.midLine = depth, depth, false
}

func endsName(text []byte) bool { return text[len(text)-1] == '=' || text[len(text)-1] == '(' }

// isRemark finds a comment of C, and what follows the brackets in NumPy's array([...]).
func isRemark(f Field) bool {
	if f.Text[0] >= '0' && f.Text[0] <= '9' {
		return false
	}
	return bytes.HasPrefix(f.Text, []byte("//")) ||
		f.Depth == 0 && (string(f.Text) == ")" || bytes.HasPrefix(f.Text, []byte("dtype=")))
}
