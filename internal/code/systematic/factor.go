// Package systematic finds the rank and the parity columns of any sparse
// parity-check matrix, and computes parity bits.
//
// It follows Richardson and Urbanke. Most parity columns are put in triangular
// form, which keeps H sparse. The few that are left, the gap, go through dense
// elimination. To encode: substitute with a gap of zeros, get the true gap from
// the checks that fail, and substitute again.
//
// A [Solver] does that bit by bit. For a quasi-cyclic matrix, a [BlockSolver]
// does it on the base matrix, with a circulant in place of each bit.
package systematic

import (
	"errors"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// These keep one dense step within 256 MiB and some seconds.
const (
	maxGap  = 1 << 14
	maxBits = 1 << 31
	maxWork = 1 << 33 // operations on words
)

// factors is a triangle with its gap eliminated.
type factors struct {
	triangle
	// dense began with a row for each column of the gap: the spare rows that
	// it upsets, and from word split on, a row of the identity. It is reduced.
	dense gf2.Matrix
	split int
	// checks has the pivots of dense, as indices into spare.
	checks []int
}

// fits reports whether a dense matrix of the given size is affordable, if each
// 64 of its columns take a pass over H.
func fits(h *tanner.Graph, rows, cols int) bool {
	words := int64(gf2.Words(cols))
	return int64(rows)*words*64 <= maxBits && words*int64(h.Edges()+h.Cols()) <= maxWork
}

func factor(h, columns *tanner.Graph, unknowns []int32) (*factors, error) {
	f := &factors{triangle: triangulate(h, columns, unknowns)}
	gap := len(f.gap)
	if gap == 0 {
		return f, nil
	}
	f.split = gf2.Words(len(f.spare))
	if gap > maxGap || !fits(h, gap, 64*f.split+gap) {
		return nil, denseError(len(f.spare), gap)
	}
	f.dense = gf2.NewMatrix(gap, 64*f.split+gap)
	y := make([]uint64, h.Cols())
	for w := range f.split {
		clear(y)
		for b, row := range f.spare[64*w : min(64*w+64, len(f.spare))] {
			f.addRow(y, row, 1<<(63-b))
		}
		f.eliminate(y)
		for i, col := range f.gap {
			f.dense.Row(i)[w] = y[col]
		}
	}
	for i := range gap {
		gf2.Flip(f.dense.Row(i)[f.split:], i)
	}
	f.checks = f.dense.Reduce(len(f.spare))
	return f, nil
}

// ErrTooDense is wrapped by the error for a matrix beyond those limits.
var ErrTooDense = errors.New("matrix is too far from triangular")

func denseError(rows, cols int) error {
	return fmt.Errorf("%w: elimination leaves a dense part of %d by %d, "+
		"want at most %d columns and %d MiB; load it for decoding only, or use a shorter code or one whose last columns are nearly triangular",
		ErrTooDense, rows, cols, maxGap, maxBits>>23)
}

// dependent returns the unknowns, which ascend, that are sums of later ones.
// Those are the columns in which a codeword within the unknowns can begin.
func (f *factors) dependent(unknowns []int32) ([]int32, error) {
	rank := len(f.checks)
	nullity := len(f.gap) - rank
	return f.independent(unknowns, nullity, func(x []uint64, from, to int) {
		for i := from; i < to; i++ {
			gap := f.dense.Row(rank + i)[f.split:]
			for j, col := range f.gap {
				x[col] |= gf2.Bit(gap, j) << (i - from)
			}
		}
		f.substitute(x)
	})
}

// completion returns those of the other columns that, taken in turn, add to
// the rank of the unknowns. It looks at the sums of rows that have no unknown.
func (f *factors) completion(others []int32) ([]int32, error) {
	var idle []int
	for i := range f.spare {
		if _, found := slices.BinarySearch(f.checks, i); !found {
			idle = append(idle, i)
		}
	}
	return f.independent(others, len(idle), func(y []uint64, from, to int) {
		for b, i := range idle[from:to] {
			f.addRow(y, f.spare[i], 1<<b)
		}
		for j, check := range f.checks {
			var mask uint64
			for b, i := range idle[from:to] {
				mask |= gf2.Bit(f.dense.Row(j), i) << b
			}
			f.addRow(y, f.spare[check], mask)
		}
		f.eliminate(y)
	})
}

// independent returns those of cols that are independent of the ones listed
// before them, in a matrix of count vectors of N bits. Fill writes up to 64
// of the vectors over zeros, one in each bit.
func (f *factors) independent(cols []int32, count int, fill func(x []uint64, from, to int)) ([]int32, error) {
	if count == 0 || len(cols) == 0 {
		return nil, nil
	}
	if !fits(f.h, len(cols), count) {
		return nil, denseError(count, len(cols))
	}
	m, x := gf2.NewMatrix(len(cols), count), make([]uint64, f.h.Cols())
	for w := range gf2.Words(count) {
		clear(x)
		fill(x, 64*w, min(64*w+64, count))
		for i, col := range cols {
			m.Row(i)[w] = x[col]
		}
	}
	indices, ok := m.Independent(maxWork)
	if !ok {
		return nil, denseError(count, len(cols))
	}
	found := make([]int32, len(indices))
	for i, index := range indices {
		found[i] = cols[index]
	}
	return found, nil
}
