package matrixfile

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/textio"
)

// shape is what the separators of a text say about its table.
type shape struct {
	firstBlanks []int // the empty cells of the first record
	cells       int   // of the first record, with the empty ones
	uneven      bool  // some record has another number of cells
	scattered   bool  // some record has other empty cells
	blank       struct{ line, cell int }

	counted bool  // the first record is 0, 1, 2 and so on
	sheet   bool  // and it is delimited, as by a spreadsheet
	tied    []int // numbers that a comma ties to the one before
	spaced  bool  // some record with ties is separated by spaces
	// unbracketed is a line that has semicolons among spaces, outside any brackets.
	unbracketed int
}

// observe takes a row whose cells are about to become the next record.
func (t *text) observe(r *textio.Row) {
	blanks := r.Blanks()
	if t.len() == 0 {
		t.firstBlanks, t.cells = blanks, len(r.Cells)+len(blanks)
		t.counted, t.sheet = len(r.Cells) > 2 && r.Counts(0), r.Delimited()
	}
	t.uneven = t.uneven || len(r.Cells)+len(blanks) != t.cells
	t.scattered = t.scattered || !slices.Equal(blanks, t.firstBlanks)
	if len(blanks) > 0 && t.blank.line == 0 && (blanks[0] <= len(r.Cells) || len(blanks) > 1) {
		t.blank.line, t.blank.cell = r.Line, blanks[0]
	}
	tied, spaced := r.Ties()
	for _, i := range tied {
		t.tied = append(t.tied, len(t.numbers)+i)
	}
	t.spaced = t.spaced || spaced && tied != nil
	if tied == nil && !r.Delimited() && slices.ContainsFunc(r.Cells[1:], func(c textio.Field) bool { return c.Semicolon && c.Depth == 0 }) {
		t.unbracketed = r.Line
	}
}

func emptyCell(cell int) error {
	return fmt.Errorf("cell %d is empty, want a number (-1 for a zero block of a base matrix)", cell)
}

// holes refuses a grid with cells missing, whose numbers would slide into other columns.
func (t *text) holes() error {
	if t.scattered && !t.uneven && t.blank.line > 0 {
		return &ParseError{t.blank.line, emptyCell(t.blank.cell)}
	}
	return nil
}

func (t *text) warnOfShape() {
	switch blanks := t.firstBlanks; {
	case !t.scattered && len(blanks) > 0 && blanks[len(blanks)-1] == t.cells:
		t.warnf("every line ends in an empty cell, which is left out; if it is a column, fill it in")
	case !t.scattered && len(blanks) > 0:
		t.warnf("cell %d of every line is empty, and is left out; if it is a column, fill it in", blanks[0])
	case t.blank.line > 0:
		t.warnf("line %d: cell %d is empty, and is left out; if the tabs do more than align the numbers, fill it in", t.blank.line, t.blank.cell)
	}
	if t.unbracketed > 0 {
		t.warnf("line %d is read as one row; if its semicolons end rows, put the matrix in square brackets", t.unbracketed)
	}
}

// keep leaves only the numbers for which wanted is true, and drops empty records.
func (t *text) keep(wanted func(record, cell, index int) bool) {
	numbers, records, start := t.numbers[:0], t.records[:0], 0
	more := map[int][]int32{}
	for i, r := range t.records {
		before := len(numbers)
		for index := start; index < r.end; index++ {
			if wanted(i, index-start, index) {
				if shifts := t.more[index]; shifts != nil {
					more[len(numbers)] = shifts
				}
				numbers = append(numbers, t.numbers[index])
			}
		}
		if start, r.end = r.end, len(numbers); r.end > before {
			records = append(records, r)
		}
	}
	t.numbers, t.records, t.more, t.tied = numbers, records, more, nil
}

func (t *text) dropTied() {
	tied := t.tied
	t.keep(func(_, _, index int) bool { _, found := slices.BinarySearch(tied, index); return !found })
	t.plainLine = true
}

