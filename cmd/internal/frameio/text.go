package frameio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/simplex-ldpc/ldpc/internal/textio"
)

// layout is how the frames of a text lie on its lines.
type layout int

const (
	undecided layout = iota // the first line will tell
	framePerLine
	valuePerLine
	flowing // line breaks are separators like any other
)

// textState is the part of a Reader that only text needs.
type textState struct {
	text           *textio.Rows
	cells          []textio.Field // the unread part of the current row
	cut            bool           // the row has not ended
	line           int            // of the current row
	rows           int            // that were read
	indexed        bool           // each row begins with its number
	numbered       bool           // a header of 0, 1, 2 was skipped
	loneZero       bool           // the first row is a 0, which is what pandas calls a single column
	held           *textio.Row    // was read ahead
	warnedOfBlank  bool
	warnedOfColumn bool
	layout         layout
	want           int        // values in the frame
	fields         int        // read from this line
	digits         []byte     // the unread bits of the current field
	commas         commaCheck // of this frame
}

// readText fills dst with the values that next gives, which returns false at
// the end of each line. It reads nothing beyond the line that ends the frame.
func readText[T byte | float32](r *Reader, dst []T, noun string, next func(*Reader, int) (T, bool, error)) error {
	r.frames++
	r.want, r.commas = len(dst), commaCheck{}
	for count, midLine := 0, r.layout == flowing; ; midLine = false {
		if !midLine {
			if ok, err := r.nextRow(noun); err != nil {
				return err
			} else if !ok {
				return r.endOfText(count, noun)
			}
		}
		before := count
		for r.layout != flowing || count < len(dst) {
			v, ok, err := next(r, count)
			if err != nil {
				return err
			}
			if !ok {
				break
			}
			if count < len(dst) {
				dst[count] = v
			}
			count++
		}
		if err := r.checkLine(count-before, noun); err != nil {
			return err
		}
		if count == len(dst) {
			return r.text.Err()
		}
	}
}

func (r *Reader) endOfText(count int, noun string) error {
	switch {
	case count == 1 && r.layout == valuePerLine && r.loneZero && r.frames > 1:
		return r.errorf("has 1 %s, want %d; if the first line is the header 0 of pandas, every frame above is shifted by one: write with header=False", noun, r.want)
	case count > 0 && r.layout == valuePerLine:
		return r.errorf("has %s, want %d; the input has one value a line, and ends inside this frame", countOf(count, noun), r.want)
	case count > 0:
		return r.errorf("has %s, want %d; the input ends inside this frame", countOf(count, noun), r.want)
	case r.text.Err() != nil:
		return r.text.Err()
	case r.rows == 0 && r.text.Titles() > 0:
		return r.errorf("is missing: the input has only titles, want %ss as numbers", noun)
	}
	r.frames--
	return io.EOF
}

// checkLine judges a line that gave count values.
func (r *Reader) checkLine(count int, noun string) error {
	first := r.layout == undecided
	if first {
		if r.layout = framePerLine; count == 1 && r.want > 1 {
			r.layout = valuePerLine
		}
	}
	has := func(advice string) error { return r.errorf("has %s, want %d%s", countOf(count, noun), r.want, advice) }
	switch {
	case r.cut && r.layout != flowing:
		return r.errorf("has more than %s on its line; give --ignore-lines if a line holds several frames", countOf(r.want, noun))
	case r.commas.ambiguous():
		return r.errorf("seems to have decimal commas beside other separators; write 1.5 for 1,5, or separate the LLRs by commas alone")
	case r.layout == valuePerLine && count != 1:
		return r.errorf("has %s on a line, want one a line as on the first; remove any title or count above the frames", countOf(count, noun))
	case r.layout != framePerLine, count == r.want:
		return nil
	case r.commas.possible() && (count == 2 || r.want < count && count <= 2*r.want):
		return has("; if some commas are decimal commas, write 1.5 for 1,5")
	case first && count == r.want+1:
		return has("; remove any index column")
	case first && count < r.want:
		return has("; a line is a frame, so transpose frames that are columns, or give --ignore-lines for wrapped lines")
	case first && count%max(r.want, 1) == 0:
		return has("; give --ignore-lines if a line holds several frames")
	}
	return has("")
}

// nextBit takes bits that are run together or separated. A separate bit may be
// any number that equals 0 or 1, such as 1.000e+00.
func (r *Reader) nextBit(count int) (byte, bool, error) {
	if len(r.digits) == 0 {
		f, ok := r.nextCell()
		if !ok {
			return 0, false, nil
		}
		if followsEmptyField(f, r.fields) {
			return 0, false, r.errorf("has an empty field at bit %d, want 0 or 1", count+1)
		}
		r.fields++
		digits := unwrap(f.Text)
		if string(digits) == "True" || string(digits) == "False" { // as pandas writes them
			digits = append(digits[:0], '0'+byte(len("False")-len(digits)))
		}
		if rest := bytes.TrimLeft(digits, "01"); len(rest) > 0 {
			v, err := strconv.ParseFloat(string(digits), 64)
			if err != nil || f.Continued || v != 0 && v != 1 {
				return 0, false, r.notBit(digits, rest, count, err == nil && bytes.ContainsRune(digits, '.'))
			}
			digits = append(digits[:0], '0'+byte(v))
		}
		r.digits = digits
	}
	bit := r.digits[0] - '0'
	r.digits = r.digits[1:]
	return bit, true, nil
}

