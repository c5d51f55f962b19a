package systematic

import (
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// NewSubcode is [New] for a matrix that is h followed by a few further checks, which need
// not have the structure of h.
func NewSubcode(h, all *tanner.Graph, candidates []int32) (*Solver, error) {
	s, err := New(all, candidates)
	if err == nil {
		s.structured = h
	}
	return s, err
}

// correction makes a codeword of H meet one further check. The word is a codeword of H
// within the parity columns that fails this check, and none of those before it.
type correction struct{ check, word []uint64 }

// subcodeBlocks solves for H by blocks, and then corrects the result.
func (s *Solver) subcodeBlocks() *BlockSolver {
	plain, err := New(s.structured, s.parity)
	if err != nil || plain.Blocks() == nil {
		return nil
	}
	b, size := *plain.Blocks(), gf2.Words(s.h.Cols())+1
	var words [][]uint64
	for _, free := range Without(s.parity, plain.parity) {
		word := make([]uint64, size)
		gf2.Flip(word, int(free))
		b.NewWorkspace().Solve(word)
		words = append(words, word)
	}
	for row := s.structured.Rows(); row < s.h.Rows(); row++ {
		c := correction{check: make([]uint64, size)}
		for _, col := range s.h.Row(row) {
			gf2.Flip(c.check, int(col))
		}
		i := slices.IndexFunc(words, c.fails)
		if i < 0 { // the check is a sum of earlier ones
			continue
		}
		c.word = words[i]
		words = slices.Delete(words, i, i+1)
		for _, word := range words {
			c.apply(word)
		}
		b.corrections = append(b.corrections, c)
	}
	return &b
}

func (c correction) fails(codeword []uint64) bool {
	var sum uint64
	for i, w := range c.check {
		sum ^= w & codeword[i]
	}
	return bits.OnesCount64(sum)%2 == 1
}

func (c correction) apply(codeword []uint64) {
	if c.fails(codeword) {
		gf2.Add(codeword, c.word)
	}
}
