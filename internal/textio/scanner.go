package textio

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"unicode"
	"unicode/utf8"
)

// MaxField is the length, in bytes, at which a field is cut into pieces. Any
// float64 that is printed with %f is shorter.
const MaxField = 1024

// endOfLine stands for the end of the input too.
const endOfLine = '\n'

// Field is a run of characters between separators. Commas and semicolons are
// delimiters. White space, quotes, square brackets and braces are padding, which also
// separates. A # starts a comment that runs to the end of the line, unless it
// starts a spreadsheet's error value, such as #N/A, which is a field.
type Field struct {
	// Text is UTF-8, and valid until the next call of the Scanner.
	Text []byte
	// Delimiters counts those since the previous field or the start of the line.
	Delimiters int
	// BareComma is set when one comma, with no padding, is all that separates
	// this field from the previous one, so that it might be a decimal comma.
	BareComma bool
	// Continued is set when Text is a further piece of a long field.
	Continued bool
	// Semicolon is set when one of the delimiters is a semicolon.
	Semicolon bool
	// Quoted is set when this field and the previous one share a pair of quotes.
	Quoted bool
	// Tabs counts those since the previous field or the start of the line.
	Tabs int
	// Depth counts the open brackets, and Lowest is the fewest since the previous field.
	Depth, Lowest int32
}

// Scanner splits text into lines and fields. It skips lines without a field.
type Scanner struct {
	source  io.Reader
	in      *bufio.Reader // nil until the first line is asked for
	err     error
	line    int
	ahead   rune // the first character that is not yet consumed
	afterCR bool

	depth, lowest int32 // as in Field
	inQuotes      bool

	field   Field
	started bool // the line has had a field
	held    bool // NextLine has read the first field, and NextField has not returned it
}

// NewScanner returns a scanner that reads from r.
func NewScanner(r io.Reader) *Scanner { return &Scanner{source: r, ahead: endOfLine} }

// Line returns the number of the current line, counted from 1.
func (s *Scanner) Line() int { return s.line }

// Err returns the error, other than the end of the input, that stopped the
// scanner. When there is one, the current line may be cut short.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// NextLine moves to the next line that has a field, and reports whether there
// is one.
func (s *Scanner) NextLine() bool {
	if s.in == nil {
		s.in, s.err = toUTF8(s.source)
	}
	s.skipLine()
	for s.err == nil || s.in.Buffered() > 0 {
		s.line++
		s.started, s.held, s.inQuotes = false, false, false
		s.advance()
		if _, s.held = s.NextField(); s.held {
			return true
		}
	}
	return false
}

// NextField returns the next field of the line, or false at its end. It then
// describes, without text, what followed the last field.
func (s *Scanner) NextField() (Field, bool) {
	if s.held {
		s.held = false
		return s.field, true
	}
	width, comma, f := 0, s.ahead == ',', Field{Quoted: s.inQuotes}
	for ; isDelimiter(s.ahead) || isPadding(s.ahead); s.advance() {
		width++
		switch s.ahead {
		case ',', ';':
			f.Delimiters++
			f.Semicolon = f.Semicolon || s.ahead == ';'
		case '\t':
			f.Tabs++
		case '"':
			s.inQuotes, f.Quoted = !s.inQuotes, false
		case '[', '{':
			s.depth++
		case ']', '}':
			s.depth = max(s.depth-1, 0)
			s.lowest = min(s.lowest, s.depth)
		}
	}
	f.Depth, f.Lowest = s.depth, s.lowest
	text := s.field.Text[:0]
	if s.ahead == '#' && s.atErrorCell() {
		text = append(text, '#')
		s.advance()
	} else if s.ahead == '#' || s.ahead == endOfLine {
		s.skipLine()
		return f, false
	}
	for ; len(text) < MaxField && isText(s.ahead); s.advance() {
		text = utf8.AppendRune(text, s.ahead)
	}
	f.Text, f.BareComma, f.Continued = text, s.started && width == 1 && comma, s.started && width == 0
	s.field, s.started, s.lowest = f, true, s.depth
	return s.field, true
}

// atErrorCell reports whether the name of an error value follows. It looks no
// further than the first difference, so it never waits for the next line.
func (s *Scanner) atErrorCell() bool {
	return slices.ContainsFunc([]string{"N/A", "REF!", "NUM!", "NAME?", "NULL!", "VALUE!", "DIV/0!"}, func(name string) bool {
		for n := 1; n <= len(name); n++ {
			if next, _ := s.in.Peek(n); string(next) != name[:n] {
				return false
			}
		}
		return true
	})
}

// atLineEnd skips white space, and reports whether nothing else is left on the line.
func (s *Scanner) atLineEnd() bool {
	for s.ahead == ' ' || s.ahead == '\t' {
		s.advance()
	}
	return s.ahead == endOfLine
}

func (s *Scanner) skipLine() {
	for s.ahead != endOfLine {
		s.advance()
	}
}

// advance ends a line at a CR and drops an LF that follows, because to look
// for the LF could block on a pipe.
func (s *Scanner) advance() {
	for s.err == nil || s.in.Buffered() > 0 {
		r, _, err := s.in.ReadRune()
		if err != nil {
			s.err = err
			break
		}
		skip := s.afterCR && r == '\n'
		if s.afterCR = r == '\r'; s.afterCR {
			break
		}
		if !skip {
			s.ahead = r
			return
		}
	}
	s.ahead = endOfLine
}

func isDelimiter(r rune) bool { return r == ',' || r == ';' }

// isPadding takes in the byte-order mark, which joined files have at any line.
func isPadding(r rune) bool {
	switch r {
	case '"', '[', ']', '{', '}', '\ufeff':
		return true
	}
	return r != endOfLine && unicode.IsSpace(r)
}

func isText(r rune) bool {
	if '-' <= r && r <= '9' { // most of any number
		return true
	}
	return r != endOfLine && r != '#' && !isDelimiter(r) && !isPadding(r)
}
