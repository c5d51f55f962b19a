// Package matrixfile reads and writes parity-check matrices.
//
// It reads alist, AFF3CT's .qc, a bare base matrix, Matrix Market, a dense table
// of 0s and 1s, NumPy's .npy, SciPy's .npz, MATLAB's .mat and Radford Neal's
// .pchk, and tells them apart by their content. On request it reads [Lists]. It
// writes each [Format].
//
// A matrix has at most [ldpc.MaxColumns] columns, as many rows, and
// [ldpc.MaxEdges] ones. A header beyond these limits is refused before any
// memory is allocated for what it promises.
package matrixfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio/signature"
)

// Options supply what a file does not say. The zero value reads every format
// but a bare base matrix and lists.
type Options struct {
	// Z is the circulant size of a bare base matrix. It is an error for it to
	// contradict a .qc header, or the matrix in a file of another format.
	Z int
	// Lists says that a text is lists of indices, as a comment "% read as rows" in it does.
	Lists Lists
	// N is the number of columns, for Lists alone. A DVB table needs it, and takes Z as the
	// size of its groups, by default 360.
	N int
	// Variable names the matrix in a .mat or .npz file. By default it is the only one, or H.
	Variable string
	// Warn, if not nil, is told what was skipped, such as a header row, and when a file
	// has two readings and the usual one was taken.
	Warn func(message string)
	// DecodeOnly skips the elimination that an encoder needs, so that the time is
	// linear in the size of the file. [ldpc.Code.DecodeOnly] says what the code lacks.
	DecodeOnly bool
}

// ParseError is a fault in the content of a file.
type ParseError struct {
	Line int // counted from 1, and 0 in a binary file
	Err  error
}

func (e *ParseError) Error() string {
	if e.Line == 0 {
		return fmt.Sprint(e.Err)
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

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
	if o.Lists != "" && !o.Lists.known() {
		return nil, fmt.Errorf("unknown kind of lists %q, want %s, %s or %s", o.Lists, RowsFrom1, RowsFrom0, DVBAddresses)
	}
	if o.N < 0 || o.N > ldpc.MaxColumns || o.N > 0 && o.Lists == "" {
		return nil, fmt.Errorf("the length is %d, want 0, or for lists up to %d", o.N, ldpc.MaxColumns)
	}
	in := bufio.NewReader(r)
	if _, err := in.Peek(signature.HeadSize); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	kind, r := signature.Sniff(in)
	if o.Variable != "" && kind != signature.MAT && kind != signature.NPZ {
		return nil, errorAt(0, "the variable %q was asked for, but only .mat and .npz files have variables", o.Variable)
	}
	if kind.Name != "" {
		return readBinary(r, kind, o)
	}
	t, err := scan(r, o)
	if err != nil {
		return nil, err
	}
	if err := o.declare(t.declared); err != nil {
		return nil, &ParseError{t.declaredLine, err}
	}
	c, err := readText(t, o)
	if bad, ok := errors.AsType[*ParseError](err); ok && o.Lists == "" && t.banner == nil && !errors.Is(err, ldpc.ErrTooDense) {
		if holes := t.holes(); holes != nil && t.blank.cell <= len(t.at(0)) {
			return nil, holes
		}
		if t.seemsLists() || len(t.at(0)) > 3 && slices.Min(t.numbers) >= 0 && !allBits(t.numbers) {
			return nil, errorAt(bad.Line, "%w; %s", bad.Err, listsAdvice)
		}
	}
	return c, err
}

func readText(t *text, o Options) (c *ldpc.Code, err error) {
	switch {
	case len(t.more) > 0 && (o.Lists != "" || t.banner != nil):
		return nil, errorAt(t.line(0), "the file has sums such as 0+176, which only a base matrix may have")
	case o.Lists == DVBAddresses:
		return readDVB(t, o.N, cmp.Or(o.Z, dvbGroup))
	case o.Lists == RowsFrom1:
		c, err = readRows(t, 1, o.N)
	case o.Lists == RowsFrom0:
		c, err = readRows(t, 0, o.N)
	case t.banner != nil:
		c, err = readMatrixMarket(t)
	case t.bitStrings:
		c, err = readDense(t)
	case len(t.more) == 0 && isAlist(t):
		c, err = readAlist(t, o.Warn)
	case !t.hasSums(0) && (len(t.tied) == 0 || t.tied[0] > 2 || o.Z == 0 || t.ragged() >= 0) && hasQCHeader(t, o.Z):
		return readQC(t, o.Z)
	default:
		return readTable(t, o.Z)
	}
	if err != nil {
		return nil, err
	}
	return checkCirculants(t.line(0), c, o.Z)
}

// checkCirculants holds a whole matrix to the circulant size that was given.
func checkCirculants(line int, c *ldpc.Code, z int) (*ldpc.Code, error) {
	if z > 1 {
		if _, ok := c.Circulants(z); !ok {
			return nil, errorAt(line, "the file holds a whole matrix, which has no circulants of size %d; give Z only for a bare base matrix", z)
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
