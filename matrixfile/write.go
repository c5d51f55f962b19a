package matrixfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Format names a format that [Write] writes.
type Format string

// The formats. Each holds H exactly.
const (
	Alist        Format = "alist" // also holds message positions
	QC           Format = "qc"    // also holds punctured columns
	MatrixMarket Format = "mtx"
	QCSums       Format = "qc-sums" // as QC, with blocks such as 0+176, which AFF3CT does not read
	DVB          Format = "dvb"     // the address table of a code in the form of DVB-S2
)

// Write writes the parity-check matrix of c, and what else of c the format can
// hold; [Omitted] names the rest. For an unknown format, or a .qc file that
// would be too large, it returns an error before it writes anything.
func Write(w io.Writer, c *ldpc.Code, f Format) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	l, err := arrange(c, f)
	if err != nil {
		return err
	}
	out := printer{bufio.NewWriter(w)}
	switch f {
	case Alist:
		writeAlist(out, l)
	case DVB:
		writeDVB(out, l)
	case QC, QCSums:
		writeQC(out, l)
	case MatrixMarket:
		writeMatrixMarket(out, l)
	}
	return out.Flush()
}

// Omitted describes each part of c that [Write] leaves out in format f, as a
// phrase such as "512 punctured columns". Its errors are those that Write would
// return before writing.
func Omitted(c *ldpc.Code, f Format) ([]string, error) {
	l, err := arrange(c, f)
	if err != nil {
		return nil, err
	}
	var parts []string
	if n := len(c.Punctured()); n > 0 && l.sent == nil {
		parts = append(parts, countColumns(n, "punctured"))
	}
	if n := len(c.Shortened()); n > 0 {
		parts = append(parts, countColumns(n, "shortened"))
	}
	if n := beyond.Padding(c); n > 0 {
		parts = append(parts, fmt.Sprintf("the %d zeros that end a frame", n))
	}
	if n := beyond.Checks(c); n > 0 {
		parts = append(parts, fmt.Sprintf("the subcode that the standard's generator defines: H alone has %d more message bits, and gives other parity", n))
		// Only the first columns that are not shortened are the default.
		if !slices.Equal(c.MessagePositions(), tanner.ColumnsOutside(c.N(), c.Shortened())[:c.K()]) {
			parts = append(parts, "the message positions")
		}
	}
	if f != Alist {
		if err := l.findPositions(c); err != nil {
			return nil, err
		}
		if l.positions != nil {
			parts = append(parts, "the message positions")
		}
	}
	return parts, nil
}

func countColumns(n int, kind string) string {
	if n == 1 {
		return "1 " + kind + " column"
	}
	return fmt.Sprintf("%d %s columns", n, kind)
}

// layout is a code as a format will hold it.
type layout struct {
	columns, edges int
	rows           [][]int
	positions      []int // of the message; nil if reading H alone gives the same

	z      int
	blocks []ldpc.Circulant // by row, then column
	sent   []int            // the puncture line, or nil

	addresses [][]int
}

func arrange(c *ldpc.Code, f Format) (*layout, error) {
	if c == nil || c.N() == 0 {
		return nil, errors.New("the code is nil or the zero value; get one from Read or from package ldpc")
	}
	l := &layout{columns: c.N(), edges: c.Edges(), rows: make([][]int, c.Checks())}
	for i := range l.rows {
		l.rows[i] = c.AppendRow(nil, i)
	}
	switch f {
	case Alist:
		return l, l.findPositions(c)
	case DVB:
		return l, l.findAddresses()
	case QC, QCSums:
		return l, l.findBlocks(c, f == QCSums)
	case MatrixMarket:
		return l, nil
	}
	return nil, fmt.Errorf("unknown format %q, want %s, %s, %s, %s or %s", f, Alist, QC, QCSums, DVB, MatrixMarket)
}

// findPositions puts the shortened columns last, since a file describes the
// code before shortening.
func (l *layout) findPositions(c *ldpc.Code) error {
	if c.DecodeOnly() { // which has only positions that were given
		if c.K() > 0 {
			l.positions = append(c.MessagePositions(), c.Shortened()...)
		}
		return nil
	}
	if beyond.Checks(c) > 0 {
		return nil // a reader would want more positions than a subcode has
	}
	plain, err := ldpc.New(l.columns, l.rows)
	if err != nil {
		return err
	}
	positions, shortened := c.MessagePositions(), c.Shortened()
	if len(shortened) > 0 {
		if same, err := plain.Shorten(shortened); err == nil && slices.Equal(same.MessagePositions(), positions) {
			return nil
		}
	}
	if positions = append(positions, shortened...); !slices.Equal(positions, plain.MessagePositions()) {
		l.positions = positions
	}
	return nil
}

// printer leaves errors to Flush, as its writer keeps the first.
type printer struct{ *bufio.Writer }

func (p printer) text(line string) { _, _ = p.WriteString(line + "\n") }

func (p printer) numbers(values ...int) {
	line := p.AvailableBuffer()
	for i, v := range values {
		if i > 0 {
			line = append(line, ' ')
		}
		line = strconv.AppendInt(line, int64(v), 10)
	}
	_, _ = p.Write(append(line, '\n'))
}

// trailerHeading is the line, letter for letter, that AFF3CT looks for.
const trailerHeading = "# Positions of the information bits in the codewords:"

// writeAlist puts all that is not in MacKay's format after the last list, where
// his readers stop.
func writeAlist(out printer, l *layout) {
	sides := [2][][]int{transpose(l.rows, l.columns), l.rows}
	var weights [2][]int
	for i, lists := range sides {
		for _, list := range lists {
			weights[i] = append(weights[i], len(list))
		}
	}
	widths := [2]int{slices.Max(weights[0]), slices.Max(weights[1])}
	out.numbers(l.columns, len(l.rows))
	out.numbers(widths[:]...)
	out.numbers(weights[0]...)
	out.numbers(weights[1]...)
	// One heavy row or column can make the padding too large to read back.
	if int64(l.columns)*int64(widths[0])+int64(len(l.rows))*int64(widths[1]) > maxWritten {
		widths = [2]int{}
	}
	var line []int
	for i, lists := range sides {
		for _, list := range lists {
			line = line[:0]
			for _, index := range list {
				line = append(line, index+1)
			}
			for len(line) < max(widths[i], 1) {
				line = append(line, 0)
			}
			out.numbers(line...)
		}
	}
	if l.positions != nil {
		out.text(trailerHeading)
		out.numbers(len(l.positions))
		out.numbers(l.positions...)
	}
	if len(l.rows) > l.columns {
		out.text(columnsFirst)
	}
}

func writeMatrixMarket(out printer, l *layout) {
	out.text("%%MatrixMarket matrix coordinate pattern general")
	out.numbers(len(l.rows), l.columns, l.edges)
	for i, row := range l.rows {
		for _, column := range row {
			out.numbers(i+1, column+1)
		}
	}
}
