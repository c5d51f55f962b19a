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
	state  []progress
	beyond *backlog[T]
	// side holds each lane's frame in H's order.
	side []T
}

func (p *plan[T]) newLanes(k *kernel[T], beyond *backlog[T]) *lanes[T] {
	l := &lanes[T]{workspace: p.newWorkspace(k, p.batch), state: make([]progress, k.ops.Shape.Lanes), beyond: beyond}
	l.side = alloc[T](p.Config, len(l.state)*2*((p.H.Cols()+63)/64*64))
	if l.port = newPort(p.Config, &k.ops, l.side); k.ops.Erased != 0 {
		fill(l.side, k.ops.Erased)
	}
	for lane := range l.state {
		l.presetKnown(l.place(lane))
	}
	return l
}

func (l *lanes[T]) place(lane int) place {
	room := 64 * len(l.bits)
	return place{2 * lane * room, (2*lane + 1) * room}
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
		for _, pass := range l.Schedule.Iteration {
			l.run(pass)
		}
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
			status := l.load(l.place(lane), q.job, frame)
			if status == 0 {
				l.state[lane] = progress{frame: frame, limit: q.job.Iterations, unknown: -1}
				filled |= 1 << lane
				break
			}
			l.beyond.decline(status, q.job, frame, sink)
		}
	}
	if filled == 0 {
		return 0
	}
	n, width, at := l.H.Cols(), len(l.state), l.layout
	for first := 0; first < n; first += transposeColumns {
		for lane := range each(filled) {
			scatter(l.work[at.Channel+first*width+lane:], l.side[l.place(lane).channel:][first:min(first+transposeColumns, n)], width)
		}
	}
	keep := l.work[at.Spare:][:width]
	fill(keep, l.ops.AllOnes)
	for lane := range each(filled) {
		keep[lane] = 0
	}
	l.rewrite(l.ops.CopyLanes, at.Posterior, at.Posterior+at.Span, at.Channel)
	l.rewrite(l.ops.EraseLanes, at.Messages, at.MessagesEnd, 0)
	return filled
}

func scatter[T kernels.Value](dst, src []T, stride int) {
	at := 0
	for ; len(src) >= 4; src, at = src[4:], at+4*stride {
		dst[at+3*stride], dst[at+2*stride], dst[at+stride], dst[at] = src[3], src[2], src[1], src[0]
	}
	for i, x := range src {
		dst[at+i*stride] = x
	}
}

func gather[T kernels.Value](dst, src []T, stride int) {
	at := 0
	for ; len(dst) >= 4; dst, at = dst[4:], at+4*stride {
		dst[3], dst[2], dst[1], dst[0] = src[at+3*stride], src[at+2*stride], src[at+stride], src[at]
	}
	for i := range dst {
		dst[i] = src[at+i*stride]
	}
}

// gatherPosteriors puts those of some lanes in H's order.
func (l *lanes[T]) gatherPosteriors(set uint64) {
	n, width := l.H.Cols(), len(l.state)
	for first := 0; first < n && set != 0; first += transposeColumns {
		for lane := range each(set) {
			gather(l.side[l.place(lane).posterior:][first:min(first+transposeColumns, n)], l.work[l.layout.Posterior+first*width+lane:], width)
		}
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
	l.gatherPosteriors(done)
	for lane := range each(done) {
		p := &l.state[lane]
		o, stop := l.conclude(p, failed>>lane&1 == 0, l.place(lane), lane, job, sink)
		if !stop {
			done &^= 1 << lane
			continue
		}
		if failed>>lane&1 != 0 {
			for _, word := range l.syndrome {
				o.Unsatisfied += int(word >> lane & 1)
			}
		}
		sink.Finished(p.frame, o, l.bits)
	}
	if job.Posterior != nil {
		l.deliverPosteriors(done, job)
	}
	return done
}

func (l *lanes[T]) deliverPosteriors(set uint64, job *Job) {
	if l.logarithms != nil {
		// The exact pass costs as much for one lane as for all, so avoid it.
		for lane := range each(set) {
			if l.putPosteriors(l.ops.Logarithms, l.place(lane), job, l.state[lane].frame); l.convert.Words[0] == 0 {
				set &^= 1 << lane
			}
		}
		if set == 0 {
			return
		}
		runAll(l.logarithms)
		l.gatherPosteriors(set)
		l.run(layout.Variables) // the other lanes need their ratios back
	}
	for lane := range each(set) {
		l.putPosteriors(l.ops.Nats, l.place(lane), job, l.state[lane].frame)
	}
}
