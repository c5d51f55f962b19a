package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// Band writes the passes of one polynomial, with its taps and shifts as
// constants. The cursor is the position along a plane.
type Band struct {
	tanner.Band
	// Name goes into the routines' names.
	Name   string
	Target vec.Target
}

func (p Band) routine(pass, suffix string, elem vec.Kind, doc string) *vec.Routine {
	return &vec.Routine{
		Name: pass + p.Name + suffix, Elem: elem,
		Doc:  []string{fmt.Sprintf("%s of the band with taps %v.", doc, p.Taps)},
		Body: []vec.Stmt{vec.Seek{Param: layout.BandStart}},
	}
}

func (p Band) spacing() int { return layout.BandSpacing(p.Z, p.Target.Lanes) }

// at returns an address in a row of the plane that lies ahead of the current
// one by the given number of planes.
func (p Band) at(ahead, row, disp int) vec.Addr {
	return vec.Addr{Slot: ahead%p.Z*layout.BandRows(len(p.Taps)) + row, Cursor: true, Disp: disp * p.spacing()}
}

// edges returns the edges of the checks that lie disp beyond the cursor.
func (p Band) edges(disp int) []edge {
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
func (p Band) planes(b *vec.Block, vectors int) []vec.Stmt {
	next := vec.Advance{Cursor: vectors * p.Target.Lanes * p.spacing()}
	if p.Z == 1 {
		return []vec.Stmt{b, next}
	}
	rows := layout.BandRows(len(p.Taps))
	next.Table = -p.Z * rows
	return []vec.Stmt{
		vec.Repeat{Count: vec.Count{Fixed: p.Z}, Body: []vec.Stmt{b, vec.Advance{Table: rows}}, Note: "one plane"},
		next,
	}
}

// Check returns the check pass.
func (p Band) Check(a arith.Arithmetic) *vec.Routine {
	r := p.routine("check", a.Name, a.Format.Elem(), "updates the checks")
	r.Doc = append(r.Doc, a.Doc...)
	checkLoop(r, p.Target, len(p.Taps), layout.BandVectors, func(vectors int) ([]vec.Stmt, *vec.Block) {
		b := &vec.Block{Elem: r.Elem}
		for i := range vectors {
			checkNode(b, a, p.edges(i*p.Target.Lanes))
		}
		return p.planes(b, vectors), b
	})
	return r
}

// Variable returns the variable pass. Columns near either end of the band meet
// only some of the taps, so it has a loop for each such set.
func (p Band) Variable(f arith.Format) *vec.Routine {
	r := p.routine("variable", f.Name(), f.Elem(), "sums the messages")
	for phase := range layout.BandPhases(len(p.Taps)) {
		first, last := layout.BandPhaseTaps(len(p.Taps), phase)
		if last < len(p.Taps)-1 && p.Taps[last]/p.Target.Lanes == p.Taps[last+1]/p.Target.Lanes {
			continue // the next tap comes in with the same vector
		}
		var messages []vec.Addr
		for j := first; j <= last; j++ {
			messages = append(messages, p.at(p.Z-p.Shifts[j], layout.BandMessages+j, -p.Taps[j]))
		}
		b := &vec.Block{Elem: r.Elem}
		variableNode(b, f, p.at(0, layout.BandChannel, 0), p.at(0, layout.BandPosterior, 0), messages)
		r.Body = append(r.Body, vec.Repeat{
			Count: vec.Count{Param: layout.BandVectors + phase},
			Body:  p.planes(b, 1),
			Note:  fmt.Sprintf("columns that meet the taps %v", p.Taps[first:last+1]),
		})
	}
	return r
}

// Syndrome returns the syndrome pass.
func (p Band) Syndrome(f arith.Format) *vec.Routine {
	r := p.routine("syndrome", f.Name(), f.Elem(), "tests the checks")
	b := &vec.Block{Elem: r.Elem}
	syndromeNode(b, p.edges(0))
	r.Body = append(r.Body, vec.Repeat{Count: vec.Count{Param: layout.BandVectors}, Body: p.planes(b, 1), Note: "one vector of checks"})
	r.Work = []vec.Share{{Block: b, PerNode: 1}}
	return r
}
