package engine

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// A pass reads, unaligned, what the pass before it has just written, and must
// wait until those stores reach the cache. Short codes therefore decode a batch
// in two workspaces, which take turns pass by pass.
const (
	maxSlots = 2
	// slotsBytes keeps both within the smallest first-level caches.
	slotsBytes = 28 << 10
)

// slot is a workspace that holds one frame.
type slot[T kernels.Value] struct {
	workspace[T]
	progress
	// checks is the length that the workspace is bound to. masks marks the bits of
	// the syndrome words that stand for those checks.
	checks int
	masks  []uint64
}

type worker[T kernels.Value] struct {
	slots []*slot[T]
	// rounds[set] is one iteration of the slots in a bit set, taking turns.
	rounds [][]*call[T]
	lanes  *lanes[T]
}

func (p *typedPlan[T]) NewWorker() Worker {
	w := &worker[T]{}
	slots := min(max(slotsBytes/(p.single.Size*p.ops.Shape.ElemBytes), 1), maxSlots)
	if p.batch != nil {
		w.lanes, slots = p.newLanes(), 1
	}
	for range slots {
		s := &slot[T]{workspace: p.newWorkspace(p.single), checks: -1, masks: make([]uint64, len(p.single.Words))}
		s.presetKnown(s.work[s.layout.Input:])
		w.slots = append(w.slots, s)
	}
	passes := []layout.Pass{layout.Checks, layout.Collect, layout.Variables, layout.Spread}
	if p.EarlyStop {
		passes = append(passes, layout.Syndromes)
	}
	for set := range uint64(1) << slots {
		var round []*call[T]
		for _, pass := range passes {
			for i := range each(set) {
				for j := range w.slots[i].passes[pass] {
					round = append(round, &w.slots[i].passes[pass][j])
				}
			}
		}
		w.rounds = append(w.rounds, round)
	}
	return w
}

func (w *worker[T]) Decode(job *Job, sink Sink) {
	q := queue{job: job}
	if w.lanes != nil && w.lanes.pays(job.Frames) {
		w.lanes.decode(&q, sink)
		return
	}
	var busy uint64
	for i, s := range w.slots {
		if !s.start(&q, sink) {
			break
		}
		busy |= 1 << i
	}
	limit, early, accept := job.Iterations, w.slots[0].EarlyStop, w.slots[0].Accept
	for busy != 0 {
		for _, c := range w.rounds[busy] {
			c.run(&c.Call)
		}
		for rest := busy; rest != 0; rest &= rest - 1 {
			s := w.slots[bits.TrailingZeros64(rest)]
			s.iterations++
			if (s.iterations == limit || early && (accept || s.satisfied())) && s.finish(job, sink) && !s.start(&q, sink) {
				busy &^= rest & -rest
			}
		}
	}
}

func (s *slot[T]) satisfied() bool {
	var failed uint64
	masks := s.masks[:len(s.syndrome)]
	for i, word := range s.syndrome {
		failed |= word & masks[i]
	}
	return failed == 0
}

// start loads the next frame that has no NaN, and reports whether there was one.
func (s *slot[T]) start(q *queue, sink Sink) bool {
	l := s.layout
	for {
		frame, ok := q.pop()
		if !ok {
			return false
		}
		if s.load(s.work[l.Input:], q.job, frame) {
			s.progress = progress{frame: frame, limit: q.job.Iterations, unknown: -1}
			break
		}
		s.checks = -1 // the frame may have overwritten the padding of a shorter one
		sink.Rejected(frame)
	}
	resized := s.checks != q.job.Checks
	if resized {
		s.checks = q.job.Checks
		s.bind(s.checks)
		for i, word := range l.Words {
			s.masks[i] = word.Mask(s.checks)
		}
	}
	clear(s.work[l.Messages:l.MessagesEnd])
	if resized || l.Input != l.Channel {
		s.run(layout.Scatter)
		s.run(layout.Pad)
	}
	copy(s.work[l.Posterior:][:l.Span], s.work[l.Channel:])
	s.run(layout.Spread)
	return true
}

// finish delivers the frame if it is done.
func (s *slot[T]) finish(job *Job, sink Sink) bool {
	if !s.EarlyStop {
		s.run(layout.Syndromes)
	}
	satisfied := s.satisfied()
	if !s.worthDeciding(&s.progress, satisfied) {
		return false
	}
	s.run(layout.Gather)
	posterior := s.work[s.layout.Output:]
	o, done := s.judge(&s.progress, satisfied, posterior, s.work[s.layout.Input:], 0, job, sink)
	if !done {
		return false
	}
	if !satisfied {
		for i, word := range s.syndrome {
			o.Unsatisfied += bits.OnesCount64(word & s.masks[i])
		}
	}
	s.deliver(posterior, job, sink, s.frame, o)
	return true
}