// readDecimals takes 1,0;0,0 as two numbers. A header row and an index have no fractions.
func (t *text) readDecimals() {
	if t.spaced || len(t.tied) == 0 || slices.ContainsFunc(t.tied, func(i int) bool { return t.numbers[i] != 0 }) {
		return
	}
	first, whole := 0, len(t.numbers)-2*len(t.tied)
	if t.counted && t.tied[0] > len(t.at(0)) {
		first, whole = 1, whole-len(t.at(0))
	}
	if whole == 0 || whole == t.len()-first && len(t.at(first))%2 == 1 && t.isIndexed(first) {
		t.warnf("the commas are read as decimal commas")
		t.dropTied()
	}
}

// readSums takes 0,2 1,4 as two blocks, if that gives each of the records from first on
// the same number of them, and every sum has distinct shifts.
func (t *text) readSums(first int) {
	if len(t.tied) == 0 || len(t.more) > 0 {
		return
	}
	more, head, width := map[int][]int32{}, 0, 0
	for j, i := range t.tied {
		if j == 0 || t.tied[j-1] != i-1 {
			head = i - 1
		}
		if v := t.numbers[i]; min(v, t.numbers[head]) < 0 || i-head > maxSum || slices.Contains(t.numbers[head:i], v) {
			return
		}
		more[head] = append(more[head], t.numbers[i])
	}
	for i := first; i < t.len(); i++ {
		end := t.records[i].end
		from, _ := slices.BinarySearch(t.tied, end-len(t.at(i)))
		to, _ := slices.BinarySearch(t.tied, end)
		blocks := len(t.at(i)) - (to - from)
		if i > first && blocks != width {
			return
		}
		width = blocks
	}
	t.warnf("numbers that a comma joins are read as a sum of circulants; for a block each, use one kind of separator")
	t.more = more
	t.dropTied()
}

// joinWrapped joins the lines of a literal up to each bracket or semicolon, if that gives
// a table. MATLAB also ends a row at a line end, so a table that is whole that way stays.
func (t *text) joinWrapped() {
	joined := text{numbers: t.numbers}
	for _, r := range t.records {
		if r.closed {
			joined.records = append(joined.records, r)
		}
	}
	switch {
	case joined.len() < 2 || joined.len() == t.len() || !t.records[t.len()-1].closed || !t.inLiteral || joined.ragged() >= 0:
	case t.ragged() < 0 && t.semicolons:
		t.warnf("a line end ends a row, as in MATLAB; if only the semicolons should, end the other lines with ...")
	default:
		t.records = joined.records
	}
}

// isIndexed reports whether the records from first on begin with 0, 1, 2 and so on.
func (t *text) isIndexed(first int) bool {
	for i := first; i < t.len(); i++ {
		if int(t.at(i)[0]) != i-first {
			return false
		}
	}
	return true
}

// skipLabels drops the header row and the index column of pandas, where they are numbers
// like any other.
func (t *text) skipLabels(z int) {
	if t.counted && t.len() > 2 && len(t.at(1)) == len(t.at(0))+1 && t.isIndexed(1) {
		t.warnf("line %d numbers the columns and the first column the rows, as pandas prints them; both are skipped", t.line(0))
		t.keep(func(record, cell, _ int) bool { return record > 0 && cell > 0 })
		return
	}
	// The second row of an array code is a higher multiple of the first.
	isArray := z > 0 && len(t.at(1)) > 1 && t.at(1)[1] > 1
	for i, v := range t.at(1) {
		isArray = isArray && int64(v) == int64(i)*int64(t.at(1)[1])%int64(z)
	}
	if t.counted && t.len() > 2 && t.ragged() < 0 && (z == 0 || t.sheet && !isArray) {
		t.warnf("line %d numbers the columns, as pandas does, and is skipped; if it is shifts, put a .qc header above it", t.line(0))
		t.keep(func(record, _, _ int) bool { return record > 0 })
	} else if t.counted && z > 0 && (t.sheet || !isArray) {
		t.warnf("line %d is read as shifts; if it numbers the columns, remove it", t.line(0))
	}
	indexed := t.len() > 2 && t.ragged() < 0 && t.isIndexed(0)
	if indexed && z == 0 && !slices.ContainsFunc(t.at(t.len() - 1)[1:], isNonBit) {
		t.warnf("the first column is an index, and is skipped")
		t.keep(func(_, cell, _ int) bool { return cell > 0 })
	} else if indexed && z > 0 && (t.sheet || slices.Max(t.at(0)) > 0) { // an array code begins with zeros
		t.warnf("the first column is read as shifts; if it numbers the rows, remove it")
	}
}
