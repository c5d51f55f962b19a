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

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio"
)

// maxNumbers bounds the numbers in a file, and so the memory to read it. The
// largest matrix takes three quarters of them as Matrix Market.
const maxNumbers = 1 << 27

// maxSum bounds the circulants that commas join into one block.
const maxSum = 1024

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
	more    map[int][]int32 // the further shifts of a sum, by the index of its first in numbers
	terms   int             // in all sums
	shape
	inLiteral, semicolons bool     // the first record is in brackets; a semicolon ends some record
	declared              []string // the words after "% read as"
	declaredLine          int
	warn                  func(string)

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
	line   int
	end    int  // in numbers
	closed bool // by a bracket or a semicolon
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

func (t *text) warnf(format string, args ...any) {
	if t.warn != nil {
		t.warn(fmt.Sprintf(format, args...))
	}
}

// scan reads all of r, and returns at least one record.
func scan(r io.Reader, o Options) (*text, error) {
	t := &text{warn: o.Warn, decodeOnly: o.DecodeOnly, more: map[int][]int32{}}
	rows := textio.NewRows(r, func(message string) { t.warnf("%s", message) })
	rows.Percent = true
	var err error
	for err == nil {
		row := rows.Next(ldpc.MaxColumns + textio.MaxField)
		if row == nil {
			break
		}
		err = t.scanRow(row, o.Lists != "" || t.declared != nil)
	}
	switch {
	case rows.Err() != nil:
		return nil, rows.Err()
	case err != nil:
		return nil, &ParseError{rows.Line(), err}
	case t.len() == 0:
		return nil, errorAt(max(rows.Line(), 1), "the file has no numbers, want a matrix")
	}
	t.joinWrapped()
	t.readDecimals()
	return t, nil
}

func (t *text) scanRow(r *textio.Row, lists bool) error {
	if r.Cut {
		return fmt.Errorf("the line has more than %d numbers, want a line for each row", ldpc.MaxColumns)
	}
	if i := slices.IndexFunc(r.Cells, func(c textio.Field) bool { return c.Text[0] == '%' }); i >= 0 {
		t.comment(r.Cells[i:], r.Line, i == 0)
		if r.Cells, r.End = r.Cells[:i], (textio.Field{}); i == 0 {
			return nil
		}
	}
	if t.len() == 0 {
		// Only a table of bit strings starts with a line of one word.
		t.bitStrings = t.banner == nil && !lists && isBitString(r.Cells[0].Text) && (len(r.Cells) == 1 || r.Cells[1].Continued)
		t.inLiteral = r.Cells[0].Depth > 0
	}
	// No shift has an exponent, as the fraction in 1,2E+01 has.
	if decimals := r.Decimals(); decimals != nil && bytes.ContainsAny(r.Cells[decimals[0]].Text, "eE") {
		r.Join(decimals)
	}
	t.observe(r)
	start, decimal := len(t.numbers), true
	for _, f := range r.Cells {
		count := len(t.numbers) - start
		if f.Delimiters > min(count, 1) {
			return emptyCell(count + 1)
		}
		if err := t.add(f, count); err != nil {
			return err
		}
		decimal = decimal && f.BareComma == (count%2 == 1) && (!f.BareComma || t.numbers[len(t.numbers)-1] == 0)
	}
	count := len(t.numbers) - start
	t.records = append(t.records, record{r.Line, len(t.numbers), r.Closed})
	t.plainLine = t.plainLine || !decimal || count < 4 || count%2 == 1
	t.semicolons = t.semicolons || r.End.Semicolon
	return nil
}

// addSum appends a block such as 0+176.
func (t *text) addSum(word []byte) error {
	var shifts []int32
	for term := range strings.SplitSeq(strings.ReplaceAll(string(word), "&", "+"), "+") {
		v, err := strconv.ParseUint(term, 10, 31)
		if err != nil {
			return fmt.Errorf("%.24q is not a whole number, nor a sum of circulants such as 0+176", word)
		}
		shifts = append(shifts, int32(v))
	}
	t.more[len(t.numbers)], t.numbers = shifts[1:], append(t.numbers, shifts[0])
	if t.terms += len(shifts); t.terms > ldpc.MaxEdges {
		return fmt.Errorf("the sums have more than %d circulants", ldpc.MaxEdges)
	}
	return nil
}

// add appends the numbers of a field, which follows count others on its line.
func (t *text) add(f textio.Field, count int) error {
	if len(t.numbers) >= maxNumbers {
		return fmt.Errorf("the file has more than %d numbers; write a large matrix as an alist without padding", maxNumbers)
	}
	if textio.IsBinary(f.Text) {
		return errors.New("the file has binary data, want a matrix as text, .npy, .npz, .mat (-v7) or .pchk")
	}
	if !t.bitStrings {
		if f.Continued {
			return errors.New("a word has more than a thousand characters, want numbers with spaces between them")
		}
		v, err := parseNumber(f.Text)
		if err != nil && bytes.ContainsAny(f.Text, "+&") {
			return t.addSum(f.Text)
		}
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

// comment reads the fields from the one that starts with %.
func (t *text) comment(fields []textio.Field, line int, alone bool) {
	const enough = 6 // one more word than a banner has
	var words []string
	for _, f := range fields[:min(len(fields), enough)] {
		words = append(words, strings.ToLower(string(f.Text)))
	}
	switch joined := strings.Join(words, " "); {
	case joined == columnsFirst, joined == rowsFirst:
		t.order = joined
	case len(words) > 3 && strings.HasPrefix(joined, "% read as ") && Lists(words[3]).known():
		t.declared, t.declaredLine = words[3:], line
	case alone && len(t.numbers) == 0 && t.banner == nil && (words[0] == bannerWord || words[0] == bannerWord[1:]):
		t.banner, t.bannerLine = words[1:], line
	}
}

func isBitString(word []byte) bool { return len(bytes.Trim(word, "01")) == 0 }

// parseNumber also takes a whole number that is written as a real, as NumPy and
// MATLAB do, and the dashes that stand for -1 in the tables of standards.
func parseNumber(word []byte) (int32, error) {
	if v, err := strconv.ParseInt(string(word), 10, 32); err == nil {
		return int32(v), nil
	}
	if bit := slices.Index([]string{"false", "true"}, strings.ToLower(string(word))); bit >= 0 {
		return int32(bit), nil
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
