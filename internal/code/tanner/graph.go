// Package tanner holds a sparse parity-check matrix and recognises the band
// and circulant structure that the vector kernels depend on.
package tanner

import "slices"

// Graph is an immutable sparse binary matrix, stored row by row.
type Graph struct {
	cols  int
	start []int32 // row i is col[start[i]:start[i+1]]
	col   []int32
}

// Build makes a graph from a function that appends the columns of row i to
// dst. The caller guarantees that they are ascending, distinct and below cols.
func Build(rows, cols int, appendRow func(dst []int, i int) []int) *Graph {
	return BuildSized(rows, cols, 0, appendRow)
}

// BuildSized is [Build] with room for the given number of edges from the start.
func BuildSized(rows, cols, edges int, appendRow func(dst []int, i int) []int) *Graph {
	g := &Graph{cols: cols, start: make([]int32, 1, rows+1), col: make([]int32, 0, edges)}
	var row []int
	for i := range rows {
		row = appendRow(row[:0], i)
		for _, c := range row {
			g.col = append(g.col, int32(c))
		}
		g.start = append(g.start, int32(len(g.col)))
	}
	return g
}

// Expand returns an array of z-by-z circulants, given the distinct columns of the first
// row of each block row, in any order.
func Expand(cols, z int, leading [][]int32) *Graph {
	edges := 0
	for _, row := range leading {
		edges += z * len(row)
	}
	g := &Graph{cols: cols, start: make([]int32, 1, z*len(leading)+1), col: make([]int32, 0, edges)}
	for _, row := range leading {
		row = slices.Clone(row)
		for t, wrapped := 0, true; t < z; t++ {
			if wrapped {
				slices.Sort(row)
			}
			g.col, wrapped = append(g.col, row...), false
			g.start = append(g.start, int32(len(g.col)))
			for j := range row {
				if row[j]++; row[j]%int32(z) == 0 {
					row[j], wrapped = row[j]-int32(z), true
				}
			}
		}
	}
	return g
}

// Rows returns the number of checks.
func (g *Graph) Rows() int { return max(len(g.start)-1, 0) }

// Cols returns the number of columns.
func (g *Graph) Cols() int { return g.cols }

// Edges returns the number of ones.
func (g *Graph) Edges() int { return len(g.col) }

// Row returns the ascending columns of row i. The slice must not be changed.
func (g *Graph) Row(i int) []int32 { return g.col[g.start[i]:g.start[i+1]:g.start[i+1]] }

// Transpose returns the graph whose row c lists the checks of column c.
func (g *Graph) Transpose() *Graph {
	t := &Graph{cols: g.Rows(), start: make([]int32, g.cols+1), col: make([]int32, len(g.col))}
	for _, c := range g.col {
		t.start[c+1]++
	}
	for c := range g.cols {
		t.start[c+1] += t.start[c]
	}
	filled := make([]int32, g.cols)
	for i := range g.Rows() {
		for _, c := range g.Row(i) {
			t.col[t.start[c]+filled[c]] = int32(i)
			filled[c]++
		}
	}
	return t
}

// ColumnsOutside returns, ascending, the columns below n that are in no list.
func ColumnsOutside(n int, lists ...[]int) []int {
	listed := make([]bool, n)
	for _, list := range lists {
		for _, column := range list {
			listed[column] = true
		}
	}
	rest := make([]int, 0, n)
	for column, skip := range listed {
		if !skip {
			rest = append(rest, column)
		}
	}
	return rest
}
