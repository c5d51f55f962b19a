package ldpc

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// New returns the code of any binary parity-check matrix. Each row lists the
// columns of its ones, in any order. Rows may be empty or redundant: K is the
// number of columns minus the rank, and must be at least 1. A matrix that is
// a punctured simplex code or a lift of one is recognised as such.
//
// New does the elimination that encoders need, and refuses a matrix for which
// that would take too much memory or time, with [ErrTooDense].
func New(columns int, rows [][]int) (*Code, error) {
	h, err := graphOfRows(columns, rows)
	if err != nil {
		return nil, err
	}
	return fromGraph(h)
}

func graphOfRows(columns int, rows [][]int) (*tanner.Graph, error) {
	switch {
	case columns < 1 || columns > MaxColumns:
		return nil, fmt.Errorf("matrix has %d columns, want 1 to %d", columns, MaxColumns)
	case len(rows) < 1 || len(rows) > MaxColumns:
		return nil, fmt.Errorf("matrix has %d rows, want 1 to %d", len(rows), MaxColumns)
	}
	edges := 0
	for _, row := range rows {
		if len(row) > MaxEdges-edges {
			return nil, fmt.Errorf("matrix is too large, want at most %d edges", MaxEdges)
		}
		edges += len(row)
	}
	var err error
	h := tanner.BuildSized(len(rows), columns, edges, func(dst []int, i int) []int {
		dst = append(dst, rows[i]...)
		slices.Sort(dst)
		for j := 0; j < len(dst) && err == nil; j++ {
			switch col := dst[j]; {
			case col < 0 || col >= columns:
				err = fmt.Errorf("row %d has column %d, want 0 to %d", i, col, columns-1)
			case j > 0 && col == dst[j-1]:
				err = fmt.Errorf("row %d has column %d repeated, want each column once", i, col)
			}
		}
		return dst
	})
	return h, err
}

func fromGraph(h *tanner.Graph) (*Code, error) {
	if f := familyOf(h); f != nil {
		return f.codeOf(h), nil
	}
	all := firstColumns(h.Cols())
	solver, err := systematic.New(h, all)
	if err != nil {
		return nil, err
	}
	rank := len(solver.Parity())
	if rank == h.Cols() {
		return nil, fmt.Errorf("matrix has rank %d and as many columns, which leaves no message bits (K = 0); "+
			"want a rank below the number of columns: check that the rows are the checks", rank)
	}
	return &Code{
		name: fmt.Sprintf("ldpc(%d,%d)", h.Cols(), h.Cols()-rank),
		h:    *h, rank: rank, facts: new(facts),
		solver: solver, message: systematic.Without(all, solver.Parity()),
	}, nil
}

func firstColumns(n int) []int32 {
	columns := make([]int32, n)
	for i := range columns {
		columns[i] = int32(i)
	}
	return columns
}
