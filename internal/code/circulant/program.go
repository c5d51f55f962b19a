// Package circulant computes with blocks of Z bits and their rotations.
//
// A block is also a polynomial modulo x^Z+1, whose coefficient of x^t is bit t.
// A circulant of shift s multiplies it by x^-s.
package circulant

import "github.com/simplex-ldpc/ldpc/internal/code/gf2"

// Term is a rotated block. Its bit t is bit (t+Shift) mod Z of the slot.
type Term struct{ Slot, Shift int }

// Sum sets a slot to the sum of the terms. They may include that slot, but
// only with a shift of 0.
type Sum struct {
	Slot  int
	Terms []Term
}

// Program is a list of sums, ready to run. It is immutable.
type Program struct {
	z     int
	steps []step
	terms []term
	// A block of several words is followed by a copy of itself before it is
	// rotated, so that no read wraps. These are the first words of such blocks.
	repeats []uint32
}

// step makes its share of the repeats, and then adds its share of the terms.
type step struct{ dst, repeats, terms uint32 }

// term starts in word at, and is shifted by multiplication: one instruction
// gives both the bits that stay in a word and those that leave it.
type term struct {
	factor uint64
	at     uint32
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
	terms := 0
	for _, sum := range sums {
		terms += len(sum.Terms)
	}
	p := &Program{z: z, steps: make([]step, len(sums)), terms: make([]term, 0, terms)}
	repeated := make([]bool, slots)
	for i, sum := range sums {
		s := step{dst: uint32(sum.Slot * stride(z)), terms: uint32(len(sum.Terms))}
		for _, t := range sum.Terms {
			start := uint32(t.Slot * stride(z))
			if z > 64 && t.Shift != 0 && !repeated[t.Slot] {
				repeated[t.Slot], p.repeats = true, append(p.repeats, start)
				s.repeats++
			}
			p.terms = append(p.terms, term{1 << (t.Shift % 64), start + uint32(t.Shift/64)})
		}
		p.steps[i], repeated[sum.Slot] = s, false
	}
	return p
}

// Cost estimates the time of a run, in additions of a word.
func (p *Program) Cost() int64 {
	return TermCost(p.z) * int64(len(p.terms)+2*len(p.steps)+2*len(p.repeats))
}

// TermCost is the share of one term in [Program.Cost].
func TermCost(z int) int64 { return int64(gf2.Words(z) + 1) }
