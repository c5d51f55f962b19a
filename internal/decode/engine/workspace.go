package engine

import (
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// call is a step of a layout, bound to a routine and a workspace.
type call[T kernels.Value] struct {
	run func(*kernels.Call[T])
	kernels.Call[T]
	bind func(params, table []uint32, checks int)
}

// workspace is the memory of a layout, with its passes ready to run.
type workspace[T kernels.Value] struct {
	*typedPlan[T]
	layout *layout.Layout
	work   []T
	passes [layout.Gather + 1][]call[T]
	// syndrome is the syndrome pass's output.
	syndrome []uint64
	// bits and erased are the output of frameops' Decide.
	bits, erased []uint64
}

func (p *typedPlan[T]) newWorkspace(l *layout.Layout) workspace[T] {
	c, words := &p.Config, (p.H.Cols()+63)/64
	w := workspace[T]{
		typedPlan: p, layout: l, work: alloc[T](c, l.Size),
		syndrome: alloc[uint64](c, len(l.Words)), bits: alloc[uint64](c, words), erased: alloc[uint64](c, words),
	}
	for pass, steps := range l.Steps {
		for _, s := range steps {
			args := kernels.Call[T]{Work: w.work, Table: s.Table, Params: alloc[uint32](c, s.Params), Words: w.syndrome[s.Word:]}
			if s.Private || c.Alloc != nil {
				args.Table = clone(c, s.Table)
			}
			if s.Op == layout.Route {
				args.Words = l.Patterns
			}
			w.passes[pass] = append(w.passes[pass], call[T]{p.routine(s.Op, s.Degree).Run, args, s.Bind})
		}
	}
	w.bind(p.H.Rows())
	return w
}

// bind sets every pass up for frames with the given number of checks.
func (w *workspace[T]) bind(checks int) {
	for _, calls := range w.passes {
		for i := range calls {
			calls[i].bind(calls[i].Params, calls[i].Table, checks)
		}
	}
}

func (w *workspace[T]) run(p layout.Pass) {
	calls := w.passes[p]
	for i := range calls {
		calls[i].run(&calls[i].Call)
	}
}

// presetKnown writes the known bits into a buffer of channel LLRs in H's order.
func (w *workspace[T]) presetKnown(channel []T) {
	for _, c := range w.Known {
		channel[c] = w.ops.Certain
	}
}

// load converts a frame into a buffer of channel LLRs in H's order, and reports
// whether it was free of NaNs.
func (w *workspace[T]) load(channel []T, job *Job, frame int) bool {
	at, end := frame*job.Sent, (frame+1)*job.Sent
	for _, r := range w.Sent {
		next := min(at+r.Len, end)
		if job.Int8 != nil {
			w.ops.LoadInt8(channel[r.Start:], job.Int8[at:next])
		} else if w.ops.Load(channel[r.Start:], job.Float[at:next]) {
			return false
		}
		at = next
	}
	if columns := job.Checks + w.H.Cols() - w.H.Rows(); job.Columns < columns {
		clear(channel[job.Columns:columns])
	}
	return true
}

// judge makes the hard decisions of a frame from posteriors in H's order, and
// reports whether it is done. lane is where it lies in the workspace's vectors.
func (w *workspace[T]) judge(p *progress, satisfied bool, posterior, channel []T, lane int, job *Job, sink Sink) (o Outcome, done bool) {
	words := (job.Columns + 63) / 64
	w.ops.Decide(w.bits[:words], w.erased[:words], posterior[:64*words], channel[:64*words])
	w.erased[words-1] &= math.MaxUint64 >> (-job.Columns & 63)
	// Further iterations may resolve an erasure, unless it is in no check.
	erasures := false
	p.unknown = -1
	for i, word := range w.erased[:words] {
		for ; word != 0 && p.unknown < 0; word &= word - 1 {
			erasures = true
			if c := 64*i + bits.TrailingZeros64(word); int(w.FirstCheck[c]) < job.Checks {
				p.unknown = w.layout.Posterior + w.layout.Place(c) + lane
			}
		}
	}
	o = Outcome{Iterations: p.iterations, Accepted: w.Accept && sink.Accept(w.bits, w.erased)}
	o.Converged = satisfied && !erasures && o.Accepted == w.Accept
	return o, o.Accepted || satisfied && p.unknown < 0 || p.iterations == p.limit
}

// deliver hands over a frame that judge has seen.
func (w *workspace[T]) deliver(posterior []T, job *Job, sink Sink, frame int, o Outcome) {
	if job.Posterior != nil {
		out, nats := job.Posterior[frame*job.Columns:][:job.Columns], w.ops.Nats
		for i, x := range posterior[:len(out)] {
			out[i] = float32(x) * nats
		}
	}
	sink.Finished(frame, o, w.bits)
}

// progress is the state of a frame between iterations.
type progress struct {
	frame, iterations, limit int
	// unknown is the offset of a posterior that was an unresolved erasure when
	// last seen, or -1. While it is zero the frame cannot have converged.
	unknown int
}

// worthDeciding reports whether a frame, with or without a zero syndrome, may
// be finished.
func (w *workspace[T]) worthDeciding(p *progress, satisfied bool) bool {
	return p.iterations == p.limit || w.EarlyStop && (w.Accept || satisfied && (p.unknown < 0 || w.work[p.unknown] != 0))
}
