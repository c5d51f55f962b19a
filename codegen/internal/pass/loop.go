package pass

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// The routines in this file loop over a node's edges, so one of them serves
// every degree that has no unrolled routine.

const anyDegree = math.MaxInt32

var (
	degree   = vec.Param(layout.TableDegree)
	fours    = degree.Right(2)
	leftOver = degree.And(vec.N(3))
)

// carried is a state that lives from one edge to the next.
type carried []vec.Var

// carry declares variables that start out as s.
func carry(b *vec.Block, s arith.State) carried {
	var c carried
	for i, v := range s {
		c = append(c, vec.Var{ID: i, Kind: b.Kind(v)})
	}
	c.set(b, s)
	return c
}

func (c carried) get(b *vec.Block) arith.State {
	var s arith.State
	for _, v := range c {
		s = append(s, b.Get(v))
	}
	return s
}

func (c carried) set(b *vec.Block, s arith.State) {
	for i, v := range c {
		b.Set(v, s[i])
	}
}

// ruleRange is a rule with the degrees that it serves, and its part of a routine's name.
type ruleRange struct {
	arith.Rule
	name     string
	min, max int
}

// loopRules returns rules that cover every degree from 2 up.
func loopRules(a arith.Arithmetic) []ruleRange {
	if a.Heavy == nil {
		return []ruleRange{{a.Rule, "Any", 2, anyDegree}}
	}
	return []ruleRange{{a.Rule, "Any", 2, a.MaxDegree}, {a.Heavy, "Heavy", a.MaxDegree + 1, anyDegree}}
}

func loopChecks(a arith.Arithmetic, t vec.Target) (all []*vec.Routine) {
	for _, r := range loopRules(a) {
		all = append(all, loopCheck(a, r, t))
	}
	return all
}

// loopCheck walks up the edges with a prefix, and back down with a suffix.
func loopCheck(a arith.Arithmetic, rule ruleRange, t vec.Target) *vec.Routine {
	start, turn := t.Block(), t.Block()
	w := walk{format: a.Format, rule: rule, target: t, state: carry(start, rule.Start(start))}
	w.state.set(turn, rule.Turn(turn, w.state.get(turn)))

	step := func(n int) vec.Advance { return vec.Advance{Table: 2 * n, Cursor: n * layout.ScratchPerEdge * t.Lanes} }
	up4, down4 := w.blocks(4)
	up1, down1 := w.blocks(1)
	return &vec.Routine{
		Name: "check" + rule.name + a.Name, Elem: t.Elem, MinDegree: rule.min, MaxDegree: rule.max,
		Doc: append([]string{"updates checks whose degree is a parameter."}, a.Doc...),
		Body: append([]vec.Stmt{vec.Seek{At: vec.Param(layout.TableScratch)}}, records(
			start,
			vec.Repeat{Count: fours, Body: []vec.Stmt{up4, step(4)}, Note: "four edges up"},
			vec.Repeat{Count: leftOver, Body: []vec.Stmt{up1, step(1)}, Note: "one edge up"},
			turn,
			vec.Repeat{Count: leftOver, Body: []vec.Stmt{step(-1), down1}, Note: "one edge down"},
			vec.Repeat{Count: fours, Body: []vec.Stmt{step(-4), down4}, Note: "four edges down"},
			vec.Advance{Table: 2, Times: &degree},
		)...),
		Work: []vec.Share{{Block: up4, PerEdge: 0.25}, {Block: down4, PerEdge: 0.25}},
	}
}

// walk writes the steps of loopCheck.
type walk struct {
	format arith.Format
	rule   arith.Rule
	target vec.Target
	state  carried
}

// blocks returns the steps up and down over n edges, which meet in the scratch.
func (w walk) blocks(n int) (up, down *vec.Block) {
	up, down = w.target.Block(), w.target.Block()
	edges := tableEdges(0, n)
	v := inputs(up, w.format, edges)
	up.Note("the prefix")
	next, saved := w.rule.Up(up, w.state.get(up), v)
	var scratch []vec.Addr
	for i, x := range saved {
		scratch = append(scratch, vec.Work.Ahead(i*w.target.Lanes))
		up.Store(scratch[i], x)
	}
	w.state.set(up, next)

	down.Note("the suffix, and the messages")
	next, messages := w.rule.Down(down, w.state.get(down), loadAll(down, scratch))
	storeMessages(down, edges, messages)
	w.state.set(down, next)
	return up, down
}

// byFours loops over a node's edges four at a time, and then singly. Each edge
// has the given number of table entries, and step adds n edges to a block.
func byFours(t vec.Target, entries int, step func(b *vec.Block, n int)) ([]vec.Stmt, vec.Share) {
	four, one := t.Block(), t.Block()
	step(four, 4)
	step(one, 1)
	return []vec.Stmt{
		vec.Repeat{Count: fours, Body: []vec.Stmt{four, vec.Advance{Table: 4 * entries}}, Note: "four edges"},
		vec.Repeat{Count: leftOver, Body: []vec.Stmt{one, vec.Advance{Table: entries}}, Note: "one edge"},
	}, vec.Share{Block: four, PerEdge: 0.25}
}

// loopVariable returns the variable pass for any degree.
func loopVariable(s arith.Summation, t vec.Target) *vec.Routine {
	start, end := t.Block(), t.Block()
	sum := carry(start, s.Begin(start, start.Load(slot(0))))
	edges, share := byFours(t, 1, func(b *vec.Block, n int) {
		sum.set(b, s.Accumulate(b, sum.get(b), loadAll(b, slots(2, n))))
	})
	end.Store(slot(1), s.End(end, s.Channel(end, end.Load(slot(0))), sum.get(end)))
	body := append(append([]vec.Stmt{start}, edges...),
		vec.Advance{Table: -1, Times: &degree}, end, vec.Advance{Table: 1, Times: &degree}, vec.Advance{Table: 2})
	return &vec.Routine{
		Name: "variableAny" + s.Name(), Elem: t.Elem, MaxDegree: anyDegree,
		Doc:  []string{"sums the messages of columns whose weight is a parameter."},
		Body: records(body...),
		Work: []vec.Share{{Block: start, PerNode: 1}, share, {Block: end, PerNode: 1}},
	}
}

// loopSyndrome returns the syndrome pass for any degree.
func loopSyndrome(f arith.Format, t vec.Target) *vec.Routine {
	start, end := t.Block(), t.Block()
	parity := carry(start, arith.State{start.Pattern(vec.Sign, 0)})
	edges, share := byFours(t, 2, func(b *vec.Block, n int) {
		parity.set(b, arith.State{b.Parity(append(parity.get(b), decisions(b, f, tableEdges(0, n))...)...)})
	})
	end.StoreSigns(parity.get(end)[0])
	return &vec.Routine{
		Name: "syndromeAny" + f.Name(), Elem: t.Elem, MaxDegree: anyDegree,
		Doc:  []string{"tests checks whose degree is a parameter."},
		Body: records(append(append([]vec.Stmt{start}, edges...), end)...),
		Work: []vec.Share{share, {Block: end, PerNode: 1}},
	}
}
