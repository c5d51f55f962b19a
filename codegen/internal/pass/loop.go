package pass

import (
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// The routines in this file loop over a node's edges, so one of them serves
// every degree that has no unrolled routine.

const anyDegree = math.MaxInt32

var (
	degree   = vec.Count{Param: layout.TableDegree}
	fours    = vec.Count{Param: layout.TableDegree, Shift: 2}
	leftOver = vec.Count{Param: layout.TableDegree, Mask: 3}
)

// carried is a state that lives from one edge to the next.
type carried []vec.Var

// carry declares variables, numbered from id, that start out as s.
func carry(b *vec.Block, id int, s arith.State) carried {
	var c carried
	for i, v := range s {
		c = append(c, vec.Var{ID: id + i, Kind: b.Instrs[v].Kind})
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

// LoopChecks returns check passes that cover every degree from 2 up.
func LoopChecks(a arith.Arithmetic, t vec.Target) []*vec.Routine {
	if a.Heavy == nil {
		return []*vec.Routine{loopCheck("checkAny", a, a.Rule, t, 2, anyDegree)}
	}
	return []*vec.Routine{
		loopCheck("checkAny", a, a.Rule, t, 2, a.MaxDegree),
		loopCheck("checkHeavy", a, a.Heavy, t, a.MaxDegree+1, anyDegree),
	}
}

// loopCheck walks up the edges, saving each input and the prefix before it,
// and back down with the suffix.
func loopCheck(name string, a arith.Arithmetic, rule arith.Rule, t vec.Target, minDegree, maxDegree int) *vec.Routine {
	elem := a.Format.Elem()
	start, turn := &vec.Block{Elem: elem}, &vec.Block{Elem: elem}
	w := walk{Format: a.Format, Rule: rule, lanes: t.Lanes, parity: vec.Var{Kind: vec.Sign}}
	start.Set(w.parity, start.Const(0))
	w.fold = carry(start, 1, rule.Identity(start))
	w.fold.set(turn, rule.Identity(turn))

	step := func(n int) vec.Advance { return vec.Advance{Table: 2 * n, Cursor: n * layout.ScratchPerEdge * t.Lanes} }
	up, down := w.up(4), w.down(4)
	return &vec.Routine{
		Name: name + a.Name, Elem: elem, MinDegree: minDegree, MaxDegree: maxDegree,
		Doc: append([]string{"updates checks whose degree is a parameter."}, a.Doc...),
		Body: append([]vec.Stmt{vec.Seek{Param: layout.TableScratch}}, records(
			start,
			vec.Repeat{Count: fours, Body: []vec.Stmt{up, step(4)}, Note: "four edges up"},
			vec.Repeat{Count: leftOver, Body: []vec.Stmt{w.up(1), step(1)}, Note: "one edge up"},
			turn,
			vec.Repeat{Count: leftOver, Body: []vec.Stmt{step(-1), w.down(1)}, Note: "one edge down"},
			vec.Repeat{Count: fours, Body: []vec.Stmt{step(-4), down}, Note: "four edges down"},
			vec.Advance{Table: 2, Times: &degree},
		)...),
		Work: []vec.Share{{Block: up, PerEdge: 0.25}, {Block: down, PerEdge: 0.25}},
	}
}

// walk writes the steps of loopCheck. An edge's scratch holds its extrinsic LLR,
// the one value that Enter made of it, and the prefix before it.
type walk struct {
	arith.Format
	arith.Rule
	lanes  int
	parity vec.Var
	fold   carried
}

func (w walk) scratch(j int) []vec.Addr {
	addrs := make([]vec.Addr, 2+len(w.fold))
	for i := range addrs {
		addrs[i] = vec.Addr{Slot: vec.NoSlot, Cursor: true, Disp: (j*layout.ScratchPerEdge + i) * w.lanes}
	}
	return addrs
}

func (w walk) up(n int) *vec.Block {
	b := &vec.Block{Elem: w.Elem()}
	before, signs := w.fold.get(b), []vec.Value{b.Get(w.parity)}
	for j, e := range tableEdges(0, n) {
		b.Note(e.name + ": input and prefix")
		v := w.Extrinsic(b, b.Load(e.posterior), b.Load(e.message))
		in := w.Enter(b, v, true) // any edge may be an outer one
		for i, x := range append([]vec.Value{v, in[0]}, before...) {
			b.Store(w.scratch(j)[i], x)
		}
		before, signs = w.Combine(b, before, in), append(signs, v)
	}
	w.fold.set(b, before)
	b.Set(w.parity, b.Parity(signs...))
	return b
}

func (w walk) down(n int) *vec.Block {
	b := &vec.Block{Elem: w.Elem()}
	after, parity := w.fold.get(b), b.Get(w.parity)
	for j, e := range slices.Backward(tableEdges(0, n)) {
		b.Note(e.name + ": message and suffix")
		saved := loadAll(b, w.scratch(j))
		magnitude := w.Leave(b, w.Combine(b, saved[2:], after))
		b.Store(e.message, b.Do(vec.WithSign, magnitude, b.Do(vec.Xor, parity, saved[0])))
		after = w.Combine(b, after, saved[1:2])
	}
	w.fold.set(b, after)
	return b
}

// byFours loops over a node's edges four at a time, and then singly. Each edge
// has the given number of table entries, and step adds n edges to a block.
func byFours(elem vec.Kind, entries int, step func(b *vec.Block, n int)) ([]vec.Stmt, vec.Share) {
	four, one := &vec.Block{Elem: elem}, &vec.Block{Elem: elem}
	step(four, 4)
	step(one, 1)
	return []vec.Stmt{
		vec.Repeat{Count: fours, Body: []vec.Stmt{four, vec.Advance{Table: 4 * entries}}, Note: "four edges"},
		vec.Repeat{Count: leftOver, Body: []vec.Stmt{one, vec.Advance{Table: entries}}, Note: "one edge"},
	}, vec.Share{Block: four, PerEdge: 0.25}
}

// LoopVariable returns the variable pass for any degree.
func LoopVariable(f arith.Format) *vec.Routine {
	start, end := &vec.Block{Elem: f.Elem()}, &vec.Block{Elem: f.Elem()}
	sum := carry(start, 0, arith.State{f.Begin(start, start.Load(slot(0)))})
	edges, share := byFours(f.Elem(), 1, func(b *vec.Block, n int) {
		sum.set(b, arith.State{f.Accumulate(b, sum.get(b)[0], loadAll(b, slots(2, n)))})
	})
	end.Store(slot(1), f.End(end, end.Load(slot(0)), sum.get(end)[0]))
	body := append(append([]vec.Stmt{start}, edges...),
		vec.Advance{Table: -1, Times: &degree}, end, vec.Advance{Table: 1, Times: &degree}, vec.Advance{Table: 2})
	return &vec.Routine{
		Name: "variableAny" + f.Name(), Elem: f.Elem(), MaxDegree: anyDegree,
		Doc:  []string{"sums the messages of columns whose weight is a parameter."},
		Body: records(body...),
		Work: []vec.Share{{Block: start, PerNode: 1}, share, {Block: end, PerNode: 1}},
	}
}

// LoopSyndrome returns the syndrome pass for any degree.
func LoopSyndrome(f arith.Format) *vec.Routine {
	start, end := &vec.Block{Elem: f.Elem()}, &vec.Block{Elem: f.Elem()}
	parity := vec.Var{Kind: vec.Sign}
	start.Set(parity, start.Const(0))
	edges, share := byFours(f.Elem(), 2, func(b *vec.Block, n int) {
		signs := []vec.Value{b.Get(parity)}
		for _, e := range tableEdges(0, n) {
			signs = append(signs, b.Load(e.posterior))
		}
		b.Set(parity, b.Parity(signs...))
	})
	end.StoreSigns(end.Get(parity))
	return &vec.Routine{
		Name: "syndromeAny" + f.Name(), Elem: f.Elem(), MaxDegree: anyDegree,
		Doc:  []string{"tests checks whose degree is a parameter."},
		Body: records(append(append([]vec.Stmt{start}, edges...), end)...),
		Work: []vec.Share{share, {Block: end, PerNode: 1}},
	}
}
