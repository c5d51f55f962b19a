package design

import (
	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Girth returns the length of the shortest cycle in the Tanner graph, or 0 if
// it has none.
//
// It searches breadth first from one check of each block row, no deeper than
// the best cycle so far. It then removes those checks and whatever that leaves
// on no cycle, so trees and long rings take linear time.
func Girth(c *ldpc.Code) int {
	rows, z := graphOf(c), max(c.CirculantSize(), 1)
	nodes := rows.Rows() + rows.Cols()
	s := girthSearch{rows: rows, cols: rows.Transpose(), degree: make([]int32, nodes), depth: make([]int32, nodes)}
	for v := range int32(nodes) {
		others, _ := s.neighbours(v)
		s.degree[v] = int32(len(others))
	}
	for v := range int32(nodes) {
		if s.degree[v] == 1 {
			s.remove(v)
		}
	}
	best := 0
	for root := 0; root < rows.Rows() && best != 4; root += z {
		if s.degree[root] > 0 {
			best = s.shorten(int32(root), best)
		}
		for v := root; v < root+z; v++ {
			s.remove(int32(v))
		}
	}
	return best
}

// girthSearch numbers the checks first, and then the columns.
type girthSearch struct {
	rows, cols *tanner.Graph
	degree     []int32 // among the remaining nodes; 0 for a removed one
	depth      []int32 // 1 at the root, and 0 where the search has not been
	queue      []int32
}

// neighbours returns indices that become nodes when base is added.
func (s *girthSearch) neighbours(v int32) (others []int32, base int32) {
	checks := int32(s.rows.Rows())
	if v < checks {
		return s.rows.Row(int(v)), checks
	}
	return s.cols.Row(int(v - checks)), 0
}

// remove deletes v, and then every node that is left with one neighbour.
func (s *girthSearch) remove(v int32) {
	for s.queue = append(s.queue[:0], v); len(s.queue) > 0; {
		v, s.queue = s.queue[len(s.queue)-1], s.queue[:len(s.queue)-1]
		if s.degree[v] == 0 {
			continue
		}
		s.degree[v] = 0
		others, base := s.neighbours(v)
		for _, u := range others {
			if u += base; s.degree[u] > 0 {
				if s.degree[u]--; s.degree[u] == 1 {
					s.queue = append(s.queue, u)
				}
			}
		}
	}
}

// shorten returns the length at which two paths from root first meet, if that
// is below best or best is 0, and otherwise best.
func (s *girthSearch) shorten(root int32, best int) int {
	s.queue, s.depth[root] = append(s.queue[:0], root), 1
	defer func() {
		for _, v := range s.queue {
			s.depth[v] = 0
		}
	}()
	for i := 0; i < len(s.queue); i++ {
		depth := s.depth[s.queue[i]]
		if best > 0 && 2*int(depth) >= best {
			break
		}
		others, base := s.neighbours(s.queue[i])
		for _, u := range others {
			switch u += base; {
			case s.degree[u] == 0:
			case s.depth[u] == 0:
				s.queue, s.depth[u] = append(s.queue, u), depth+1
			case s.depth[u] > depth:
				return 2 * int(depth)
			}
		}
	}
	return best
}
