package matrixfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc"
)

// maxWritten bounds the shifts of a .qc file and the padded lists of an alist,
// leaving room under maxNumbers for the rest of the file.
const maxWritten = maxNumbers / 2

// findBlocks chooses a circulant size at which no block is a sum, unless sums
// are allowed: the code's own, or else the largest. It takes a smaller one if only that lets the
// punctured columns be whole blocks.
func (l *layout) findBlocks(c *ldpc.Code, sums bool) error {
	rows, punctured := len(l.rows), c.Punctured()
	sizes := []int{max(c.CirculantSize(), 1)}
	for z := min(rows, l.columns); z > 0; z-- {
		if z != sizes[0] && rows%z == 0 && l.columns%z == 0 {
			sizes = append(sizes, z)
		}
	}
	if sizes[0] == 1 {
		sizes = append(sizes[1:], 1)
	}
	for _, z := range sizes {
		if int64(rows/z)*int64(l.columns/z) > maxWritten {
			continue
		}
		blocks, ok := singleCirculants(c, z)
		if sums {
			blocks, ok = c.Circulants(z)
		}
		if !ok {
			continue
		}
		sent := punctureLine(punctured, l.columns, z)
		if l.z == 0 || sent != nil {
			l.z, l.blocks, l.sent = z, blocks, sent
		}
		if sent != nil || len(punctured) == 0 {
			break
		}
	}
	if l.z == 0 {
		return fmt.Errorf("the %d-by-%d matrix has no form with single circulants in at most %d blocks, as .qc needs; write it as %s or %s, or try %s or %s",
			rows, l.columns, maxWritten, Alist, MatrixMarket, QCSums, DVB)
	}
	return nil
}

// singleCirculants returns the blocks in order, if none is a sum.
func singleCirculants(c *ldpc.Code, z int) ([]ldpc.Circulant, bool) {
	blocks, ok := c.Circulants(z)
	order := func(a, b ldpc.Circulant) int {
		return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column))
	}
	slices.SortFunc(blocks, order)
	for i := 1; i < len(blocks); i++ {
		ok = ok && order(blocks[i-1], blocks[i]) != 0
	}
	return blocks, ok
}

// punctureLine returns nil unless the columns are one or more whole blocks.
func punctureLine(punctured []int, columns, z int) []int {
	sent, blocks := slices.Repeat([]int{1}, columns/z), 0
	for _, column := range punctured {
		blocks += sent[column/z]
		sent[column/z] = 0
	}
	if blocks == 0 || blocks*z != len(punctured) {
		return nil
	}
	return sent
}

// Cautions returns sentences on what may surprise a user of the file that [Write] writes,
// though it is right. It returns none where Write would fail.
func Cautions(c *ldpc.Code, f Format) []string {
	if f != QC {
		return nil
	}
	l, err := arrange(c, f)
	if err != nil {
		return nil
	}
	var cautions []string
	if i := slices.IndexFunc(l.blocks, func(b ldpc.Circulant) bool { return b.Shift > math.MaxInt16 }); i >= 0 {
		cautions = append(cautions, fmt.Sprintf("AFF3CT cannot read the shift %d, which is above %d; give it an alist", l.blocks[i].Shift, math.MaxInt16))
	}
	if _, single := singleCirculants(c, c.CirculantSize()); !single {
		cautions = append(cautions, fmt.Sprintf("the file has Z = %d, since .qc holds no sums of circulants; the format %s keeps Z = %d", l.z, QCSums, c.CirculantSize()))
	} else if l.z == 1 && l.findAddresses() == nil {
		cautions = append(cautions, fmt.Sprintf("the file has Z = 1; the format %s keeps the groups of %d", DVB, l.z))
	}
	return cautions
}

func writeQC(out printer, l *layout) {
	blocks := l.blocks
	out.numbers(l.columns/l.z, len(l.rows)/l.z, l.z)
	out.text("")
	var line []byte
	for row := range len(l.rows) / l.z {
		line = line[:0]
		for column := range l.columns / l.z {
			sign := byte(' ')
			for ; len(blocks) > 0 && blocks[0].Row == row && blocks[0].Column == column; blocks = blocks[1:] {
				line, sign = strconv.AppendInt(append(line, sign), int64(blocks[0].Shift), 10), '+'
			}
			if sign == ' ' {
				line = append(line, " -1"...)
			}
		}
		out.text(string(line[1:]))
	}
	if l.sent != nil {
		out.text("")
		out.numbers(l.sent...)
	}
}
