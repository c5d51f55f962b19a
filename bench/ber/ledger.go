package ber

import (
	"sync"
	"time"
)

// ledger hands out blocks and adds them up in their order, whatever the order in
// which they finish. Its sum is therefore always that of the first sum.Frames
// frames, and where it stops does not depend on the threads.
type ledger struct {
	share   share
	workers int
	start   time.Time
	earlier float64 // seconds spent before start

	mu      sync.Mutex
	sum     Point
	claimed int64
	waiting map[int64]Point // frames ahead of their turn, by position
}

// claim returns the positions of up to most frames, which are equal if none is left: a part
// of a block, or whole ones. It gives few at first, since those beyond the end of the point
// are wasted: together the workers take about a quarter of what went before.
func (l *ledger) claim(most int64) (from, to int64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	from = l.claimed
	for range min(max(most/blockFrames, 1), 1+from/int64(4*l.workers*blockFrames)) {
		l.claimed = l.share.blockEnd(l.claimed)
	}
	l.claimed = min(l.claimed, from+most)
	return from, l.claimed
}

// commit reports whether the point is finished.
func (l *ledger) commit(from int64, counts Point) bool {
	seconds := l.earlier + time.Since(l.start).Seconds()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.waiting[from] = counts
	// The time limit too waits for the end of a block, if that comes soon enough.
	for !l.share.done(&l.sum) || l.sum.Frames%blockFrames != 0 && l.sum.Frames < l.share.frames {
		next, ok := l.waiting[l.sum.Frames]
		if !ok {
			return false
		}
		delete(l.waiting, l.sum.Frames)
		l.sum.add(&next)
		l.sum.Seconds = max(l.sum.Seconds, seconds)
	}
	return true
}

func (l *ledger) snapshot() Point {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sum.Seconds = l.earlier + time.Since(l.start).Seconds()
	return l.sum
}
