package tanner

import "slices"

// Hidden is the quasi-cyclic form of a matrix in the order of DVB-S2 and its kin:
// K message columns in groups of Z, and then a staircase, in which check i has the
// parity bits i and i-1. Once checks and parity bits are regrouped by their index
// mod Q, H is an array of circulants that lacks one edge, from the first check to
// the last parity bit.
type Hidden struct{ K, Q, Z int }

// Hidden recognises that form, with the largest Z. Both Z and Q are at least 2.
func (g *Graph) Hidden() (Hidden, bool) {
	m := g.Rows()
	k := g.cols - m
	if k < 2 {
		return Hidden{}, false
	}
	message := make([][]int32, m)
	for i := range m {
		row := g.Row(i)
		at, _ := slices.BinarySearch(row, int32(k))
		if !slices.Equal(row[at:], []int32{int32(k + i - 1), int32(k + i)}[1-min(i, 1):]) {
			return Hidden{}, false
		}
		message[i] = row[:at]
	}
	for z := min(k, m/2); z >= 2; z-- {
		if k%z == 0 && m%z == 0 && rotates(message, z) {
			return Hidden{K: k, Q: m / z, Z: z}, true
		}
	}
	return Hidden{}, false
}

// rotates reports whether each row is the one len(rows)/z above it, rotated.
func rotates(rows [][]int32, z int) bool {
	for i, row := range rows[len(rows)/z:] {
		if !isRotation(row, rows[i], z) {
			return false
		}
	}
	return true
}

// Row returns the check of H that has index i once regrouped.
func (h Hidden) Row(i int) int { return i/h.Z + i%h.Z*h.Q }

// Column returns where a column of H lies once regrouped.
func (h Hidden) Column(c int) int {
	if c < h.K {
		return c
	}
	return h.K + (c-h.K)%h.Q*h.Z + (c-h.K)/h.Q
}

// Regroup returns the array of circulants, with the edge that g lacks. That is the
// last of its first row.
func (h Hidden) Regroup(g *Graph) *Graph {
	return Build(g.Rows(), g.cols, func(dst []int, i int) []int {
		for _, c := range g.Row(h.Row(i)) {
			dst = append(dst, h.Column(int(c)))
		}
		if i == 0 {
			dst = append(dst, g.cols-1)
		}
		slices.Sort(dst)
		return dst
	})
}