// notBit blames a whole number, or else the first wrong character, with which
// rest begins.
func (r *Reader) notBit(text, rest []byte, before int, isNumber bool) error {
	advice := r.advise(text)
	if !isNumber {
		_, size := utf8.DecodeRune(rest)
		before, text = before+len(text)-len(rest), rest[:size]
	}
	return r.errorf("has %s as bit %d, want 0 or 1%s", quote(text), before+1, advice)
}

func (r *Reader) nextLLR(count int) (float32, bool, error) {
	f, ok := r.nextCell()
	if !ok {
		return 0, false, nil
	}
	v, ok := parseLLR(unwrap(f.Text))
	switch {
	case len(f.Text) >= textio.MaxField && !textio.IsBinary(f.Text) && !isBitString(f.Text):
		return 0, false, r.errorf("has more than %d characters in LLR %d, want numbers with separators between them", textio.MaxField, count+1)
	case followsEmptyField(f, r.fields):
		return 0, false, r.errorf("has an empty field as LLR %d, want a number; write 0 for an erased bit", count+1)
	case r.fields == 0 && len(f.Text) >= min(max(r.want, 3), 8) && isBitString(f.Text):
		// Lines of bits would otherwise pass for one huge value a line.
		return 0, false, r.errorf("has the hard bits %s, want LLRs with separators, such as 4 for a 0 and -4 for a 1", quote(f.Text))
	case !ok:
		return 0, false, r.errorf("has %s as LLR %d, want a number%s", quote(f.Text), count+1, r.advise(f.Text))
	}
	r.fields++
	r.commas.add(f, count == 0)
	return v, true, nil
}

// isBitString spares powers of ten, which stand for certain bits.
func isBitString(text []byte) bool {
	return len(bytes.TrimLeft(text, "01")) == 0 && (text[0] == '0' || bytes.IndexByte(text[1:], '1') >= 0)
}

// unwrap removes the single quotes, parentheses and braces of Python and C.
func unwrap(text []byte) []byte {
	if last := text[len(text)-1]; '+' <= text[0] && text[0] <= '9' && '.' <= last && last <= '9' {
		return text
	}
	if inner := bytes.Trim(text, "'(){}"); len(inner) > 0 && !inParentheses(text) {
		return inner
	}
	return text
}

// inParentheses finds what a spreadsheet may mean as a negative number.
func inParentheses(text []byte) bool { return text[0] == '(' && text[len(text)-1] == ')' }

// advise returns the cure for a field that is no number, where one is known.
func (r *Reader) advise(text []byte) string {
	switch {
	case textio.IsBinary(text):
		return "; give --input-format for raw input"
	case inParentheses(text):
		return "; if it is negative, write a minus sign for the parentheses"
	case string(text) == "...":
		return "; NumPy's print leaves values out, so write them with numpy.savetxt"
	case string(text) == "*":
		return "; MATLAB's display has a common factor, so write the values with writematrix"
	case r.layout == undecided && r.fields <= 1 && len(text) > 1 && unicode.IsLetter(rune(text[0])):
		return "; remove any title or header, or begin its line with #"
	}
	return ""
}

func parseLLR(text []byte) (float32, bool) {
	v, err := strconv.ParseFloat(string(text), 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return float32(v), true
	}
	if digits, ok := bytes.CutPrefix(text, []byte("\u2212")); ok { // a typeset minus
		v, err := strconv.ParseFloat("-"+string(digits), 32)
		return float32(v), err == nil || errors.Is(err, strconv.ErrRange)
	}
	// C libraries print -nan and nan(ind), which ParseFloat refuses.
	name, _, _ := bytes.Cut(bytes.TrimLeft(text, "+-"), []byte("("))
	return float32(math.NaN()), bytes.EqualFold(name, []byte("nan"))
}

func followsEmptyField(f textio.Field, valuesBefore int) bool {
	return f.Delimiters > min(valuesBefore, 1)
}

// commaCheck looks for decimal commas in a frame. Read as separators, they
// could turn half a frame into a whole one without any error.
type commaCheck struct {
	point       bool // some number has a decimal point
	beforeDigit bool // a bare comma comes before a digit
	other       bool // some separator is not a bare comma
}

func (c *commaCheck) add(f textio.Field, first bool) {
	c.point = c.point || bytes.IndexByte(f.Text, '.') >= 0
	c.beforeDigit = c.beforeDigit || f.BareComma && '0' <= f.Text[0] && f.Text[0] <= '9'
	c.other = c.other || !first && !f.BareComma
}

func (c *commaCheck) possible() bool  { return c.beforeDigit && !c.point }
func (c *commaCheck) ambiguous() bool { return c.possible() && c.other }

// quote keeps a message to one short line, whatever the input holds.
func quote(text []byte) string {
	const limit = 24 // characters
	switch {
	case textio.IsBinary(text):
		return "binary data, not text,"
	case utf8.RuneCount(text) > limit:
		return fmt.Sprintf("%.*q...", limit, text)
	}
	return strconv.Quote(string(text))
}

func countOf(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
