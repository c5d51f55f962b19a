package modem

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const wantColumns = `want "re im" or "label re im"`

// The columns, in their usual order.
const (
	labelColumn = iota
	realColumn
	imaginaryColumn
)

var headings = [...][]string{
	labelColumn:     {"label", "bits", "index", "symbol"},
	realColumn:      {"re", "real", "i", "x"},
	imaginaryColumn: {"im", "imag", "imaginary", "q", "y"},
}

var polarHeadings = []string{"radius", "magnitude", "angle", "phase"}

// otherColumn is one whose heading is unknown.
const otherColumn = -1

// header returns the columns that a line names, or nil if it is some other text.
func header(line []string) (columns []int, err error) {
	for _, word := range line {
		columns = append(columns, slices.IndexFunc(headings[:], func(h []string) bool { return slices.Contains(h, strings.ToLower(word)) }))
	}
	has := func(column int) bool { return slices.Contains(columns, column) }
	polar := slices.IndexFunc(line, func(word string) bool { return slices.Contains(polarHeadings, strings.ToLower(word)) })
	switch complete := has(realColumn) && has(imaginaryColumn); {
	case complete && (has(labelColumn) || len(line) == 2):
		return columns, nil
	case complete && len(line) == 3 && has(otherColumn): // it may hold the labels, so it cannot be ignored
		columns[slices.Index(columns, otherColumn)] = labelColumn
		return columns, nil
	case len(line) == 1 || len(line) > len(headings):
		return nil, nil
	case polar >= 0:
		return nil, fmt.Errorf("the column %q is polar, %s", line[polar], wantColumns)
	case !has(otherColumn):
		return nil, errors.New("the header lacks the real or the imaginary part; " + wantColumns)
	}
	return nil, nil
}

type row struct {
	line  int
	label float64
	point complex64
}

// table is the rows so far, and the meaning of their columns.
type table struct {
	columns []int
	headed  bool
	rows    []row
}

func (t *table) add(number int, line []string) error {
	line = splitComplex(line)
	if len(t.rows) == 0 {
		if !slices.ContainsFunc(line, isNumber) || isTitle(line) {
			columns, err := header(line)
			if columns != nil {
				t.columns, t.headed = columns, true
			}
			return err
		}
		usual := []int{labelColumn, realColumn, imaginaryColumn}
		if !t.headed && (len(line) < 2 || len(line) > len(usual)) {
			return fmt.Errorf("the number of columns is %d, %s, with decimal points", len(line), wantColumns)
		}
		if len(t.columns) == 2 && len(line) == 3 { // pandas leaves its index without a heading
			t.columns = append([]int{labelColumn}, t.columns...)
		} else if t.columns == nil {
			t.columns = usual[len(usual)-len(line):]
		}
	}
	if len(line) != len(t.columns) {
		return fmt.Errorf("the number of columns is %d, want %d as above", len(line), len(t.columns))
	}
	if len(t.rows) == maxPoints {
		return fmt.Errorf("a constellation may have at most %d points", maxPoints)
	}
	var values [len(headings)]float64
	for i, text := range line {
		if t.columns[i] == otherColumn {
			continue
		}
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || !finite(complex(float32(x), 0)) {
			return fmt.Errorf("%.40q is not a finite number; %s", text, wantColumns)
		}
		values[t.columns[i]] = x
	}
	t.rows = append(t.rows, row{number, values[labelColumn], complex64(complex(values[realColumn], values[imaginaryColumn]))})
	return nil
}

// isTitle reports whether a line is text that has numbers in it, rather than a row with
// a fault: it has two words, or is a word and a number, as "16 APSK" is.
func isTitle(line []string) bool {
	words := slices.DeleteFunc(slices.Clone(line), isNumber)
	return len(words) > 1 || len(words) == 1 && len(line) == 2 && strings.Trim(words[0], "0123456789+-.") == words[0] && words[0] != ""
}

// counts reports whether what would be the real parts are 0, 1, 2 and so on, as in a table
// of labels and real amplitudes.
func (t *table) counts() bool {
	for i, r := range t.rows {
		if real(r.point) != float32(i) {
			return false
		}
	}
	return !t.headed && len(t.columns) == 2 && slices.ContainsFunc(t.rows, func(r row) bool { return imag(r.point) != 0 })
}

// points returns the points in the order of their labels.
func (t *table) points() ([]complex64, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("there are no points; " + wantColumns + " on each line")
	}
	if err := checkSize(len(t.rows)); err != nil {
		return nil, fmt.Errorf("from line %d on, %w", t.rows[0].line, err)
	}
	if t.counts() {
		return nil, errors.New(`the first column counts like labels, but there are only two; add the imaginary parts, or the header "re im"`)
	}
	digits := func(r row) string { return strconv.FormatFloat(r.label, 'f', -1, 64) }
	// Decimal labels of more than two points include a 2, so the base is never in doubt.
	base := 2
	if slices.ContainsFunc(t.rows, func(r row) bool { return strings.Trim(digits(r), "01") != "" }) {
		base = 10
	}
	points, lines := make([]complex64, len(t.rows)), make([]int, len(t.rows))
	for i, r := range t.rows {
		if slices.Contains(t.columns, labelColumn) {
			label, err := strconv.ParseUint(digits(r), base, 16)
			if i = int(label); err != nil || i >= len(points) {
				return nil, fmt.Errorf("line %d: the label is %s, want 0 to %d, or 0 to %[3]b in binary", r.line, digits(r), len(points)-1)
			}
		}
		if lines[i] != 0 {
			return nil, fmt.Errorf("line %d: line %d has the label %s too; give each label once", r.line, lines[i], digits(r))
		}
		points[i], lines[i] = r.point, r.line
	}
	return points, nil
}
