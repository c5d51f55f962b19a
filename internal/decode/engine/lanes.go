package engine

import (
	"iter"
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// lanes decodes one frame in each lane, and refills a lane as soon as its frame
// stops. Sets of lanes are bit masks.
type lanes[T kernels.Value] struct {
	workspace[T]
	// from is the least number of frames for which it pays. The last frames of a batch
	// run with most lanes idle.
	from   int
	beyond *backlog[T]
	// Each lane has its frame, the clock at its start, and its progress.unknown.
	frames, started, unknown []int
	// outcomes has those of the frames that have just ended.
	outcomes []Outcome
	// clock counts iterations. No frame reaches its limit before due.
	clock, due int
	// pinned is the lanes with certain bits to put back.
	pinned uint64
	// bound is the size of frame that the passes are bound to, and words how many the
	// syndrome pass then writes.
	bound, words int
	// side is the port's memory, with room for each lane's frame in H's order.
	side []T
	// shuttle is nil on a back end that cannot move frames by whole vectors.
	shuttle *shuttle[T]
}

func (p *plan[T]) newLanes(k *kernel[T], beyond *backlog[T]) *lanes[T] {
	l := &lanes[T]{from: p.batchFrom, beyond: beyond, bound: -1}
	width := k.ops.Shape.Lanes
	l.frames, l.started, l.unknown, l.outcomes = make([]int, width), make([]int, width), make([]int, width), make([]Outcome, width)
	var room shuttleRoom
	if k.ops.Refill != nil {
		room = newShuttleRoom(p.batch.Size, p.H.Cols(), k.ops.Shape)
	}
	l.workspace = p.newWorkspace(k, p.batch, room.size)
	l.side = alloc[T](p.Config, (2*len(l.frames)+1)*((p.H.Cols()+63)/64*64))
	if l.port = newPort(p.Config, &k.ops, l.side); k.ops.Erased != 0 {
		fill(l.side, k.ops.Erased)
	}
	if l.presetCertain(); k.ops.Refill != nil {
		l.shuttle = newShuttle(&l.workspace, room, beyond)
		fill(l.side[l.heard():], k.ops.Known)
		return l
	}
	for lane := range l.frames {
		l.presetKnown(l.place(lane))
	}
	return l
}

func (l *lanes[T]) place(lane int) place {
	room := 64 * len(l.bits)
	return place{2 * lane * room, (2*lane + 1) * room}
}

// heard locates channel values of which none is erased.
func (l *lanes[T]) heard() int { return l.place(len(l.frames)).channel }

func each(set uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := set; rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

func (l *lanes[T]) decode(q *queue, sink Sink) {
	job := q.job
	if l.bound != job.Columns {
		l.resize(job)
	}
	l.clock, l.due, l.fetched = 0, job.Iterations, 0
	for busy := l.refill(1<<len(l.frames)-1, q, sink); busy != 0; {
		l.fetch(job, q.frame, 3*layout.PartBytes)
		for _, pass := range l.Schedule.Iteration {
			l.run(pass)
		}
		if l.pinned &= busy; l.pinned != 0 {
			l.pin(0, l.layout.Span)
		}
		l.clock++
		var done uint64
		if last := l.atLimit(busy, job.Iterations); l.EarlyStop || last != 0 {
			done = l.finish(busy, last, job, sink)
		}
		busy = busy&^done | l.refill(done, q, sink)
	}
	l.release()
}

// resize sets everything up for frames of a job's length.
func (l *lanes[T]) resize(job *Job) {
	l.bound, l.words = job.Columns, len(l.syndrome)
	if l.bind(job.Checks); l.H.Band != nil {
		l.words = job.Checks
	}
	if l.layered() {
		l.prepareLayers(job.Checks)
	}
	if l.shuttle != nil {
		l.shuttle.resize(job)
	}
}

// atLimit returns the lanes whose frames have had all their iterations.
func (l *lanes[T]) atLimit(busy uint64, limit int) (last uint64) {
	if l.clock < l.due {
		return 0
	}
	oldest := l.clock
	for lane := range each(busy) {
		if started := l.started[lane]; l.clock-started == limit {
			last |= 1 << lane
		} else {
			oldest = min(oldest, started)
		}
	}
	l.due = oldest + min(limit, math.MaxInt-oldest)
	return last
}

// refill starts new frames in some idle lanes, and returns those that got one.
func (l *lanes[T]) refill(idle uint64, q *queue, sink Sink) (filled uint64) {
	if l.pinned &^= idle; idle != 0 && l.shuttle != nil {
		filled, l.pinned = l.shuttle.refill(idle, l.pinned, l.frames, q, sink)
	} else if idle != 0 {
		filled = l.loadEach(idle, q, sink)
	}
	if filled == 0 && !l.layered() {
		return 0
	}
	keep, started, unknown, clock := l.keepAll(), l.started, l.unknown, l.clock
	for rest := filled; rest != 0; rest &= rest - 1 {
		lane := bits.TrailingZeros64(rest)
		keep[lane], started[lane], unknown[lane] = 0, clock, -1
	}
	at := l.layout
	if l.shuttle == nil && filled != 0 {
		copy(l.work[at.Spare:], keep)
		l.rewrite(l.ops.CopyLanes, at.Posterior, at.Posterior+at.Span, at.Channel)
	}
	if !l.layered() {
		l.rewrite(l.ops.EraseLanes, at.Messages, at.MessagesEnd, 0)
	}
	return filled
}

// failing runs the syndrome pass, and returns the lanes that fail a check. It stops
// early once that is all of some lanes.
func (l *lanes[T]) failing(enough uint64) (failed uint64) {
	calls := l.passes[layout.Syndromes]
	for i := range calls {
		calls[i].run(&calls[i].Call)
		failed |= union(l.syndrome[min(calls[i].word, l.words):min(l.endOf(i), l.words)])
		if enough != 0 && failed&enough == enough {
			break
		}
	}
	return failed
}

func union(words []uint64) (all uint64) {
	for ; len(words) >= 8; words = words[8:] {
		all |= words[0] | words[1] | words[2] | words[3] | words[4] | words[5] | words[6] | words[7]
	}
	for _, word := range words {
		all |= word
	}
	return all
}

// finish delivers the frames that are done, and returns their lanes. Those in last
// have no iteration left.
func (l *lanes[T]) finish(busy, last uint64, job *Job, sink Sink) (done uint64) {
	enough := busy
	if last != 0 || l.Accept { // a frame that fails may end, and needs its count
		enough = 0
	}
	failed, due := l.failing(enough), last
	if l.Accept && l.EarlyStop {
		due = busy
	} else if l.EarlyStop {
		due |= busy &^ failed
	}
	if due == 0 {
		return 0
	}
	erased := due
	if l.shuttle != nil {
		erased = l.shuttle.withErasures(due, l.frames, job)
	}
	if l.mayTrap(job) {
		erased |= last & failed
	}
	if plain := due &^ erased; plain != 0 && job.Posterior == nil {
		done, due = l.finishPlain(plain, failed, last, job, sink), erased
	}
	if due != 0 {
		done |= l.finishEach(due, erased, failed, job, sink)
	}
	return done
}

// finishPlain is finish for lanes without erasures, whose bits come by whole vectors.
func (l *lanes[T]) finishPlain(set, failed, last uint64, job *Job, sink Sink) (done uint64) {
	outcomes, started, clock := l.outcomes, l.started[:len(l.outcomes)], l.clock
	for rest := set; rest != 0; rest &= rest - 1 {
		lane := bits.TrailingZeros64(rest)
		o := &outcomes[lane]
		o.Converged, o.Iterations, o.Unsatisfied = failed&rest&-rest == 0, clock-started[lane], 0
	}
	if job.PackedAlone && !l.Accept {
		for lane := range each(set & failed) {
			l.outcomes[lane].Unsatisfied = l.unsatisfied(lane)
		}
		l.shuttle.collect(true, job)
		l.shuttle.putMessages(set, l.frames, job)
		sink.Packed(set, l.frames, l.outcomes)
		return set
	}
	l.shuttle.collect(false, job)
	clear(l.erased)
	for lane := range each(set) {
		l.shuttle.bitsOf(lane, l.bits)
		o := l.outcomes[lane]
		if o.Accepted = l.Accept && sink.Accept(l.bits, l.erased); !o.Converged {
			if !o.Accepted && last>>lane&1 == 0 {
				continue
			}
			o.Unsatisfied = l.unsatisfied(lane)
		}
		o.Converged, done = o.Converged && o.Accepted == l.Accept, done|1<<lane
		sink.Finished(l.frames[lane], o, l.bits)
	}
	return done
}

func (l *lanes[T]) unsatisfied(lane int) (checks int) {
	for _, word := range l.syndrome[:l.words] {
		checks += int(word >> lane & 1)
	}
	return checks
}
