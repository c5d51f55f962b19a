package engine

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// worker hands each frame to the first of the ways that can decode it.
type worker[T kernels.Value] struct {
	whole  *whole[T]
	passes *passes[T]
	// beyond collects the frames that are out of the first arithmetic's range.
	beyond backlog[T]
}

func (p *plan[T]) NewWorker() Worker {
	w := &worker[T]{}
	w.init(p)
	return w
}

func (w *worker[T]) init(p *plan[T]) {
	w.passes = p.newPasses(p.first, &w.beyond)
	if p.fallback != nil {
		w.beyond = backlog[T]{make([]int, 0, backlogFrames), p.newPasses(p.fallback, nil)}
	}
	if p.first.whole != nil {
		w.whole = p.newWhole(w.passes, &w.beyond)
	}
}

func (w *worker[T]) Decode(job *Job, sink Sink) {
	q := queue{job: job}
	if w.whole != nil && w.whole.takes(job) {
		w.whole.decode(&q, sink)
	} else {
		w.passes.decode(&q, sink)
	}
	if len(w.beyond.frames) > 0 {
		w.beyond.flush(job, sink)
	}
}

// backlogFrames is enough to keep the lanes of a batch busy.
const backlogFrames = 512

// backlog collects frames, so that they too are decoded as a batch.
type backlog[T kernels.Value] struct {
	frames []int
	to     *passes[T]
}

// decline deals with a frame that could not be loaded. The receiver may be nil
// if a NaN is the only reason that there can be.
func (b *backlog[T]) decline(status layout.Status, job *Job, frame int, sink Sink) {
	if status&layout.HasNaN != 0 {
		sink.Rejected(frame)
		return
	}
	if b.frames = append(b.frames, frame); len(b.frames) == cap(b.frames) {
		b.flush(job, sink)
	}
}

func (b *backlog[T]) flush(job *Job, sink Sink) {
	q := listed(job, b.frames)
	b.frames = b.frames[:0]
	b.to.decode(&q, sink)
}
