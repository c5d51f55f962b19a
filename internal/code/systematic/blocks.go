package systematic

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/circulant"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// BlockSolver computes the same parity bits as a [Solver], a circulant at a
// time. It is immutable.
type BlockSolver struct {
	z, slots int
	// in is read from the codeword before the program, and out is written after it.
	in, out []span
	program *circulant.Program

	// At most one of these is set. It follows the program.
	ragged    *raggedGap
	staircase *tanner.Hidden

	// corrections serve a subcode, and come last.
	corrections []correction
}

// span is a stretch of block columns. Each lies in the slot of its number.
type span struct{ first, count int }

func appendToSpans(spans []span, block int) []span {
	if last := len(spans) - 1; last >= 0 && spans[last].first+spans[last].count == block {
		spans[last].count++
		return spans
	}
	return append(spans, span{block, 1})
}

// Blocks returns the block solver for the same parity columns, or nil if there
// is none that is faster. It is prepared on the first call.
func (s *Solver) Blocks() *BlockSolver {
	s.blocksOnce.Do(func() { s.blocks = s.findBlocks(s.cost()) })
	return s.blocks
}

func (s *Solver) findBlocks(limit int64) *BlockSolver {
	if len(s.parity) == 0 {
		return nil
	}
	if s.structured != nil {
		return s.subcodeBlocks()
	}
	if hidden, ok := s.h.Hidden(); ok && int(s.parity[0]) == hidden.K {
		if b := staircaseSolver(&s.h, hidden); b.cost() < limit {
			return b
		}
	}
	sizes := s.h.CirculantSizes()
	for _, z := range slices.Backward(sizes[1:]) {
		held := make([]int, s.h.Cols()/z)
		for _, col := range s.parity {
			held[int(col)/z]++
		}
		if b := newBlockPlan(&s.h, z, held).solver(s.parity, limit); b != nil && b.cost() < limit {
			return b
		}
	}
	return nil
}

// NewBandSolver returns the block solver for a lift by z of a simplex code.
func NewBandSolver(h *tanner.Graph, z int) *BlockSolver {
	n, m := h.Cols()/z, h.Rows()/z
	sums := make([]circulant.Sum, m)
	for i := range sums {
		sums[i] = solveFor(blockRow(h.Row(i*z), z), n-m+i, z)
	}
	return &BlockSolver{z: z, slots: n, in: []span{{0, n - m}}, out: []span{{n - m, m}}, program: circulant.Compile(z, n, sums)}
}

// blockRow returns the circulants whose first rows have the given columns.
func blockRow(columns []int32, z int) []circulant.Term {
	terms := make([]circulant.Term, len(columns))
	for i, col := range columns {
		terms[i] = circulant.Term{Slot: int(col) / z, Shift: int(col) % z}
	}
	return terms
}

// solveFor turns a block row into the sum that gives a block, which has one
// circulant in it. It overwrites the row.
func solveFor(row []circulant.Term, block, z int) circulant.Sum {
	at := slices.IndexFunc(row, func(t circulant.Term) bool { return t.Slot == block })
	shift := row[at].Shift
	row = slices.Delete(row, at, at+1)
	for i := range row {
		if row[i].Shift -= shift; row[i].Shift < 0 {
			row[i].Shift += z
		}
	}
	return circulant.Sum{Slot: block, Terms: row}
}

// cost estimates the time of a codeword, in the unit of [circulant.Program.Cost].
func (s *BlockSolver) cost() int64 {
	const overhead = 60
	cost := overhead + s.program.Cost()
	for _, span := range slices.Concat(s.in, s.out) {
		cost += 2 * circulant.TermCost(s.z) * int64(span.count+1)
	}
	switch {
	case s.ragged != nil:
		cost += s.ragged.cost(s.z)
	case s.staircase != nil:
		cost += staircaseCost(s.staircase)
	}
	return cost
}

// BlockWorkspace is the memory of a block solver. It belongs to one goroutine.
type BlockWorkspace struct {
	s     *BlockSolver
	slots gf2.Blocks
	// These serve a staircase, and words also a ragged gap.
	transposed gf2.Blocks
	words      []uint64
}

// NewWorkspace returns a workspace.
func (s *BlockSolver) NewWorkspace() *BlockWorkspace {
	w := &BlockWorkspace{s: s, slots: circulant.NewSlots(s.z, s.slots)}
	switch h := s.staircase; {
	case s.ragged != nil:
		w.words = make([]uint64, len(s.ragged.gap)*gf2.Words(s.z))
	case h != nil:
		w.transposed = gf2.Blocks{Words: make([]uint64, h.Z*gf2.Words(h.Q)), Z: h.Q, Stride: gf2.Words(h.Q)}
		w.words = make([]uint64, gf2.Words(h.Q*h.Z)+1)
	}
	return w
}

// Solve sets the parity columns of a codeword from the others. The codeword is
// a sequence of package gf2, with its spare word.
func (w *BlockWorkspace) Solve(codeword []uint64) {
	s := w.s
	for _, in := range s.in {
		w.slots.Split(in.first, in.count, codeword, in.first*s.z)
	}
	s.program.Run(&w.slots)
	switch {
	case s.ragged != nil:
		s.ragged.solve(&w.slots, w.words)
	case s.staircase != nil:
		w.climb(codeword)
	}
	for _, out := range s.out {
		w.slots.Join(out.first, out.count, codeword, out.first*s.z)
	}
	for _, c := range s.corrections {
		c.apply(codeword)
	}
}
