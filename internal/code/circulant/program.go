// Package circulant computes with blocks of Z bits and their rotations.
//
// A block is also a polynomial modulo x^Z+1, whose coefficient of x^t is bit t.
// A circulant of shift s multiplies it by x^-s.
package circulant

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// Term is a rotated block. Its bit t is bit (t+Shift) mod Z of the slot.
type Term struct{ Slot, Shift int }

// Sum sets a slot to the sum of the terms. Only the first may be that slot, and
// only with a shift of 0.
type Sum struct {
	Slot  int
	Terms []Term
}

// Program is a list of sums, ready to run. It is immutable.
type Program struct {
	z      int
	narrow narrow
	wide   wide
}

// NewSlots returns the memory that programs run on, filled with zeros. Between
// runs, the first words of a slot may be given a block, padded with zeros.
func NewSlots(z, count int) gf2.Blocks {
	return gf2.Blocks{Words: make([]uint64, count*stride(z)), Z: z, Stride: stride(z)}
}

// stride leaves room for the copy, and for the words that a sum reads past it.
func stride(z int) int {
	if z <= 64 {
		return 1
	}
	return 2*gf2.Words(z) + 2
}

// Compile prepares sums over the given number of slots of z bits.
func Compile(z, slots int, sums []Sum) *Program {
	if z <= 64 {
		return &Program{z: z, narrow: compileNarrow(sums)}
	}
	return &Program{z: z, wide: compileWide(z, slots, sums)}
}

// Run computes the sums in turn. What follows the Z bits of a slot means nothing.
func (p *Program) Run(slots *gf2.Blocks) {
	if p.z <= 64 {
		p.narrow.run(slots.Words, p.z)
	} else {
		p.wide.run(slots.Words, p.z)
	}
}

// Cost estimates the time of a run, in additions of a word.
func (p *Program) Cost() int64 {
	return TermCost(p.z) * int64(3*len(p.narrow)+len(p.wide.terms)+3*len(p.wide.steps)+2*len(p.wide.repeats))
}

// TermCost is the share of one term in [Program.Cost].
func TermCost(z int) int64 { return int64(gf2.Words(z) + 1) }

// add shifts a word by a power of two, and adds its parts to the two sums that
// they fall in. A multiplication gives both at once.
func add(before, at, word, factor uint64) (_, _ uint64) {
	hi, lo := bits.Mul64(word, factor)
	return before ^ hi, at ^ lo
}
