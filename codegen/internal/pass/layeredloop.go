package pass

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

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
		edges := w.edges(n)
		v := w.inputs(up, edges)
		next, saved := rule.Up(up, state.get(up), v)
		var places, inputs []vec.Addr
		for i, x := range saved {
			places = append(places, scratch.Ahead(i*t.Lanes))
			up.Store(places[i], x)
		}
		for j, x := range v {
			inputs = append(inputs, edges[j].message)
			up.Store(inputs[j], x)
		}
		state.set(up, next)
		next, messages := rule.Down(down, state.get(down), loadAll(down, places))
		w.outputs(down, edges, loadAll(down, inputs), messages)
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
