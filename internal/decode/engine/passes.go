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

// passes decodes frames in one arithmetic, with a call for each step of a layout.
type passes[T kernels.Value] struct {
	slots []*slot[T]
	// rounds[set] is one iteration of the slots in a bit set, taking turns. Under
	// early stop a flooding one ends with the first call of their syndrome passes.
	rounds [][]*call[T]
	lanes  *lanes[T]
}

// slot is a workspace that holds one frame.
type slot[T kernels.Value] struct {
	workspace[T]
	progress
	beyond *backlog[T]
	// bound is the number of checks that the passes are bound to. masks marks the
	// bits of the syndrome words that stand for those.
	bound int
	masks []uint64
	// firstWords is how many of them the first call of the syndrome pass writes.
	firstWords int
	// stale is set if another frame may have overwritten the padding of this length.
	stale bool
	// The layout's order has certain bits to put back from pinFrom up to pinEnd. Those that
	// every frame has lie from knownFrom up to knownEnd.
	pinFrom, pinEnd, knownFrom, knownEnd int
}

func (p *plan[T]) newPasses(k *kernel[T], beyond *backlog[T]) *passes[T] {
	w := &passes[T]{}
	if p.batch != nil {
		w.lanes = p.newLanes(k, beyond)
	}
	if p.single == nil {
		return w
	}
	slots := min(max(slotsBytes/(p.single.Size*k.ops.Shape.ElemBytes), 1), maxSlots)
	if p.batch != nil || p.single.Keep != 0 || p.blocks != nil {
		slots = 1
	}
	for range slots {
		s := &slot[T]{workspace: p.newWorkspace(k, p.single, 0), beyond: beyond, bound: -1, masks: make([]uint64, len(p.single.Words))}
		if s.port = newPort(p.Config, &k.ops, s.work); k.ops.Erased != 0 {
			s.erase(0, len(s.work))
		}
		s.presetKnown(s.place())
		s.presetCertain()
		s.knownEnd = p.single.Span
		w.slots = append(w.slots, s)
	}
	w.rounds = make([][]*call[T], 1<<slots)
	w.planRounds()
	return w
}

func (w *passes[T]) planRounds() {
	for _, s := range w.slots {
		s.firstWords = s.endOf(0)
	}
	first := w.slots[0]
	for set := range uint64(len(w.rounds)) {
		round := w.rounds[set][:0]
		take := func(pass layout.Pass, most int) {
			for i := range each(set) {
				for j := range min(len(w.slots[i].passes[pass]), most) {
					round = append(round, &w.slots[i].passes[pass][j])
				}
			}
		}
		for _, pass := range first.Schedule.Iteration {
			take(pass, len(first.passes[pass]))
		}
		if first.EarlyStop && !first.layered() {
			take(layout.Syndromes, 1)
		}
		w.rounds[set] = round
	}
}

func (w *passes[T]) decode(q *queue, sink Sink) {
	if w.slots == nil || w.lanes != nil && q.expected() >= w.lanes.from {
		w.lanes.decode(q, sink)
		return
	}
	var busy uint64
	for i, s := range w.slots {
		if !s.start(q, sink) {
			break
		}
		busy |= 1 << i
	}
	limit, early, accept, layered := q.job.Iterations, w.slots[0].EarlyStop, w.slots[0].Accept, w.slots[0].layered()
	for w.slots[0].fetched = 0; busy != 0; {
		if layered {
			w.slots[0].fetch(q.job, q.frame, 1)
		}
		for _, c := range w.rounds[busy] {
			c.run(&c.Call)
		}
		for rest := busy; rest != 0; rest &= rest - 1 {
			s := w.slots[bits.TrailingZeros64(rest)]
			if s.iterations++; layered {
				s.endLayers()
			}
			if s.iterations < limit && !early {
				continue
			}
			if calls := s.passes[layout.Syndromes]; (layered || !early) && len(calls) > 0 {
				runAll(calls[:1])
			}
			begun := s.passed(0, s.firstWords)
			satisfied := begun && (s.firstWords == len(s.masks) || s.restPassed())
			if (satisfied || accept && (begun || !s.screen) || s.iterations == limit) && s.finish(satisfied, q.job, sink) && !s.start(q, sink) {
				busy &^= rest & -rest
			}
		}
	}
	for _, s := range w.slots {
		s.release()
	}
}

