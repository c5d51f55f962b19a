// Package regular makes long (3,6)-regular matrices.
package regular

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
)

// Rows returns a random matrix in Gallager's form. The length is rounded down to a
// multiple of 6.
func Rows(n int) (columns int, rows [][]int) {
	rng, columns := rand.New(rand.NewPCG(3, 6)), n/6*6
	for range 3 {
		for order := rng.Perm(columns); len(order) > 0; order = order[6:] {
			rows = append(rows, order[:6])
		}
	}
	return columns, rows
}

// Alist returns the matrix of Rows as a file.
func Alist(n int) []byte {
	n, rows := Rows(n)
	text := fmt.Appendf(nil, "%d %d\n3 6\n", n, len(rows))
	columns := make([][]int, n)
	for i, row := range rows {
		for _, c := range row {
			columns[c] = append(columns[c], i)
		}
	}
	for _, lists := range [][][]int{columns, rows} {
		for _, list := range lists {
			text = append(strconv.AppendInt(text, int64(len(list)), 10), ' ')
		}
		text = append(text, '\n')
	}
	for _, list := range slices.Concat(columns, rows) {
		for _, index := range list {
			text = append(strconv.AppendInt(text, int64(index+1), 10), ' ')
		}
		text = append(text, '\n')
	}
	return text
}

// QC returns a .qc file of 3 by 6 circulants with random shifts.
func QC(n int) []byte {
	rng, z := rand.New(rand.NewPCG(3, 6)), n/6
	text := fmt.Appendf(nil, "6 3 %d\n", z)
	for range 3 {
		for range 6 {
			text = fmt.Appendf(text, "%d ", rng.IntN(z))
		}
		text = append(text, '\n')
	}
	return text
}
