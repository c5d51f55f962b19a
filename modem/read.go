package modem

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio"
	"github.com/simplex-ldpc/ldpc/internal/textio/signature"
)

// maxFields bounds the memory that a file of another kind can take.
const maxFields = 256

// ReadFile is [Read] for a file, whose name the constellation takes.
func ReadFile(path string) (*Constellation, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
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
// header that names the columns may reorder them and add others. The points are not scaled.
func Read(r io.Reader) (*Constellation, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	kind, r := signature.Sniff(r)
	if kind.Name != "" {
		return nil, fmt.Errorf("the file is %s, want text with a line for each point", kind.Name)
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
		delimited = delimited || len(split) > 0 && f.Delimiters+f.Tabs > 0 && !f.BareComma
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
