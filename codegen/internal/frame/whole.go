package frame

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

// Whole describes a routine that decodes a batch of frames from start to end:
//
//	for each of two slots in turn, until both are empty:
//	    if its last iteration may have ended its frame: decide, and if so output
//	    if it is empty: convert the next frame
//	    iterate
//
// An iteration of a short code is one chain of dependent steps, and its last
// branch cannot be predicted. The other slot's work hides both.
type Whole struct {
	Schedule pass.Schedule
	Band     tanner.Band
	// Columns is the length of a frame.
	Columns int
}

// The words of a slot, from the index in the scalar slot on.
const (
	// slotIterations is one more than its frame has had, or 0 if it has none.
	slotIterations = iota
	slotUnsatisfied
	slotFrame
	// slotUnfit is set if the frame is not in the arithmetic's Mild format.
	slotUnfit
	slotWords
)

var (
	slot, unsatisfied = vec.Scalar("slot"), vec.Scalar("unsatisfied")
	// next is the frame to take next, and spent the iterations of those that ended.
	next, spent = vec.Scalar("next"), vec.Scalar("spent")
	iterations  = ofSlot(slotIterations)
	nextSlot    = slot.Gets(slot.Xor(vec.N(slotWords)))
	// more is 1 if there is a frame to take: both differences are negative.
	more = next.Minus(vec.Param(layout.WholeFrames)).And(spent.Minus(vec.Param(layout.WholeBudget))).Right(63)
)

func ofSlot(word int) vec.Expr { return vec.Words.At(slot.Plus(vec.N(layout.WholeScratch + word))) }

func flag(bit int) vec.Expr { return vec.Param(layout.WholeFlags).And(vec.N(bit)) }

func eachSlot(body ...vec.Stmt) vec.Stmt {
	return vec.Loop{Body: append(body, nextSlot, slot.IfZero(vec.Break{})), Note: "one slot"}
}

func emptySlot(first vec.Expr) []vec.Stmt {
	word := func(i int) vec.Expr { return vec.Words.At(first.Plus(vec.N(layout.WholeScratch + i))) }
	return []vec.Stmt{word(slotIterations).Gets(vec.N(0)), word(slotUnsatisfied).Gets(vec.N(1))}
}

// Suits reports whether a back end can have the routine, and gains by it.
func (w Whole) Suits(a arith.Arithmetic, t vec.Target) bool {
	// Beyond this many vectors of edges the routine outgrows the instruction caches.
	// In a lift most operands are chosen from two, which is cheap only with VBMI.
	most := 224
	if w.Band.Z > 1 && !t.WideLookup {
		most = map[vec.Kind]int{vec.Float: 112, vec.Byte: 56}[t.Elem]
	}
	return t.Whole && !a.Fallback && w.Columns >= t.Lanes && w.edgeVectors(t) <= most
}

func (w Whole) edgeVectors(t vec.Target) int {
	return (w.Columns - w.messageBits() + t.Lanes - 1) / t.Lanes * len(w.Band.Taps)
}

// maxMild is the most vectors of edges for which the few per cent that a Mild
// format gains are worth a routine of twice the size.
const maxMild = 56

func (w Whole) messageBits() int { return w.Band.Z * w.Band.Taps[len(w.Band.Taps)-1] }

// wholeWriter writes the routine of one arithmetic.
type wholeWriter struct {
	Whole
	arith.Arithmetic
	target vec.Target
	// mild is nil unless the routine uses that format. Both keep a frame alike.
	iteration, mild pass.Iteration
}

// Routine returns the routine, and the size of the workspace that it needs.
func (w Whole) Routine(a arith.Arithmetic, t vec.Target, ident string) (r *vec.Routine, size int) {
	g := wholeWriter{Whole: w, Arithmetic: a, target: t, iteration: w.Schedule.Whole(a, t, w.Band, w.Columns)}
	if a.Mild != nil && w.edgeVectors(t) <= maxMild {
		a.Format = a.Mild
		g.mild = w.Schedule.Whole(a, t, w.Band, w.Columns)
	}
	steps, work := g.steps()
	mayStop := vec.Scalar("mayStop")
	seek := vec.Seek{At: slot.Times(vec.N(g.iteration.Size() / slotWords))}
	// A difference is negative at a zero syndrome under early stop, or at the limit.
	due := ofSlot(slotUnsatisfied).Minus(mayStop).Or(vec.Param(layout.WholeLimit).Minus(iterations)).Right(63)
	first := layout.WholeScratch + slotIterations
	leave := vec.Words.At(vec.N(first)).Or(vec.Words.At(vec.N(first + slotWords))).IfZero(more.IfZero(vec.Break{}))

	// With a single step, converting a frame is a turn of its own.
	round := []vec.Stmt{seek, due.IfSet(g.finish()...), iterations.IfSet(steps[0]...).Otherwise(more.IfSet(g.start()...).Otherwise(leave)), nextSlot}
	if len(steps) > 1 {
		round = []vec.Stmt{eachSlot(seek, due.IfSet(g.finish()...), iterations.IfZero(more.IfSet(g.start()...)), iterations.IfSet(steps[0]...)), leave}
		for _, step := range steps[1:] {
			round = append(round, eachSlot(seek, iterations.IfSet(step...)))
		}
	}
	return &vec.Routine{
		Name: "whole" + ident + a.Name, Elem: t.Elem, Work: work, Hot: []vec.Expr{slot, unsatisfied},
		Doc: append([]string{fmt.Sprintf("decodes frames of %d columns of the band with taps %v.", w.Columns, w.Band.Taps)}, a.Doc...),
		Body: concat(emptySlot(vec.N(0)), emptySlot(vec.N(slotWords)), []vec.Stmt{
			mayStop.Gets(flag(layout.WholeEarlyStop)),
			vec.Loop{Body: round, Note: "a step forward"},
			vec.Words.At(vec.N(layout.WholeTaken)).Gets(next),
		}),
	}, 2 * g.iteration.Size()
}

// steps returns the parts of an iteration of the slot's frame.
func (g wholeWriter) steps() ([][]vec.Stmt, []vec.Share) {
	steps, work := g.iteration.Steps(unsatisfied)
	if g.mild != nil {
		var mild [][]vec.Stmt
		mild, work = g.mild.Steps(unsatisfied)
		for i := range steps {
			steps[i] = []vec.Stmt{ofSlot(slotUnfit).IfZero(mild[i]...).Otherwise(steps[i]...)}
		}
	}
	last := len(steps) - 1
	steps[last] = concat([]vec.Stmt{unsatisfied.Gets(vec.N(0))}, steps[last],
		[]vec.Stmt{ofSlot(slotUnsatisfied).Gets(unsatisfied), iterations.Gets(iterations.Plus(vec.N(1)))})
	return steps, work
}
