package systematic

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/code/circulant"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// blockPlan is a triangle of the base matrix of a quasi-cyclic H.
type blockPlan struct {
	z, edges int
	// held counts the parity columns of each block column.
	held []int
	// pivots give one block each, in turn. Checks are the spare block rows.
	pivots []circulant.Sum
	checks [][]circulant.Term
	gap    []int
	// ragged is set if a block has both parity and other columns. All such
	// blocks are in the gap.
	ragged bool
	// A late block depends on the gap, and the checks depend on a needed one.
	late, needed []bool
	slots        int
}

func newBlockPlan(h *tanner.Graph, z int, held []int) *blockPlan {
	n := len(held)
	p := &blockPlan{z: z, edges: h.Edges(), held: held, late: make([]bool, n), needed: make([]bool, n), slots: n}
	var whole []int32
	for block, count := range held {
		if count == z {
			whole = append(whole, int32(block))
		} else if count > 0 {
			p.gap, p.ragged = append(p.gap, block), true
		}
	}
	// A sum of circulants is a repeated edge, and so never a pivot.
	base := tanner.Build(h.Rows()/z, n, func(dst []int, i int) []int {
		for _, col := range h.Row(i * z) {
			dst = append(dst, int(col)/z)
		}
		return dst
	})
	t := triangulate(base, base.Transpose(), whole)
	for _, block := range t.gap {
		p.gap = append(p.gap, int(block))
	}
	for _, block := range p.gap {
		p.late[block] = true
	}
	for _, pivot := range t.pivots {
		sum := solveFor(blockRow(h.Row(int(pivot.row)*z), z), int(pivot.col), z)
		p.pivots, p.late[sum.Slot] = append(p.pivots, sum), slices.ContainsFunc(sum.Terms, p.isLate)
	}
	if len(p.gap) == 0 {
		return p
	}
	need := func(terms []circulant.Term) {
		for _, t := range terms {
			p.needed[t.Slot] = true
		}
	}
	for _, row := range t.spare {
		check := blockRow(h.Row(int(row)*z), z)
		if slices.ContainsFunc(check, p.isLate) {
			p.checks = append(p.checks, check)
			need(check)
		}
	}
	for _, sum := range slices.Backward(p.pivots) {
		if p.needed[sum.Slot] {
			need(sum.Terms)
		}
	}
	return p
}

func (p *blockPlan) isLate(t circulant.Term) bool { return p.late[t.Slot] }

func (p *blockPlan) newSlot() int {
	p.slots++
	return p.slots - 1
}

// solver returns nil if the gap takes too long to invert, or costs more than
// limit a codeword.
func (p *blockPlan) solver(parity []int32, limit int64) *BlockSolver {
	if len(p.gap)+len(p.checks) > circulant.MaxEntries {
		return nil
	}
	s := &BlockSolver{z: p.z}
	for block, count := range p.held {
		if count < p.z {
			s.in = appendToSpans(s.in, block)
		}
		if count > 0 {
			s.out = appendToSpans(s.out, block)
		}
	}
	before, after, syndrome := p.sums()
	if len(p.gap) > 0 {
		response := p.response()
		if !p.affordable(response, limit) {
			return nil
		}
		if p.ragged {
			s.ragged = newRaggedGap(response, p.gap, syndrome, parity, circulant.Compile(p.z, p.slots, after))
		} else {
			before, p.slots = response.LeftInverse().AppendProduct(before, p.gap, syndrome, p.slots)
			before = append(before, after...)
		}
	}
	s.slots, s.program = p.slots, circulant.Compile(p.z, p.slots, before)
	return s
}

// affordable keeps the inversion of the gap near the time that H took to factor.
func (p *blockPlan) affordable(response circulant.Matrix, limit int64) bool {
	z, rows, cols := int64(p.z), int64(len(p.checks)), int64(len(p.gap))
	budget := 512*int64(p.edges) + 1<<19
	switch {
	case p.ragged:
		// Eight columns are cleared at a time.
		return cols*z*(rows+cols)*int64(gf2.Words(p.z)) <= budget*8/(cols*z) && raggedCost(p.z, len(p.gap)) < limit
	case response.Monomial():
		return true
	}
	return rows*cols*z <= budget/z && circulant.ProductCost(p.z, len(p.gap), len(p.checks)) < limit
}

// sums returns what is computed before and after the gap is known, and the slots
// in which the former leaves the syndrome of the checks. That takes the gap as
// zero, or as it stands if it is ragged.
func (p *blockPlan) sums() (before, after []circulant.Sum, syndrome []int) {
	known := func(terms []circulant.Term) []circulant.Term {
		return slices.DeleteFunc(slices.Clone(terms), func(t circulant.Term) bool {
			return !p.ragged && slices.Contains(p.gap, t.Slot)
		})
	}
	for _, sum := range p.pivots {
		if !p.late[sum.Slot] {
			before = append(before, sum)
			continue
		}
		if p.needed[sum.Slot] {
			// The terms that are not late are added only once.
			if early := slices.DeleteFunc(slices.Clone(sum.Terms), p.isLate); len(early) > 3 {
				partial := p.newSlot()
				before = append(before, circulant.Sum{Slot: partial, Terms: early})
				sum.Terms = slices.DeleteFunc(slices.Clone(sum.Terms), func(t circulant.Term) bool { return !p.isLate(t) })
				sum.Terms = append(sum.Terms, circulant.Term{Slot: partial})
			}
			before = append(before, circulant.Sum{Slot: sum.Slot, Terms: known(sum.Terms)})
		}
		after = append(after, sum)
	}
	for _, check := range p.checks {
		slot := p.newSlot()
		before, syndrome = append(before, circulant.Sum{Slot: slot, Terms: known(check)}), append(syndrome, slot)
	}
	return before, after, syndrome
}

// response returns the matrix that takes the gap to the syndrome of the checks.
func (p *blockPlan) response() circulant.Matrix {
	rows := make([]circulant.Row, len(p.held)) // of the late blocks
	for j, block := range p.gap {
		rows[block] = make(circulant.Row, p.z)
		rows[block][0] = 1 << j
	}
	add := func(terms []circulant.Term) circulant.Row {
		sum := make(circulant.Row, p.z)
		for _, t := range terms {
			if p.isLate(t) {
				sum.Add(rows[t.Slot], p.z-t.Shift)
			}
		}
		return sum
	}
	for _, sum := range p.pivots {
		if p.late[sum.Slot] && p.needed[sum.Slot] {
			rows[sum.Slot] = add(sum.Terms)
		}
	}
	m := circulant.Matrix{Cols: len(p.gap)}
	for _, check := range p.checks {
		m.Rows = append(m.Rows, add(check))
	}
	return m
}
