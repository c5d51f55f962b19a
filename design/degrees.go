package design

import (
	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// RowWeights returns how many rows of H have each weight.
func RowWeights(c *ldpc.Code) map[int]int { return weightCounts(graphOf(c)) }

// ColumnWeights returns how many columns of H have each weight, 0 included.
func ColumnWeights(c *ldpc.Code) map[int]int { return weightCounts(graphOf(c).Transpose()) }

func weightCounts(g *tanner.Graph) map[int]int {
	counts := map[int]int{}
	for i := range g.Rows() {
		counts[len(g.Row(i))]++
	}
	return counts
}

func graphOf(c *ldpc.Code) *tanner.Graph { return tanner.Build(c.Checks(), c.N(), c.AppendRow) }
