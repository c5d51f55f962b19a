package ldpc

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Circulant is a shifted z-by-z identity matrix in the given block row and
// block column of H. Its row t has a one in column (t+Shift) mod z.
type Circulant struct{ Row, Column, Shift int }

// NewQuasiCyclic is like [New] for an array of z-by-z blocks. A block is the
// sum of its circulants, which may come in any order, with shifts from 0 to
// z-1. A circulant that is listed twice is an error.
func NewQuasiCyclic(blockRows, blockColumns, z int, circulants []Circulant) (*Code, error) {
	h, err := graphOfCirculants(blockRows, blockColumns, z, circulants)
	if err != nil {
		return nil, err
	}
	return fromGraph(h)
}

func graphOfCirculants(blockRows, blockColumns, z int, circulants []Circulant) (*tanner.Graph, error) {
	if err := checkBlocks(blockRows, blockColumns, z, len(circulants)); err != nil {
		return nil, err
	}
	leading := make([][]int32, blockRows)
	seen := make(map[Circulant]bool, len(circulants))
	for i, c := range circulants {
		switch {
		case c.Row < 0 || c.Row >= blockRows:
			return nil, fmt.Errorf("circulant %d is in block row %d, want 0 to %d", i, c.Row, blockRows-1)
		case c.Column < 0 || c.Column >= blockColumns:
			return nil, fmt.Errorf("circulant %d is in block column %d, want 0 to %d", i, c.Column, blockColumns-1)
		case c.Shift < 0 || c.Shift >= z:
			return nil, fmt.Errorf("block row %d, column %d has shift %d, want 0 to %d", c.Row, c.Column, c.Shift, z-1)
		case seen[c]:
			return nil, fmt.Errorf("block row %d, column %d has shift %d repeated, want each shift once", c.Row, c.Column, c.Shift)
		}
		seen[c], leading[c.Row] = true, append(leading[c.Row], int32(c.Column*z+c.Shift))
	}
	return tanner.Expand(blockColumns*z, z, leading), nil
}

// checkBlocks compares by division, so that no product can overflow.
func checkBlocks(rows, columns, z, circulants int) error {
	switch {
	case z < 1:
		return fmt.Errorf("circulant size is %d, want at least 1", z)
	case rows < 1 || columns < 1:
		return fmt.Errorf("matrix has %d by %d blocks, want at least 1 by 1", rows, columns)
	case columns > MaxColumns/z:
		return fmt.Errorf("matrix of %d block columns of size %d is too large, want at most %d columns", columns, z, MaxColumns)
	case rows > MaxColumns/z:
		return fmt.Errorf("matrix of %d block rows of size %d is too large, want at most %d rows", rows, z, MaxColumns)
	case circulants > MaxEdges/z:
		return fmt.Errorf("matrix of %d circulants of size %d is too large, want at most %d edges", circulants, z, MaxEdges)
	}
	return nil
}

// CirculantSize returns the Z of a simplex code's lift. For any other code it
// returns the largest Z for which H is an array of Z-by-Z circulants or sums
// of them, which is 1 if H has no such structure.
func (c *Code) CirculantSize() int {
	switch {
	case c.missing():
		return 1
	case c.family != nil:
		return c.family.z
	}
	c.facts.circulantOnce.Do(func() { c.facts.circulantSize = slices.Max(c.h.CirculantSizes()) })
	return c.facts.circulantSize
}

// Circulants returns H as circulants of size z, ordered by row, then column,
// then shift. It reports false if H is not quasi-cyclic with that size.
func (c *Code) Circulants(z int) ([]Circulant, bool) {
	if c.missing() || !c.h.HasCirculantSize(z) {
		return nil, false
	}
	circulants := make([]Circulant, 0, c.Edges()/z)
	for i := range c.Checks() / z {
		for _, col := range c.h.Row(i * z) {
			circulants = append(circulants, Circulant{i, int(col) / z, int(col) % z})
		}
	}
	return circulants, true
}
