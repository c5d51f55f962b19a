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
var Layered = Schedule{Schedule: layout.Layered, Arithmetics: arith.Layered(), Unrolled: unrolledLayers, Loops: loopLayers}

func unrolledLayers(a arith.Arithmetic, t vec.Target, rowWeights, _ []int) Set {
	var s Set
	for _, d := range rowWeights {
		w := newLayers(a.OfDegree(d), t)
		s.Check = append(s.Check, w.unrolled(d))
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

func (w layers) message(j int) vec.Addr { return vec.Work.Ahead(j * w.target.Lanes) }

// step moves on by n edges.
func (w layers) step(n int) vec.Advance { return vec.Advance{Table: 2 * n, Cursor: n * w.target.Lanes} }

func (w layers) inputs(b *vec.Block, n int) []vec.Value {
	v := make([]vec.Value, n)
	for j := range v {
		b.Note(fmt.Sprintf("edge %d: input", j))
		v[j] = w.format.Input(b, b.Load(slot(2*j)), b.Load(w.message(j)), b.Get(w.keep))
	}
	return v
}

func (w layers) outputs(b *vec.Block, inputs, messages []vec.Value) {
	b.Note("posteriors")
	for j, v := range inputs {
		posterior, stored := w.format.Output(b, v, messages[j], b.Get(w.factor))
		b.Store(slot(2*j+1), posterior)
		b.Store(w.message(j), stored)
	}
}

// routine runs some statements on each record of each layer.
func (w layers) routine(name, doc string, record ...vec.Stmt) *vec.Routine {
	start, margin, left := w.target.Block(), w.target.Block(), vec.Scalar("layers")
	start.Set(w.keep, start.Load(vec.Work.Ahead(0)))
	if w.target.Elem == vec.Float {
		start.Set(w.factor, start.Load(vec.Work.Ahead(w.target.Lanes)))
	}
	margin.Store(slot(1), margin.Load(slot(0)))
	return &vec.Routine{
		Name: name + w.Name, Elem: w.target.Elem, Doc: append([]string{doc}, w.Doc...), Hot: []vec.Expr{left},
		Body: []vec.Stmt{
			vec.Seek{At: vec.Param(layout.LayerKeep)}, start,
			vec.Seek{At: vec.Param(layout.LayerMessages)}, left.Gets(vec.Param(layout.LayerCount)),
			vec.Loop{Note: "one layer", Body: append(append([]vec.Stmt{left.IfZero(vec.Break{})}, records(record...)...),
				vec.Repeat{Count: vec.Param(layout.LayerCopies), Body: []vec.Stmt{margin, vec.Advance{Table: 2}}, Note: "one copy"},
				left.Gets(left.Minus(vec.N(1))),
			)},
		},
	}
}

func (w layers) unrolled(d int) *vec.Routine {
	b := w.target.Block()
	v := w.inputs(b, d)
	w.outputs(b, v, w.Rule.Node(b, v))
	record, fetched := []vec.Stmt{b, w.step(d)}, vec.Scalar("fetched")
	fetches := w.target.Whole && w.target.Elem == vec.Byte
	if fetches {
		record = append(record, vec.Prefetch{Ahead: fetched, Count: layout.MaxLayerFetch}, fetched.Gets(fetched.Plus(vec.Param(layout.LayerFetch))))
	}
	r := w.routine(fmt.Sprint("layer", d), fmt.Sprintf("updates layers of degree %d.", d), record...)
	if fetches {
		r.Body, r.Hot = append([]vec.Stmt{vec.Seek{Array: vec.Floats, At: vec.N(0)}}, r.Body...), []vec.Expr{fetched}
	}
	r.MinDegree, r.MaxDegree, r.Work = d, d, []vec.Share{{Block: b, PerNode: 1}}
	return r
}

// loop is loopCheck for layers. On the way up an edge's input takes the place of its
// message. The scratch has the other cursor.
func (w layers) loop(rule ruleRange) *vec.Routine {
	t, scratch, at := w.target, vec.Bytes, vec.Scalar("scratch")
	if t.Elem == vec.Float {
		scratch = vec.Floats
	}
	start, turn := t.Block(), t.Block()
	state := carry(start, rule.Start(start))
	state.set(turn, rule.Turn(turn, state.get(turn)))
	var work []vec.Share
	steps := func(n int) (upwards, downwards []vec.Stmt) {
		up, down := t.Block(), t.Block()
		v := w.inputs(up, n)
		next, saved := rule.Up(up, state.get(up), v)
		var places, inputs []vec.Addr
		for i, x := range saved {
			places = append(places, scratch.Ahead(i*t.Lanes))
			up.Store(places[i], x)
		}
		for j, x := range v {
			inputs = append(inputs, w.message(j))
			up.Store(inputs[j], x)
		}
		state.set(up, next)
		next, messages := rule.Down(down, state.get(down), loadAll(down, places))
		w.outputs(down, loadAll(down, inputs), messages)
		state.set(down, next)
		if n > 1 {
			work = []vec.Share{{Block: up, PerEdge: 1 / float64(n)}, {Block: down, PerEdge: 1 / float64(n)}}
		}
		seek, size := vec.Seek{Array: scratch, At: at}, vec.N(len(saved)*t.Lanes)
		return []vec.Stmt{seek, up, w.step(n), at.Gets(at.Plus(size))}, []vec.Stmt{at.Gets(at.Minus(size)), w.step(-n), seek, down}
	}
	up4, down4 := steps(4)
	up1, down1 := steps(1)
	r := w.routine("layer"+rule.name, "updates layers whose degree is a parameter.",
		start, at.Gets(vec.Param(layout.TableScratch)),
		vec.Repeat{Count: fours, Body: up4, Note: "four edges up"},
		vec.Repeat{Count: leftOver, Body: up1, Note: "one edge up"},
		turn,
		vec.Repeat{Count: leftOver, Body: down1, Note: "one edge down"},
		vec.Repeat{Count: fours, Body: down4, Note: "four edges down"},
		vec.Repeat{Count: degree, Body: []vec.Stmt{w.step(1)}, Note: "one edge on"},
	)
	r.MinDegree, r.MaxDegree, r.Work = max(rule.min, w.MaxLight+1), rule.max, work
	return r
}
