// Package basegraph has the two base graphs of 5G NR (3GPP TS 38.212, clause 5.3.2),
// and their lifting sizes.
package basegraph

import (
	"fmt"
	"math/bits"
)

const (
	// MaxZ is the largest lifting size.
	MaxZ = 384
	// Unsent is the number of block columns, at the start, that are never sent.
	Unsent = 2
	// CoreRows is the number of block rows that every code rate has. Each later row
	// adds one block column, which no other row reads.
	CoreRows = 4
)

// Entry is a circulant, with its shift for each set of lifting sizes.
type Entry struct {
	Row, Column uint8
	shifts      [8]uint16
}

// Shift returns the circulant's shift at a lifting size.
func (e *Entry) Shift(z int) int { return int(e.shifts[set(z)]) % z }

// Graph is a base graph. Its sizes count blocks.
type Graph struct {
	Rows, Columns int
	// Entries is ordered by row, and then by column. It must not be changed.
	Entries []Entry
}

// MessageColumns returns the number of block columns that hold the message.
func (g *Graph) MessageColumns() int { return g.Columns - g.Rows }

var graphs = [...]Graph{{46, 68, graph1[:]}, {42, 52, graph2[:]}}

// Get returns base graph 1 or 2, provided that z is a lifting size.
func Get(number, z int) (*Graph, error) {
	switch {
	case number != 1 && number != 2:
		return nil, fmt.Errorf("the base graph is %d, and TS 38.212 clause 5.3.2 has 1 and 2", number)
	case z < 2 || z > MaxZ:
		return nil, fmt.Errorf("the lifting size is %d, and TS 38.212 Table 5.3.2-1 has 2 to %d", z, MaxZ)
	case SizeAtLeast(z) != z:
		return nil, fmt.Errorf("the lifting size is %d, which TS 38.212 Table 5.3.2-1 lacks; the next is %d", z, SizeAtLeast(z))
	}
	return &graphs[number-1], nil
}

// set returns the index in Table 5.3.2-1, whose sizes are a power of two times an odd
// number up to 15.
func set(z int) int { return z >> bits.TrailingZeros(uint(z)) / 2 }

// SizeAtLeast returns the least lifting size that is z or more. z is at most MaxZ.
func SizeAtLeast(z int) int {
	for z = max(z, 2); set(z) >= 8; {
		z++
	}
	return z
}

// Sizes returns the 51 lifting sizes, ascending.
func Sizes() []int {
	var all []int
	for z := 2; z <= MaxZ; z = SizeAtLeast(z + 1) {
		all = append(all, z)
	}
	return all
}
