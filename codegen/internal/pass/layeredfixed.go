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
	edges, tested := w.edges(d), make([]edge, d)
	for j, tap := range h.Taps {
		column := vec.Addr{Disp: tap * t.Lanes}
		edges[j].from, edges[j].to, tested[j].posterior = column, column, column
	}
	return Set{
		Check:    []*vec.Routine{w.unrolled("Of"+ident, edges)},
		Syndrome: []*vec.Routine{recordSyndrome("Of"+ident, w.format.Plain(), t, tested)},
	}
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