// endLayers follows an iteration of the layered schedule.
func (s *slot[T]) endLayers() {
	if s.iterations == 1 {
		s.keepAll()
	}
	if s.pinEnd != 0 {
		s.pin(s.pinFrom, s.pinEnd)
	}
}

func (s *slot[T]) place() place { return place{s.layout.Input, s.layout.Output} }

// passed reports whether some words of the syndrome show no failed check.
func (s *slot[T]) passed(first, end int) bool {
	var failed uint64
	masks := s.masks[first:end]
	for i, word := range s.syndrome[first:end] {
		failed |= word & masks[i]
	}
	return failed == 0
}

// restPassed goes on from the second call of the syndrome pass until a check fails.
func (s *slot[T]) restPassed() bool {
	calls := s.passes[layout.Syndromes]
	for i := 1; i < len(calls); i++ {
		if calls[i].run(&calls[i].Call); !s.passed(calls[i].word, s.endOf(i)) {
			return false
		}
	}
	return true
}

func (s *slot[T]) unsatisfied() (checks int) {
	runAll(s.passes[layout.Syndromes][1:])
	for i, word := range s.syndrome {
		checks += bits.OnesCount64(word & s.masks[i])
	}
	return checks
}

// start loads the next frame that it can, and reports whether there was one.
func (s *slot[T]) start(q *queue, sink Sink) bool {
	l := s.layout
	for {
		frame, ok := q.pop()
		if !ok {
			return false
		}
		status := s.load(s.place(), q.job, frame)
		if status&layout.Declined == 0 {
			s.progress, s.pinFrom, s.pinEnd = progress{frame: frame, limit: q.job.Iterations, unknown: -1}, 0, 0
			if status&layout.HasCertain != 0 {
				s.pinEnd = l.Span
			} else if s.needsPin(status) {
				s.pinFrom, s.pinEnd = s.knownFrom, s.knownEnd
			}
			break
		}
		s.stale = true
		s.beyond.decline(status, q.job, frame, sink)
	}
	if s.bound != q.job.Checks {
		s.stale = true
		s.bound = q.job.Checks
		s.bind(s.bound)
		for i, word := range l.Words {
			s.masks[i] = word.Mask(s.bound)
		}
	}
	if !s.layered() {
		s.erase(l.Messages, l.MessagesEnd)
	} else if clear(s.keep()); s.stale {
		s.prepareLayers(s.bound)
		fill(s.work[l.Input:][q.job.Columns:s.columns], s.ops.Erased)
	}
	if s.stale || l.Input != l.Channel {
		s.stale = false
		s.run(layout.Scatter)
		s.run(layout.Pad)
	}
	copy(s.work[l.Posterior:][:l.Span], s.work[l.Channel:])
	for _, pass := range s.Schedule.Start {
		s.run(pass)
	}
	return true
}

// finish delivers the frame if it is done.
func (s *slot[T]) finish(satisfied bool, job *Job, sink Sink) bool {
	if !s.worthDeciding(&s.progress, satisfied) {
		return false
	}
	s.run(layout.Gather)
	unsatisfied, last := int(bit(!satisfied)), s.iterations == s.limit
	if !satisfied && last {
		unsatisfied = s.unsatisfied()
	}
	o, v := s.conclude(&s.progress, unsatisfied, s.place(), 0, job, sink)
	if v == trapped {
		s.beyond.decline(layout.TooStrong, job, s.frame, sink)
	}
	if v != ends {
		return v == trapped
	}
	if !satisfied && !last {
		o.Unsatisfied = s.unsatisfied()
	}
	if job.Posterior != nil {
		if s.logarithms != nil {
			s.run(layout.Collect) // Spread may have reused what it filled
			runAll(s.logarithms)
			s.run(layout.Gather)
		}
		s.putPosteriors(s.ops.Nats, s.place(), job, s.frame)
	}
	sink.Finished(s.frame, o, s.bits)
	return true
}
