package engine

import (
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// call is a step of a layout, bound to a routine and a workspace.
type call[T kernels.Value] struct {
	run func(*kernels.Call[T])
	kernels.Call[T]
	bind func(params, table []uint32, checks int)
	// word is the first that a call of the syndrome pass writes.
	word int
}

// workspace is the memory of a layout, with its passes ready to run.
type workspace[T kernels.Value] struct {
	port[T]
	layout *layout.Layout
	work   []T
	passes [layout.Columns + 1][]call[T]
	// logarithms replaces ratios by logarithms in the posteriors. It is nil for the
	// other arithmetics.
	logarithms []call[T]
	// sweep is the call of the routines that rewrite a run of vectors.
	sweep kernels.Call[T]
	// syndrome is the syndrome pass's output.
	syndrome []uint64
	// fixed is set if the check pass is one kernels.Fixed routine.
	fixed bool
	// fetched is how many of a job's floats the layers have been asked to prefetch.
	// records is how many of theirs can, and ones is a vector of all ones.
	fetched, records int
	ones             []T
}

// newWorkspace leaves the port to its caller, and has some extra elements for it.
func (p *plan[T]) newWorkspace(k *kernel[T], l *layout.Layout, extra int) workspace[T] {
	c := p.Config
	w := workspace[T]{layout: l, work: alloc[T](c, l.Size+extra), syndrome: alloc[uint64](c, len(l.Words))}
	w.sweep = kernels.Call[T]{Work: w.work, Table: alloc[uint32](c, 3), Params: alloc[uint32](c, layout.TableRecords+1)}
	w.ones = slices.Repeat([]T{k.ops.AllOnes}, k.ops.Shape.Lanes)
	w.attach(c, k)
	return w
}

// attach makes the calls of the layout's steps.
func (w *workspace[T]) attach(c *Config, k *kernel[T]) {
	l := w.layout
	for pass, steps := range l.Steps {
		w.passes[pass] = w.passes[pass][:0]
		for _, s := range steps {
			args := w.newCall(c, s.Params)
			if args.Table, args.Words = s.Table, w.syndrome[s.Word:]; s.Values != nil {
				args.Params = s.Values
			}
			if s.Private || c.Alloc != nil {
				args.Table = clone(c, s.Table)
			}
			if s.Op == layout.Route {
				args.Words = l.Patterns
			}
			if run := k.routine(s.Op, s.Degree).Run; run != nil {
				w.passes[pass] = append(w.passes[pass], call[T]{run, args, s.Bind, s.Word})
			}
			if layout.Pass(pass) == l.ColumnPass() && k.ops.Arithmetic == kernels.Float32Ratio && c.blocks == nil {
				w.logarithms = append(w.logarithms, call[T]{run: k.table.Logarithm[0].Run, Call: args})
			}
		}
	}
	if fixed := k.fixedFor(l); fixed != nil {
		w.passes[layout.Checks] = w.passes[layout.Checks][:1]
		w.passes[layout.Checks][0].run, w.fixed = fixed, true
	}
	w.bind(c.rows)
}

// newCall returns the arguments of a routine that may reach the workspace by both
// of its cursors.
func (w *workspace[T]) newCall(c *Config, params int) kernels.Call[T] {
	call := kernels.Call[T]{Work: w.work, Params: alloc[uint32](c, params)}
	call.Floats, _ = any(w.work).([]float32)
	call.Bytes, _ = any(w.work).([]int8)
	return call
}

// presetCertain writes the layout's certain zeros, which no frame overwrites.
func (w *workspace[T]) presetCertain() {
	for _, at := range w.layout.Certain {
		w.work[at] = w.ops.Known
	}
}

// bind sets every pass up for frames with the given number of checks.
func (w *workspace[T]) bind(checks int) {
	for _, calls := range w.passes {
		for i := range calls {
			if c := &calls[i]; c.bind != nil {
				c.bind(c.Params, c.Table, checks)
			}
		}
	}
}

func runAll[T kernels.Value](calls []call[T]) {
	for i := range calls {
		calls[i].run(&calls[i].Call)
	}
}

func (w *workspace[T]) run(p layout.Pass) { runAll(w.passes[p]) }

// endOf returns where the words of a call of the syndrome pass end.
func (w *workspace[T]) endOf(call int) int {
	if calls := w.passes[layout.Syndromes]; call+1 < len(calls) {
		return calls[call+1].word
	}
	return len(w.syndrome)
}

// maxSweep bounds the elements of one call, which cannot be preempted.
const maxSweep = 1 << 18

// rewrite runs one of frameops' routines on the elements from first up to end.
// A routine that copies takes them from an offset on.
func (w *workspace[T]) rewrite(routine func(*kernels.Call[T]), first, end, from int) {
	for c := &w.sweep; first < end; first, from = first+maxSweep, from+maxSweep {
		c.Table[0], c.Table[1], c.Table[2] = uint32(first), uint32(w.layout.Spare), uint32(from)
		c.Params[layout.TableRecords] = uint32(min(end-first, maxSweep))
		routine(c)
	}
}

func (w *workspace[T]) erase(first, end int) {
	if w.ops.Erase == nil {
		clear(w.work[first:end])
	} else {
		w.rewrite(w.ops.Erase, first, end, 0)
	}
}

// progress is the state of a frame between iterations.
type progress struct {
	frame, iterations, limit int
	// unknown is the offset of a posterior that was an unresolved erasure when
	// last seen, or -1. While it stays erased the frame cannot have converged.
	unknown int
}

// worthDeciding reports whether a frame, with or without a zero syndrome, may
// be finished.
func (w *workspace[T]) worthDeciding(p *progress, satisfied bool) bool {
	return p.iterations == p.limit || w.EarlyStop && (w.Accept || satisfied && (p.unknown < 0 || w.work[p.unknown] != w.ops.Erased))
}

// verdict is what becomes of a frame after an iteration.
type verdict uint8

const (
	goesOn verdict = iota
	ends
	// trapped frames start again in the arithmetic with more range.
	trapped
)

// conclude makes the hard decisions of a frame, and judges it. lane is where it lies in
// the workspace's vectors. unsatisfied is exact in its last iteration, and 0 or 1 before.
func (w *workspace[T]) conclude(p *progress, unsatisfied int, at place, lane int, job *Job, sink Sink) (o Outcome, v verdict) {
	satisfied := unsatisfied == 0
	status := w.decide(at, satisfied, p.iterations == p.limit && !satisfied && unsatisfied <= scale.RatioTrapChecks && w.mayTrap(job), job)
	settled := status&layout.Settled != 0
	if p.unknown = -1; satisfied && !settled {
		p.unknown = w.layout.Posterior + w.layout.Place(w.firstResolvable()) + lane
	}
	o = Outcome{Iterations: p.iterations, Unsatisfied: unsatisfied, Accepted: w.Accept && sink.Accept(w.bits, w.erased)}
	o.Converged = status&layout.Converged != 0 && o.Accepted == w.Accept
	switch {
	case status&layout.TooStrong != 0 && !o.Accepted:
		return o, trapped
	case o.Accepted || settled || p.iterations == p.limit:
		return o, ends
	}
	return o, goesOn
}
