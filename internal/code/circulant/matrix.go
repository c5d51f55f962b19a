package circulant

import (
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// Row is a row of polynomials. It holds the coefficients of each power of x
// together, so that multiplying all by x is one move of whole words: word t has
// the coefficient of x^t of entry j in bit j.
type Row []uint64

// MaxEntries is the most that a row can have.
const MaxEntries = 64

// Add adds src times x^power to r. The power is from 0 to Z.
func (r Row) Add(src Row, power int) {
	gf2.Add(r[power:], src[:len(r)-power])
	gf2.Add(r, src[len(r)-power:])
}

// degree returns that of entry j, which is at most limit, or -1 for zero.
func (r Row) degree(j, limit int) int {
	for limit >= 0 && r[limit]>>j&1 == 0 {
		limit--
	}
	return limit
}

// weight counts the coefficients that are 1 in entry j.
func (r Row) weight(j int) int {
	count := 0
	for _, w := range r {
		count += int(w >> j & 1)
	}
	return count
}

// Matrix is a matrix of polynomials.
type Matrix struct {
	Rows []Row
	Cols int
}

// Monomial reports whether m has just one coefficient that is 1.
func (m Matrix) Monomial() bool {
	count := 0
	for _, row := range m.Rows {
		for _, w := range row {
			count += bits.OnesCount64(w)
		}
	}
	return count == 1
}

// LeftInverse returns a matrix whose product with m is the identity. The columns
// of m must be independent, and with the rows number at most MaxEntries.
//
// A column may have no entry that is a unit, so pivots come from Euclid's
// algorithm on whole rows.
func (m Matrix) LeftInverse() Matrix {
	rows := make([]Row, len(m.Rows))
	for i, row := range m.Rows {
		rows[i] = slices.Clone(row)
		rows[i][0] |= 1 << (m.Cols + i)
	}
	for j := range m.Cols {
		for i := j + 1; i < len(rows); i++ {
			rows[j], rows[i] = euclid(rows[j], rows[i], j)
		}
		// The pivot is now a unit. Raised to degree Z, it is a first remainder
		// of x^Z+1, so one more round takes it to 1.
		z := len(rows[j])
		raised := make(Row, z)
		raised.Add(rows[j], z-rows[j].degree(j, z-1))
		rows[j], _ = euclid(rows[j], raised, j)
		for _, row := range rows[:j] {
			reduce(row, rows[j], j, z-1, 0)
		}
	}
	for _, row := range rows[:m.Cols] {
		for t := range row {
			row[t] >>= m.Cols
		}
	}
	return Matrix{rows[:m.Cols], len(rows)}
}

// euclid combines two rows in place, until entry j of one is the greatest
// common divisor and that of the other is zero.
func euclid(a, b Row, j int) (gcd, zero Row) {
	da, db := a.degree(j, len(a)-1), b.degree(j, len(b)-1)
	for db >= 0 {
		a, b, da, db = b, a, db, reduce(a, b, j, da, db)
	}
	return a, b
}

// reduce adds multiples of b to a until entry j, of degree at most da in a and
// exactly db in b, is the remainder. It returns the degree of that.
func reduce(a, b Row, j, da, db int) int {
	for da = a.degree(j, da); da >= db; da = a.degree(j, da) {
		a.Add(b, da-db)
	}
	return da
}
