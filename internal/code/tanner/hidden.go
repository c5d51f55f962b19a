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
	for i := range m {
		row, stairs := g.Row(i), []int32{int32(k + i - 1), int32(k + i)}[1-min(i, 1):]
		at := len(row) - len(stairs)
		if at < 0 || !slices.Equal(row[at:], stairs) || at > 0 && int(row[at-1]) >= k {
			return Hidden{}, false
		}
	}
	for z := min(k, m/2); z >= 2; z-- {
		if k%z == 0 && m%z == 0 && g.rotates(z) {
			return Hidden{K: k, Q: m / z, Z: z}, true
		}
	}
	return Hidden{}, false
}

// rotates reports whether each row, without its stairs, is the one Rows/z above it, rotated.
func (g *Graph) rotates(z int) bool {
	message := func(i int) []int32 { return g.col[g.start[i] : g.start[i+1]-int32(min(i+1, 2))] }
	q := g.Rows() / z
	for i := q; i < g.Rows(); i++ {
		if !isRotation(message(i), message(i-q), z) {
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
	leading := make([][]int32, h.Q)
	for i := range leading {
		for _, c := range g.Row(i) {
			leading[i] = append(leading[i], int32(h.Column(int(c))))
		}
	}
	leading[0] = append(leading[0], int32(g.cols-1))
	return Expand(g.cols, h.Z, leading)
}
