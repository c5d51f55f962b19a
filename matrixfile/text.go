package matrixfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio"
)

// maxNumbers bounds the numbers in a file, and so the memory to read it. The
// largest matrix takes three quarters of them as Matrix Market.
const maxNumbers = 1 << 27

const (
	bannerWord = "%%matrixmarket"
	// These comments settle which lists of an alist come first.
	columnsFirst = "% columns first"
	rowsFirst    = "% rows first"
)

// text is a file as records, which are the lines that have numbers.
type text struct {
	numbers []int32
	records []record

	banner     []string // the words after %%MatrixMarket, in lower case
	bannerLine int
	order      string // columnsFirst, rowsFirst or none
	bitStrings bool   // each record was one word of 0s and 1s
	// plainLine is set by a line that cannot be whole numbers with decimal
	// commas, as "1,0 0,0" can.
	plainLine bool

	decodeOnly bool // as in Options
}

type record struct {
	line int
	end  int // in numbers
}

func (t *text) len() int { return len(t.records) }

// at returns the numbers of record i, and none past the end.
func (t *text) at(i int) []int32 {
	if i >= t.len() {
		return nil
	}
	start := 0
	if i > 0 {
		start = t.records[i-1].end
	}
	return t.numbers[start:t.records[i].end]
}

// line returns the line of record i, or of the last one for any past the end.
func (t *text) line(i int) int { return t.records[min(i, t.len()-1)].line }

// ragged returns the first record that is not as wide as the first, or -1.
func (t *text) ragged() int {
	for i := range t.len() {
		if len(t.at(i)) != len(t.at(0)) {
			return i
		}
	}
	return -1
}

func isNonBit(v int32) bool { return v != 0 && v != 1 }

func allBits(values []int32) bool { return !slices.ContainsFunc(values, isNonBit) }

// scan reads all of r, and returns at least one record.
func scan(r io.Reader) (*text, error) {
	t := new(text)
	s := textio.NewScanner(r)
	var err error
	for err == nil && s.NextLine() {
		err = t.scanLine(s)
	}
	switch {
	case s.Err() != nil:
		return nil, s.Err()
	case err != nil:
		return nil, &ParseError{s.Line(), err}
	case t.len() == 0:
		return nil, errorAt(max(s.Line(), 1), "the file has no numbers, want a matrix")
	}
	return t, nil
}

func (t *text) scanLine(s *textio.Scanner) error {
	start, decimal := len(t.numbers), true
	f, ok := s.NextField()
	if start == 0 && t.banner == nil && isBitString(f.Text) {
		// Only a table of bit strings starts with a line of one word.
		first := textio.Field{Text: bytes.Clone(f.Text)}
		f, ok = s.NextField()
		t.bitStrings = !ok || f.Continued || f.Text[0] == '%'
		if err := t.add(first, 0); err != nil {
			return err
		}
	}
	for ; ok; f, ok = s.NextField() {
		if f.Text[0] == '%' {
			t.comment(s, f)
			break
		}
		count := len(t.numbers) - start
		if f.Delimiters > min(count, 1) {
			return fmt.Errorf("cell %d is empty, want a number (-1 for a zero block of a base matrix)", count+1)
		}
		if err := t.add(f, count); err != nil {
			return err
		}
		decimal = decimal && f.BareComma == (count%2 == 1) && (!f.BareComma || t.numbers[len(t.numbers)-1] == 0)
	}
	if count := len(t.numbers) - start; count > 0 {
		t.records = append(t.records, record{s.Line(), len(t.numbers)})
		t.plainLine = t.plainLine || !decimal || count < 4 || count%2 == 1
	}
	return nil
}

// add appends the numbers of a field, which follows count others on its line.
func (t *text) add(f textio.Field, count int) error {
	if len(t.numbers) >= maxNumbers {
		return fmt.Errorf("the file has more than %d numbers; write a large matrix as an alist without padding", maxNumbers)
	}
	if !t.bitStrings {
		if f.Continued {
			return errors.New("a word has more than a thousand characters, want numbers with spaces between them")
		}
		v, err := parseNumber(f.Text)
		t.numbers = append(t.numbers, v)
		return err
	}
	if !isBitString(f.Text) || count > 0 && !f.Continued {
		return fmt.Errorf("found %.24q, want one word of 0s and 1s a line, as on the first", f.Text)
	}
	for _, digit := range f.Text {
		t.numbers = append(t.numbers, int32(digit-'0'))
	}
	return nil
}

// comment reads the rest of a line from the field that starts with %.
func (t *text) comment(s *textio.Scanner, f textio.Field) {
	const enough = 6 // one more word than a banner has
	var words []string
	for ok := true; ok && len(words) < enough; f, ok = s.NextField() {
		words = append(words, strings.ToLower(string(f.Text)))
	}
	switch joined := strings.Join(words, " "); {
	case joined == columnsFirst, joined == rowsFirst:
		t.order = joined
	case len(t.numbers) == 0 && t.banner == nil && (words[0] == bannerWord || words[0] == bannerWord[1:]):
		t.banner, t.bannerLine = words[1:], s.Line()
	}
}

func isBitString(word []byte) bool { return len(bytes.Trim(word, "01")) == 0 }

// parseNumber also takes a whole number that is written as a real, as NumPy and
// MATLAB do, and the dashes that stand for -1 in the tables of standards.
func parseNumber(word []byte) (int32, error) {
	if v, err := strconv.ParseInt(string(word), 10, 32); err == nil {
		return int32(v), nil
	}
	plain := dashes.Replace(string(word))
	if plain == "-" {
		return -1, nil
	}
	v, err := strconv.ParseFloat(plain, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(plain, "_xX") || v != math.Trunc(v):
		return 0, fmt.Errorf("%.24q is not a whole number; want a matrix as text, with # before any comment", word)
	case math.Abs(v) > math.MaxInt32:
		return 0, fmt.Errorf("%.24s is out of range, want at most %d", word, math.MaxInt32)
	}
	return int32(v), nil
}

var dashes = strings.NewReplacer("\u2212", "-", "\u2013", "-")
