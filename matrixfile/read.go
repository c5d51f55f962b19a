// Package matrixfile reads and writes parity-check matrices.
//
// It reads alist (padded or not, reduced, rows first, with AFF3CT's message
// positions), AFF3CT's .qc, a bare base matrix, Matrix Market and a dense table
// of 0s and 1s, and tells them apart by their content. It writes alist, .qc and
// Matrix Market.
//
// A matrix has at most [ldpc.MaxColumns] columns, as many rows, and
// [ldpc.MaxEdges] ones. A header beyond these limits is refused before any
// memory is allocated for what it promises.
package matrixfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/simplex-ldpc/ldpc"
)

// Options supply what a file does not say. The zero value reads every format
// but a bare base matrix.
type Options struct {
	// Z is the circulant size of a bare base matrix. It is an error for it to
	// contradict a .qc header, or the matrix in a file of another format.
	Z int
	// Warn, if not nil, is told when a file has two readings and the usual one
	// was taken: an alist that seems to list rows first, but is rank-deficient.
	Warn func(message string)
	// DecodeOnly skips the elimination that an encoder needs, so that the time is
	// linear in the size of the file. [ldpc.Code.DecodeOnly] says what the code lacks.
	DecodeOnly bool
}

// ParseError is a fault in the content of a file.
type ParseError struct {
	Line int // counted from 1
	Err  error
}

func (e *ParseError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

func errorAt(line int, format string, args ...any) error {
	return &ParseError{line, fmt.Errorf(format, args...)}
}

// Read reads a matrix in any of the formats, to the end of r. A fault in the
// content is a [*ParseError].
func Read(r io.Reader, o Options) (*ldpc.Code, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	if o.Z < 0 || o.Z > ldpc.MaxColumns {
		return nil, fmt.Errorf("circulant size is %d, want 1 to %d", o.Z, ldpc.MaxColumns)
	}
	t, err := scan(r)
	if err != nil {
		return nil, err
	}
	t.decodeOnly = o.DecodeOnly
	var c *ldpc.Code
	switch {
	case t.banner != nil:
		c, err = readMatrixMarket(t)
	case t.bitStrings:
		c, err = readDense(t)
	case isAlist(t):
		c, err = readAlist(t, o.Warn)
	case hasQCHeader(t, o.Z):
		return readQC(t, o.Z)
	default:
		return readTable(t, o.Z)
	}
	if err != nil {
		return nil, err
	}
	if o.Z > 1 {
		if _, ok := c.Circulants(o.Z); !ok {
			return nil, errorAt(t.line(0), "the file holds a whole matrix, which has no circulants of size %d; give Z only for a bare base matrix", o.Z)
		}
	}
	return c, nil
}

// ReadFile is [Read] of the file at path. The code takes the file's name,
// without its folder, and errors and warnings begin with the path.
func ReadFile(path string, o Options) (*ldpc.Code, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing is lost when reading
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New(path + " is a directory, want a matrix file")
	}
	if warn := o.Warn; warn != nil {
		o.Warn = func(message string) { warn(path + ": " + message) }
	}
	c, err := Read(file, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c.WithName(filepath.Base(path)), nil
}

// checkSize takes int64 so that a product of two numbers of a file fits.
func checkSize(line int, rows, columns int64) error {
	if min(rows, columns) < 1 || max(rows, columns) > ldpc.MaxColumns {
		return errorAt(line, "the matrix has %d rows and %d columns, want 1 to %d of each", rows, columns, ldpc.MaxColumns)
	}
	return nil
}

func checkEdges(line int, edges int64) error {
	if edges > ldpc.MaxEdges {
		return errorAt(line, "the matrix has %d ones, want at most %d", edges, ldpc.MaxEdges)
	}
	return nil
}

// blame lays what the root package refuses at a line of the file.
func blame(line int, c *ldpc.Code, err error) (*ldpc.Code, error) {
	if err != nil {
		return nil, &ParseError{line, err}
	}
	return c, nil
}

func newCode(t *text, columns int, rows [][]int) (*ldpc.Code, error) {
	build := ldpc.New
	if t.decodeOnly {
		build = ldpc.NewDecodeOnly
	}
	c, err := build(columns, rows)
	return blame(t.line(0), c, err)
}
