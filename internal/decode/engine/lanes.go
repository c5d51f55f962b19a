package engine

import (
	"iter"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// lanes decodes one frame in each lane, and refills a lane as soon as its frame
// stops. Sets of lanes are bit masks.
type lanes[T kernels.Value] struct {
	workspace[T]
	state []progress
	// channel and posterior hold each lane's frame in H's order.
	channel, posterior [][]T
	keep               []int8
}

func (p *typedPlan[T]) newLanes() *lanes[T] {
	n := p.ops.Shape.Lanes
	l := &lanes[T]{workspace: p.newWorkspace(p.batch), state: make([]progress, n), keep: alloc[int8](&p.Config, n*p.ops.Shape.ElemBytes)}
	for lane := range n {
		l.channel = append(l.channel, alloc[T](&p.Config, 64*len(l.bits)))
		l.posterior = append(l.posterior, alloc[T](&p.Config, 64*len(l.bits)))
		l.presetKnown(l.channel[lane])
	}
	return l
}

// pays reports whether a batch is long enough. Its last frames run with most
// lanes idle, so a short one is faster frame by frame.
func (l *lanes[T]) pays(frames int) bool { return frames >= len(l.state) }

func each(set uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := set; rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

func (l *lanes[T]) decode(q *queue, sink Sink) {
	for busy := l.refill(1<<len(l.state)-1, q, sink); busy != 0; {
		l.run(layout.Checks)
		l.run(layout.Variables)
		tested := l.EarlyStop
		for lane := range each(busy) {
			l.state[lane].iterations++
			tested = tested || l.state[lane].iterations == q.job.Iterations
		}
		if tested {
			done := l.finish(busy, q.job, sink)
			busy = busy&^done | l.refill(done, q, sink)
		}
	}
}

// transposeColumns is how many columns of the workspace are visited for every
// lane in turn, so that their cache lines are fetched once.
const transposeColumns = 128

// refill starts new frames in some idle lanes, and returns those that got one.
func (l *lanes[T]) refill(idle uint64, q *queue, sink Sink) (filled uint64) {
	for lane := range each(idle) {
		for frame, ok := q.pop(); ok; frame, ok = q.pop() {
			if l.load(l.channel[lane], q.job, frame) {
				l.state[lane] = progress{frame: frame, limit: q.job.Iterations, unknown: -1}
				filled |= 1 << lane
				break
			}
			sink.Rejected(frame)
		}
	}
	if filled == 0 {
		return 0
	}
	n, width := l.H.Cols(), len(l.state)
	channel := l.work[l.layout.Channel:][:l.layout.Span]
	for first := 0; first < n; first += transposeColumns {
		for lane := range each(filled) {
			scatter(channel[first*width+lane:], l.channel[lane][first:min(first+transposeColumns, n)], width)
		}
	}
	for i := range l.keep {
		l.keep[i] = int8(filled>>(i/l.ops.Shape.ElemBytes)&1) - 1
	}
	l.ops.Restart(l.work[l.layout.Posterior:][:l.layout.Span], channel, l.keep)
	if messages := l.work[l.layout.Messages:l.layout.MessagesEnd]; len(messages) > 0 {
		l.ops.Restart(messages, nil, l.keep)
	}
	return filled
}

func scatter[T kernels.Value](dst, src []T, stride int) {
	for i, x := range src {
		dst[i*stride] = x
	}
}

func gather[T kernels.Value](dst, src []T, stride int) {
	for i := range dst {
		dst[i] = src[i*stride]
	}
}

// finish delivers the frames that are done, and returns their lanes.
func (l *lanes[T]) finish(busy uint64, job *Job, sink Sink) (done uint64) {
	l.run(layout.Syndromes)
	var failed uint64
	for _, word := range l.syndrome {
		failed |= word
	}
	for lane := range each(busy) {
		if l.worthDeciding(&l.state[lane], failed>>lane&1 == 0) {
			done |= 1 << lane
		}
	}
	n, width := l.H.Cols(), len(l.state)
	for first := 0; first < n && done != 0; first += transposeColumns {
		for lane := range each(done) {
			gather(l.posterior[lane][first:min(first+transposeColumns, n)], l.work[l.layout.Posterior+first*width+lane:], width)
		}
	}
	for lane := range each(done) {
		p := &l.state[lane]
		o, stop := l.judge(p, failed>>lane&1 == 0, l.posterior[lane], l.channel[lane], lane, job, sink)
		if !stop {
			done &^= 1 << lane
			continue
		}
		if failed>>lane&1 != 0 {
			for _, word := range l.syndrome {
				o.Unsatisfied += int(word >> lane & 1)
			}
		}
		l.deliver(l.posterior[lane], job, sink, p.frame, o)
	}
	return done
}
