package engine

import (
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// This file moves frames into and out of lanes one value at a time, through the port.
// That serves every back end and every frame.

// transposeColumns is how many columns of the workspace are visited for every
// lane in turn, so that their cache lines are fetched once.
const transposeColumns = 128

// loadEach puts the channel values of new frames in some idle lanes. It returns those
// that got one.
func (l *lanes[T]) loadEach(idle uint64, q *queue, sink Sink) (filled uint64) {
	for lane := range each(idle) {
		for frame, ok := q.pop(); ok; frame, ok = q.pop() {
			status := l.load(l.place(lane), q.job, frame)
			if status&layout.Declined != 0 {
				l.beyond.decline(status, q.job, frame, sink)
				continue
			}
			if l.frames[lane], filled = frame, filled|1<<lane; l.needsPin(status) {
				l.pinned |= 1 << lane
			}
			break
		}
	}
	n, width := q.job.Checks+l.H.Cols()-l.H.Rows(), len(l.frames)
	for first := 0; first < n && filled != 0; first += transposeColumns {
		for lane := range each(filled) {
			scatter(l.work[l.layout.Channel+first*width+lane:], l.side[l.place(lane).channel:][first:min(first+transposeColumns, n)], width)
		}
	}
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
func (l *lanes[T]) gatherPosteriors(set uint64, n int) {
	width := len(l.frames)
	for first := 0; first < n && set != 0; first += transposeColumns {
		for lane := range each(set) {
			gather(l.side[l.place(lane).posterior:][first:min(first+transposeColumns, n)], l.work[l.layout.Posterior+first*width+lane:], width)
		}
	}
}

// finishEach is finish for some lanes that may be done. Only those in erased need
// their channel values.
func (l *lanes[T]) finishEach(set, erased, failed uint64, job *Job, sink Sink) (done uint64) {
	now := func(lane int) progress {
		return progress{frame: l.frames[lane], iterations: l.clock - l.started[lane], limit: job.Iterations, unknown: l.unknown[lane]}
	}
	for lane := range each(set) {
		if p := now(lane); !l.worthDeciding(&p, failed>>lane&1 == 0) {
			set &^= 1 << lane
		}
	}
	// The channel values matter only to erasures, and the shuttle keeps none in H's order.
	for rest := set & erased; rest != 0 && l.shuttle != nil; rest &= rest - 1 {
		lane := bits.TrailingZeros64(rest)
		l.presetKnown(l.place(lane))
		l.load(l.place(lane), job, l.frames[lane])
	}
	l.gatherPosteriors(set, job.Columns)
	var again uint64
	for lane := range each(set) {
		p, at, satisfied := now(lane), l.place(lane), failed>>lane&1 == 0
		if erased>>lane&1 == 0 {
			at.channel = l.heard()
		}
		unsatisfied, last := int(bit(!satisfied)), p.iterations == p.limit
		if !satisfied && last {
			unsatisfied = l.unsatisfied(lane)
		}
		o, v := l.conclude(&p, unsatisfied, at, lane, job, sink)
		if v == trapped {
			again |= 1 << lane
			l.beyond.decline(layout.TooStrong, job, p.frame, sink)
		}
		if l.unknown[lane] = p.unknown; v != ends {
			continue
		}
		if done |= 1 << lane; !satisfied && !last {
			o.Unsatisfied = l.unsatisfied(lane)
		}
		sink.Finished(p.frame, o, l.bits)
	}
	if job.Posterior != nil {
		l.deliverPosteriors(done, job)
	}
	return done | again
}

func (l *lanes[T]) deliverPosteriors(set uint64, job *Job) {
	if l.logarithms != nil {
		// The exact pass costs as much for one lane as for all, so avoid it.
		for lane := range each(set) {
			if l.putPosteriors(l.ops.Logarithms, l.place(lane), job, l.frames[lane]); l.convert.Words[0] == 0 {
				set &^= 1 << lane
			}
		}
		if set == 0 {
			return
		}
		runAll(l.logarithms)
		l.gatherPosteriors(set, job.Columns)
		l.run(layout.Variables) // the other lanes need their ratios back
	}
	for lane := range each(set) {
		l.putPosteriors(l.ops.Nats, l.place(lane), job, l.frames[lane])
	}
}
