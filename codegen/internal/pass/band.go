package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// band writes the passes of one polynomial, with its taps and shifts as
// constants. The cursor is the position along a plane.
type band struct {
	tanner.Band
	// Name goes into the routines' names.
	Name   string
	Target vec.Target
}

func (p band) routine(pass, suffix, doc string) *vec.Routine {
	return &vec.Routine{
		Name: pass + p.Name + suffix, Elem: p.Target.Elem,
		Doc:  []string{fmt.Sprintf("%s of the band with taps %v.", doc, p.Taps)},
		Body: []vec.Stmt{vec.Seek{At: vec.Param(layout.BandStart)}},
	}
}

func (p band) spacing() int { return layout.BandSpacing(p.Z, p.Target.Lanes) }

// at returns an address in a row of the plane that lies ahead of the current
// one by the given number of planes.
func (p band) at(ahead, row, disp int) vec.Addr {
	return vec.Addr{Slot: ahead%p.Z*layout.BandRows(len(p.Taps)) + row, Cursor: true, Disp: disp * p.spacing()}
}

// edges returns the edges of the checks that lie disp beyond the cursor.
func (p band) edges(disp int) []edge {
	edges := make([]edge, len(p.Taps))
	for j, tap := range p.Taps {
		edges[j] = edge{
			name:      fmt.Sprintf("tap %d", tap),
			posterior: p.at(p.Shifts[j], layout.BandPosterior, disp+tap),
			message:   p.at(0, layout.BandMessages+j, disp),
		}
	}
	return edges
}

// planes runs a block in every plane, and moves on by a number of vectors.
func (p band) planes(b *vec.Block, vectors int) []vec.Stmt {
	next := vec.Advance{Cursor: vectors * p.Target.Lanes * p.spacing()}
	if p.Z == 1 {
		return []vec.Stmt{b, next}
	}
	rows := layout.BandRows(len(p.Taps))
	next.Table = -p.Z * rows
	return []vec.Stmt{
		vec.Repeat{Count: vec.N(p.Z), Body: []vec.Stmt{b, vec.Advance{Table: rows}}, Note: "one plane"},
		next,
	}
}

// check returns the check pass.
func (p band) check(a arith.Arithmetic) *vec.Routine {
	r := p.routine("check", a.Name, "updates the checks")
	r.Doc = append(r.Doc, a.Doc...)
	checkLoop(r, p.Target, len(p.Taps), layout.BandVectors, func(vectors int) ([]vec.Stmt, *vec.Block) {
		b := p.Target.Block()
		for i := range vectors {
			checkNode(b, a, p.edges(i*p.Target.Lanes))
		}
		return p.planes(b, vectors), b
	})
	return r
}

// variable returns the variable pass. Columns near either end of the band meet
// only some of the taps, so it has a loop for each such set.
func (p band) variable(f arith.Summation) *vec.Routine {
	r := p.routine("variable", f.Name(), "sums the messages")
	for phase := range layout.BandPhases(len(p.Taps)) {
		first, last := layout.BandPhaseTaps(len(p.Taps), phase)
		if last < len(p.Taps)-1 && p.Taps[last]/p.Target.Lanes == p.Taps[last+1]/p.Target.Lanes {
			continue // the next tap comes in with the same vector
		}
		var messages []vec.Addr
		for j := first; j <= last; j++ {
			messages = append(messages, p.at(p.Z-p.Shifts[j], layout.BandMessages+j, -p.Taps[j]))
		}
		b := p.Target.Block()
		variableNode(b, f, p.at(0, layout.BandChannel, 0), p.at(0, layout.BandPosterior, 0), messages)
		r.Body = append(r.Body, vec.Repeat{
			Count: vec.Param(layout.BandVectors + phase),
			Body:  p.planes(b, 1),
			Note:  fmt.Sprintf("columns that meet the taps %v", p.Taps[first:last+1]),
		})
	}
	return r
}

// syndrome returns the syndrome pass.
func (p band) syndrome(f arith.Format) *vec.Routine {
	r := p.routine("syndrome", f.Name(), "tests the checks")
	b := p.Target.Block()
	syndromeNode(b, f, p.edges(0))
	r.Body = append(r.Body, vec.Repeat{Count: vec.Param(layout.BandVectors), Body: p.planes(b, 1), Note: "one vector of checks"})
	r.Work = []vec.Share{{Block: b, PerNode: 1}}
	return r
}
