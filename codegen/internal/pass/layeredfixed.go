package pass

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// This file has the layered routines in which a code's addresses are constants.

// bandLayers returns those of a polynomial, which has a frame in each lane. They read
// the first offset of each record, and know the rest from the taps.
func bandLayers(a arith.Arithmetic, t vec.Target, h tanner.Band, ident string) Set {
	d := len(h.Taps)
	w := newLayers(a.OfDegree(d), t)
	edges := w.edges(d)
	for j, tap := range h.Taps {
		edges[j].from, edges[j].to = vec.Addr{Disp: tap * t.Lanes}, vec.Addr{Disp: tap * t.Lanes}
	}
	return Set{Check: []*vec.Routine{w.unrolled("Of"+ident, edges)}, Syndrome: []*vec.Routine{bandSyndrome(w.format.Plain(), t, h.Taps, ident)}}
}

// bandSyndrome tests many checks in a block where it can, since neighbours share loads.
func bandSyndrome(f arith.Format, t vec.Target, taps []int, ident string) *vec.Routine {
	const manyBits = 4
	d, count := len(taps), vec.Param(layout.TableRecords)
	r := &vec.Routine{Name: "syndromeOf" + ident + f.Name(), Elem: t.Elem, MinDegree: d, MaxDegree: d, Doc: []string{"tests checks that follow each other."}}
	loop := func(count vec.Expr, checks int) {
		b := t.Block()
		for i := range checks {
			edges := make([]edge, d)
			for j, tap := range taps {
				edges[j].posterior.Disp = (i + tap) * t.Lanes
			}
			syndromeNode(b, f, edges)
		}
		r.Body = append(r.Body, vec.Repeat{Count: count, Body: []vec.Stmt{b, vec.Advance{Table: 2 * d * checks}}, Note: fmt.Sprint(checks, " checks")})
	}
	if t.Whole {
		loop(count.Right(manyBits), 1<<manyBits)
		count = count.And(vec.N(1<<manyBits - 1))
	}
	loop(count, 1)
	return r
}

// fixedLayers returns the check pass of a layout as straight-line code.
func fixedLayers(a arith.Arithmetic, t vec.Target, l *layout.Layout) *vec.Routine {
	at, w := func(offset uint32) vec.Addr { return vec.Work.Ahead(int(offset)) }, newLayers(a, t)
	body := append(w.start(vec.N(l.Keep)), vec.Seek{At: vec.N(0)})
	block := func() *vec.Block {
		b := t.Block()
		body = append(body, b)
		return b
	}
	// Copies may overlap each other's vectors, so each is a block of its own.
	copyAll := func(pairs []uint32) {
		for pair := range slices.Chunk(pairs, 2) {
			if b := t.Block(); int(pair[1]) != l.Idle {
				b.Store(at(pair[1]), b.Load(at(pair[0])))
				body = append(body, b)
			}
		}
	}
	var work []vec.Share
	for _, s := range l.Steps[layout.Checks] {
		params, table := s.Bound()
		switch s.Op {
		case layout.Variable:
			copyAll(table)
		case layout.Merge:
			for r := range slices.Chunk(table, 4) {
				b := block()
				b.Store(at(r[0]), w.format.Merge(b, b.Load(at(r[1])), b.Load(at(r[2])), b.Load(at(r[3]))))
			}
		default:
			message, size := params[layout.LayerMessages], 2*s.Degree*int(params[layout.TableRecords])
			for layer := range slices.Chunk(table, size+2*int(params[layout.LayerCopies])) {
				for record := range slices.Chunk(layer[:size], 2*s.Degree) {
					var edges []layerEdge
					for pair := range slices.Chunk(record, 2) {
						edges, message = append(edges, layerEdge{at(pair[0]), at(pair[1]), at(message)}), message+uint32(t.Lanes)
					}
					b := block()
					newLayers(a.OfDegree(s.Degree), t).node(b, edges)
					work = append(work, vec.Share{Block: b, PerNode: 1})
				}
				copyAll(layer[size:])
			}
		}
	}
	return &vec.Routine{
		Name: "layers" + a.Name, Elem: t.Elem, Body: body, Work: work,
		Doc: append([]string{fmt.Sprintf("is one iteration of a matrix, in %d vectors of checks.", len(work))}, a.Doc...),
	}
}
