package matrixfile

import (
	"slices"

	"github.com/simplex-ldpc/ldpc"
)

// readTable reads a file without a header: H itself, or with z a base matrix.
func readTable(t *text, z int) (*ldpc.Code, error) {
	if err := t.holes(); err != nil {
		return nil, err
	}
	if !t.plainLine {
		return nil, errorAt(t.line(0), "the commas could be decimal commas, as in 1,0; write whole numbers, with one kind of separator")
	}
	t.warnOfShape()
	if z > 0 {
		t.readSums(0)
	}
	t.skipLabels(z)
	if z == 0 {
		return readDense(t)
	}
	if err := checkTable(t); err != nil {
		return nil, err
	}
	rows, columns := t.len(), len(t.at(0))
	if allBits(t.numbers) && len(t.more) == 0 {
		return nil, errorAt(t.line(0), "a table of 0s and 1s could be H or its shifts; for H give no Z, and for shifts add the first line \"%d %d %d\"", columns, rows, z)
	}
	if last := t.at(rows - 1); allBits(last) && slices.Contains(last, 1) && !t.hasSums(rows-1) {
		return nil, errorAt(t.line(rows-1), "the last line could be shifts or a puncture line; add the first line \"%d %d %d\" for shifts, or \"%d %d %d\"",
			columns, rows, z, columns, rows-1, z)
	}
	if t.seemsLists() && !slices.Contains(t.numbers, 0) {
		t.warnf("the table is read as shifts; %s", listsAdvice)
	}
	return readBase(t, 0, rows, columns, z)
}

// checkTable refuses a single line, which is as likely to be a whole matrix in
// the notation of MATLAB or Python.
func checkTable(t *text) error {
	if i := t.ragged(); i >= 0 {
		return errorAt(t.line(i), "found %d numbers, want %d as on line %d: a file without an alist, .qc or Matrix Market header is a table",
			len(t.at(i)), len(t.at(0)), t.line(0))
	}
	if t.len() == 1 {
		return errorAt(t.line(0), "the file has one line of numbers, want a line for each row; write a matrix of one row as an alist")
	}
	return nil
}

func readDense(t *text) (*ldpc.Code, error) {
	if err := checkTable(t); err != nil {
		return nil, err
	}
	return denseCode(t)
}

func denseCode(t *text) (*ldpc.Code, error) {
	if len(t.more) > 0 {
		return nil, errorAt(t.line(0), "the table has sums of circulants; give their size (--z, or Options.Z)")
	}
	if err := checkSize(t.line(0), int64(t.len()), int64(len(t.at(0)))); err != nil {
		return nil, err
	}
	rows, edges := make([][]int, t.len()), int64(0)
	for i := range rows {
		for column, v := range t.at(i) {
			if isNonBit(v) {
				return nil, errorAt(t.line(i), "entry %d is %d, want 0 or 1; if this is a bare base matrix, give its circulant size (--z, or Options.Z)", column+1, v)
			}
			if v == 1 {
				rows[i] = append(rows[i], column)
			}
		}
		edges += int64(len(rows[i]))
		if err := checkEdges(t.line(i), edges); err != nil {
			return nil, err
		}
	}
	return newCode(t, len(t.at(0)), rows)
}
