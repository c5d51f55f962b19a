package gf2

import "math/bits"

// Matrix is a dense matrix. Each row starts at a word, and has no spare word.
type Matrix struct {
	rows, stride int
	words        []uint64
}

// Words returns the number of words that hold n bits.
func Words(n int) int { return (n + 63) / 64 }

// Bit returns bit i of a sequence.
func Bit(words []uint64, i int) uint64 { return words[i>>6] >> (^i & 63) & 1 }

// Flip inverts bit i of a sequence.
func Flip(words []uint64, i int) { words[i>>6] ^= 1 << (^i & 63) }

// Add adds src to dst, which is at least as long.
func Add(dst, src []uint64) {
	dst = dst[:len(src)]
	i := 0
	for ; i+4 <= len(src); i += 4 {
		d, s := (*[4]uint64)(dst[i:]), (*[4]uint64)(src[i:])
		d[0] ^= s[0]
		d[1] ^= s[1]
		d[2] ^= s[2]
		d[3] ^= s[3]
	}
	for ; i < len(src); i++ {
		dst[i] ^= src[i]
	}
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, cols int) Matrix {
	return Matrix{rows, Words(cols), make([]uint64, rows*Words(cols))}
}

// Row returns the words of row i, which the caller may change.
func (m Matrix) Row(i int) []uint64 { return m.words[i*m.stride : (i+1)*m.stride] }

// AddRows adds row first+i to dst for each bit i that is set in chosen.
func (m Matrix) AddRows(dst []uint64, first int, chosen []uint64) {
	for i, word := range chosen {
		for ; word != 0; word &= word - 1 {
			Add(dst, m.Row(first+64*i+63-bits.TrailingZeros64(word)))
		}
	}
}

// tableBits is how many columns one pass over the matrix clears.
const tableBits = 8

// Reduce brings the first cols columns to reduced row echelon form by
// operations on whole rows, and returns the pivot column of each of the first
// rows. It is the method of the Four Russians: a table of all sums of a few
// pivot rows clears their columns with one addition a row.
func (m Matrix) Reduce(cols int) []int {
	var pivots []int
	table := NewMatrix(1<<min(tableBits, m.rows), 64*m.stride)
	for col := 0; col < cols && len(pivots) < m.rows; {
		first, from := len(pivots), col>>6
		for ; col < cols && len(pivots) < min(first+tableBits, m.rows); col++ {
			if m.raisePivot(first, pivots[first:], col) {
				pivots = append(pivots, col)
			}
		}
		group := pivots[first:]
		for sum := 1; sum < 1<<len(group); sum++ {
			row := table.Row(sum)[from:]
			copy(row, table.Row(sum & (sum - 1))[from:])
			Add(row, m.Row(first + bits.TrailingZeros(uint(sum)))[from:])
		}
		for i := range m.rows {
			if i >= first && i < len(pivots) {
				continue
			}
			row, sum := m.Row(i), 0
			for j, p := range group {
				sum |= int(Bit(row, p)) << j
			}
			if sum != 0 {
				Add(row[from:], table.Row(sum)[from:])
			}
		}
	}
	return pivots
}

// raisePivot looks for a pivot in col below the rows from first on, whose
// pivots are group. It moves that row under them, and keeps them all reduced
// against each other.
func (m Matrix) raisePivot(first int, group []int, col int) bool {
	next := first + len(group)
	for i := next; i < m.rows; i++ {
		row := m.Row(i)
		for j, p := range group {
			if Bit(row, p) != 0 {
				Add(row, m.Row(first+j))
			}
		}
		if Bit(row, col) == 0 {
			continue
		}
		pivot := m.Row(next)
		for w := range pivot {
			pivot[w], row[w] = row[w], pivot[w]
		}
		for j := first; j < next; j++ {
			if Bit(m.Row(j), col) != 0 {
				Add(m.Row(j), pivot)
			}
		}
		return true
	}
	return false
}

// Independent returns the rows that are not sums of rows before them. It
// overwrites the matrix. It gives up, and reports false, after adding more than
// budget words.
func (m Matrix) Independent(budget int64) ([]int, bool) {
	var found []int
	leader := make([][]uint64, 64*m.stride) // by first column, from that word on
	for i := range m.rows {
		row := m.Row(i)
		for w := 0; w < len(row); {
			if row[w] == 0 {
				w++
				continue
			}
			col := 64*w + bits.LeadingZeros64(row[w])
			if leader[col] == nil {
				leader[col], found = row[w:], append(found, i)
				break
			}
			Add(row[w:], leader[col])
			budget -= int64(len(row) - w)
		}
		if budget < 0 {
			return nil, false
		}
	}
	return found, true
}
