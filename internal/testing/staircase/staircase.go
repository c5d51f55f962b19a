// Package staircase builds matrices in the order of DVB-S2.
package staircase

import (
	"math/rand/v2"
	"slices"
)

// Rows returns the ascending columns of q*z checks, given a line of addresses for each
// z message bits.
func Rows(q, z int, addresses [][]int) [][]int {
	k, rows := z*len(addresses), make([][]int, q*z)
	for c := range k {
		for _, address := range addresses[c/z] {
			row := (address + c%z*q) % len(rows)
			rows[row] = append(rows[row], c)
		}
	}
	for i := range rows {
		rows[i] = slices.Concat(rows[i], []int{k + i - 1, k + i}[1-min(i, 1):])
	}
	return rows
}

// Random returns the number of columns and the rows of a matrix with three addresses
// in each line. Some of its blocks are sums of circulants.
func Random(rng *rand.Rand, groups, q, z int) (columns int, rows [][]int) {
	addresses := make([][]int, groups)
	for g := range addresses {
		addresses[g] = rng.Perm(q * z)[:3]
	}
	return (groups + q) * z, Rows(q, z, addresses)
}
