package pass

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// Layered updates the checks layer by layer, and the columns of each at once:
//
//	v[j] = posterior[column j] without message[j]
//	message[j] = rule(all v but v[j])
//	posterior[column j] = v[j] with message[j]
var Layered = Schedule{Schedule: layout.Layered, Arithmetics: arith.Layered(), Unrolled: unrolledLayers, Loops: loopLayers, Band: bandLayers, Fixed: fixedLayers}

func unrolledLayers(a arith.Arithmetic, t vec.Target, rowWeights, _ []int) Set {
	var s Set
	for _, d := range rowWeights {
		w := newLayers(a.OfDegree(d), t)
		s.Check = append(s.Check, w.unrolled(fmt.Sprint(d), w.edges(d)))
		s.Syndrome = append(s.Syndrome, tableSyndrome(w.format.Plain(), t, d))
	}
	return s
}

func loopLayers(a arith.Arithmetic, t vec.Target) Set {
	w := newLayers(a, t)
	s := Set{Variable: []*vec.Routine{tableVariable(w.format.Plain(), t, 0)}, Syndrome: []*vec.Routine{loopSyndrome(w.format.Plain(), t)}}
	for _, r := range loopRules(a) {
		s.Check = append(s.Check, w.loop(r))
	}
	return s
}

// Merge returns the routine of layout.Merge.
func Merge(f arith.Running, t vec.Target) *vec.Routine {
	b := t.Block()
	b.Store(slot(0), f.Merge(b, b.Load(slot(1)), b.Load(slot(2)), b.Load(slot(3))))
	return &vec.Routine{
		Name: "merge" + f.Name(), Elem: t.Elem, Body: records(b, vec.Advance{Table: 4}),
		Doc: []string{"adds to a posterior what another check of its layer has changed."},
	}
}

// layers writes the routines of one arithmetic. The cursor is on the messages.
type layers struct {
	arith.Arithmetic
	format arith.Running
	target vec.Target
	// keep and factor hold the vectors at layout.LayerKeep.
	keep, factor vec.Var
}

func newLayers(a arith.Arithmetic, t vec.Target) layers {
	const first = 8 // beyond what a loop carries
	return layers{a, a.Format.(arith.Running), t, vec.Var{ID: first, Kind: t.Elem, Mask: t.Elem == vec.Byte}, vec.Var{ID: first + 1, Kind: t.Elem}}
}

// step moves on by n edges.
func (w layers) step(n int) vec.Advance { return vec.Advance{Table: 2 * n, Cursor: n * w.target.Lanes} }

// layerEdge locates the operands of one edge.
type layerEdge struct{ from, to, message vec.Addr }

// edges returns the first n of a record.
func (w layers) edges(n int) []layerEdge {
	edges := make([]layerEdge, n)
	for j := range edges {
		edges[j] = layerEdge{slot(2 * j), slot(2*j + 1), vec.Work.Ahead(j * w.target.Lanes)}
	}
	return edges
}

func (w layers) inputs(b *vec.Block, edges []layerEdge) []vec.Value {
	v := make([]vec.Value, len(edges))
	for j, e := range edges {
		b.Note(fmt.Sprintf("edge %d: input", j))
		v[j] = w.format.Input(b, b.Load(e.from), b.Load(e.message), b.Get(w.keep))
	}
	return v
}

func (w layers) outputs(b *vec.Block, edges []layerEdge, inputs, messages []vec.Value) {
	b.Note("posteriors")
	for j, v := range inputs {
		posterior, stored := w.format.Output(b, v, messages[j], b.Get(w.factor))
		b.Store(edges[j].to, posterior)
		b.Store(edges[j].message, stored)
	}
}

// node updates one vector of checks.
func (w layers) node(b *vec.Block, edges []layerEdge) {
	v := w.inputs(b, edges)
	w.outputs(b, edges, v, w.Rule.Node(b, v))
}

// start reads the vectors at an offset into their variables.
func (w layers) start(keep vec.Expr) []vec.Stmt {
	b := w.target.Block()
	b.Set(w.keep, b.Load(vec.Work.Ahead(0)))
	if w.target.Elem == vec.Float {
		b.Set(w.factor, b.Load(vec.Work.Ahead(w.target.Lanes)))
	}
	return []vec.Stmt{vec.Seek{At: keep}, b}
}

// routine runs some statements on each record of each layer.
func (w layers) routine(name, doc string, record ...vec.Stmt) *vec.Routine {
	margin, left := w.target.Block(), vec.Scalar("layers")
	margin.Store(slot(1), margin.Load(slot(0)))
	return &vec.Routine{
		Name: name + w.Name, Elem: w.target.Elem, Doc: append([]string{doc}, w.Doc...), Hot: []vec.Expr{left},
		Body: append(w.start(vec.Param(layout.LayerKeep)),
			vec.Seek{At: vec.Param(layout.LayerMessages)}, left.Gets(vec.Param(layout.LayerCount)),
			vec.Loop{Note: "one layer", Body: append(append([]vec.Stmt{left.IfZero(vec.Break{})}, records(record...)...),
				vec.Repeat{Count: vec.Param(layout.LayerCopies), Body: []vec.Stmt{margin, vec.Advance{Table: 2}}, Note: "one copy"},
				left.Gets(left.Minus(vec.N(1))),
			)},
		),
	}
}

func (w layers) unrolled(name string, edges []layerEdge) *vec.Routine {
	b, d := w.target.Block(), len(edges)
	w.node(b, edges)
	record, fetched := []vec.Stmt{b, w.step(d)}, vec.Scalar("fetched")
	fetches := w.target.Prefetches && w.target.Elem == vec.Byte
	if fetches {
		record = append(record, vec.Prefetch{Ahead: fetched, Count: layout.MaxLayerFetch}, fetched.Gets(fetched.Plus(vec.Param(layout.LayerFetch))))
	}
	r := w.routine("layer"+name, fmt.Sprintf("updates layers of degree %d.", d), record...)
	if fetches {
		r.Body, r.Hot = append([]vec.Stmt{vec.Seek{Array: vec.Floats, At: vec.N(0)}}, r.Body...), []vec.Expr{fetched}
	}
	r.MinDegree, r.MaxDegree, r.Work = d, d, []vec.Share{{Block: b, PerNode: 1}}
	return r
}
