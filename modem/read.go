package modem

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio"
)

const (
	wantColumns = `want "re im" or "label re im"`
	// maxFields bounds the memory that a file of another kind can take.
	maxFields = 256
)

// ReadFile is [Read] for a file, whose name the constellation takes.
func ReadFile(path string) (*Constellation, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	c, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	c.name = filepath.Base(path)
	return c, nil
}

// Read reads a table with a line for each point: "re im" in the order of the labels, or
// "label re im" in any order. Labels are all binary or all decimal, from 0. A point may
// also be one complex number, such as 0.7-0.7j. Spaces, commas or semicolons separate
// the columns, and # starts a comment. Lines of text above the table are skipped, but a
// header that names the columns in another order is followed. The points are not scaled.
func Read(r io.Reader) (*Constellation, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	var t table
	s := textio.NewScanner(r)
	for s.NextLine() {
		if err := t.add(s.Line(), fields(s)); err != nil && s.Err() == nil {
			return nil, fmt.Errorf("line %d: %w", s.Line(), err)
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	points, err := t.points()
	if err != nil {
		return nil, err
	}
	return New(points)
}

// fields returns those of the current line, with an empty one for each gap between two.
// Where other delimiters separate the columns, a bare comma is a decimal comma.
func fields(s *textio.Scanner) []string {
	var split, joined []string
	delimited := false
	for f, ok := s.NextField(); ok && len(split) < maxFields; f, ok = s.NextField() {
		text := strings.ReplaceAll(string(f.Text), "\u2212", "-")
		if len(split) > 0 && f.Delimiters > 1 {
			split, joined = append(split, ""), append(joined, "")
		}
		if last := len(joined) - 1; last >= 0 && f.BareComma && isNumber(joined[last]+"."+text) {
			joined[last] += "." + text
		} else {
			joined = append(joined, text)
		}
		delimited = delimited || len(split) > 0 && f.Delimiters > 0 && !f.BareComma
		split = append(split, text)
	}
	if delimited {
		return joined
	}
	return split
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// splitComplex replaces a complex number at the end of a line by its two parts. MATLAB
// prints one as three fields.
func splitComplex(line []string) []string {
	n := len(line) - 1
	text, imaginary := strings.CutSuffix(strings.Replace(strings.Trim(line[n], "()"), "j", "i", 1), "i")
	if !imaginary {
		return line
	}
	if n >= 2 && (line[n-1] == "+" || line[n-1] == "-") {
		n, text = n-2, line[n-2]+line[n-1]+text
	} else if n >= 1 && isNumber(text) && !strings.HasPrefix(line[n], "(") {
		return line // the field before it may be a label or the real part
	}
	x, err := strconv.ParseComplex(text+"i", 128)
	if err != nil {
		return line
	}
	return append(line[:n:n], fmt.Sprint(real(x)), fmt.Sprint(imag(x)))
}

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

// header returns the columns that a line names, or nil if it is some other text.
func header(line []string) (columns []int) {
	for _, word := range line {
		column := slices.IndexFunc(headings[:], func(h []string) bool { return slices.Contains(h, strings.ToLower(word)) })
		if column < 0 || slices.Contains(columns, column) {
			return nil
		}
		columns = append(columns, column)
	}
	if !slices.Contains(columns, realColumn) || !slices.Contains(columns, imaginaryColumn) {
		return nil
	}
	return columns
}

type row struct {
	line  int
	label float64
	point complex64
}

// table is the rows so far, and the meaning of their columns.
type table struct {
	columns []int
	rows    []row
}

func (t *table) add(number int, line []string) error {
	line = splitComplex(line)
	if len(t.rows) == 0 {
		if !slices.ContainsFunc(line, isNumber) || isTitle(line) {
			if columns := header(line); columns != nil {
				t.columns = columns
			}
			return nil
		}
		usual := []int{labelColumn, realColumn, imaginaryColumn}
		if len(line) < 2 || len(line) > len(usual) {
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

// points returns the points in the order of their labels.
func (t *table) points() ([]complex64, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("there are no points; " + wantColumns + " on each line")
	}
	if err := checkSize(len(t.rows)); err != nil {
		return nil, fmt.Errorf("from line %d on, %w", t.rows[0].line, err)
	}
	digits := func(r row) string { return strconv.FormatFloat(r.label, 'f', -1, 64) }
	// Decimal labels of more than two points include a 2, so the base is never in doubt.
	base := 2
	if slices.ContainsFunc(t.rows, func(r row) bool { return r.label == 2 }) {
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
