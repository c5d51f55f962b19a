package decoder

import (
	"context"
	"io"
	"sync"
	"sync/atomic"
)

// streamQueue passes the slots of a ring from the senders to the workers, and on to
// the receiver. Frames are numbered from 0, and received <= decoded <= claimed <= sent.
type streamQueue struct {
	ctx  context.Context
	ring *ring
	// limit is one less than the slots: the receiver still holds its last frame.
	limit uint64
	// batch is the most frames that a worker takes at once.
	batch int

	_ cacheLine
	// The receiver takes the frames before ready without the lock, unless a sender
	// is blocked.
	received atomic.Uint64
	ready    uint64
	blocked  atomic.Bool

	_                      cacheLine
	mu                     sync.Mutex
	room, work, done       sync.Cond
	sent, claimed, decoded uint64
	// full is a value of sent below which there is room for certain.
	full   uint64
	idle   int // workers
	closed bool
	// ends has, at the first slot of a batch that is decoded, the frame after it.
	ends []uint64
}

// cacheLine keeps apart what different goroutines write.
type cacheLine [64]byte

func newStreamQueue(ctx context.Context, r *ring, batch int) *streamQueue {
	q := &streamQueue{ctx: ctx, ring: r, limit: uint64(r.slots() - 1), batch: batch, ends: make([]uint64, r.slots())}
	q.room.L, q.work.L, q.done.L = &q.mu, &q.mu, &q.mu
	context.AfterFunc(ctx, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.wakeAll()
	})
	return q
}

func (q *streamQueue) wakeAll() {
	q.room.Broadcast()
	q.work.Broadcast()
	q.done.Broadcast()
}

func (q *streamQueue) slot(frame uint64) int { return int(frame % (q.limit + 1)) }

func (q *streamQueue) close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = true
	q.wakeAll()
}

func (q *streamQueue) send(llr []float32) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for {
		switch {
		case q.closed:
			return ErrStreamClosed
		case q.ctx.Err() != nil:
			return context.Cause(q.ctx)
		case q.sent < q.full || q.hasRoom():
			q.ring.put(q.slot(q.sent), llr)
			q.sent++
			q.work.Signal()
			return nil
		}
		// Either the receiver sees the flag, or this sees what it has taken.
		if q.blocked.Store(true); !q.hasRoom() {
			q.room.Wait()
		}
	}
}

func (q *streamQueue) hasRoom() bool {
	q.full = q.received.Load() + q.limit
	return q.sent < q.full
}

// claim waits for one frame, and takes those too that are queued behind it and can
// share its call. It returns none when the worker is to end.
func (q *streamQueue) claim() (first uint64, frames int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.claimed == q.sent && !q.closed && q.ctx.Err() == nil {
		q.idle++
		q.work.Wait()
		q.idle--
	}
	if q.claimed == q.sent || q.ctx.Err() != nil {
		return 0, 0
	}
	share := (int(q.sent-q.claimed) + q.idle) / (q.idle + 1)
	first, frames = q.claimed, q.ring.run(q.slot(q.claimed), min(share, q.batch))
	if q.claimed += uint64(frames); q.claimed < q.sent {
		q.work.Signal()
	}
	return first, frames
}

// finish hands over what was claimed, once all the frames before it are decoded.
func (q *streamQueue) finish(first uint64, frames int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ends[q.slot(first)] = first + uint64(frames)
	for q.ends[q.slot(q.decoded)] > q.decoded { // which no end of an earlier lap is
		q.decoded = q.ends[q.slot(q.decoded)]
		q.done.Signal()
	}
}

// receive returns the next frame, and frees the slot of the one before.
func (q *streamQueue) receive() (frame uint64, err error) {
	if q.ctx.Err() != nil {
		return 0, context.Cause(q.ctx)
	}
	if frame = q.received.Load(); frame == q.ready {
		if err := q.await(frame); err != nil {
			return 0, err
		}
	}
	if q.received.Store(frame + 1); q.blocked.Load() {
		q.mu.Lock()
		q.blocked.Store(false)
		q.mu.Unlock()
		q.room.Broadcast()
	}
	return frame, nil
}

func (q *streamQueue) await(frame uint64) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.decoded == frame {
		switch {
		case q.ctx.Err() != nil:
			return context.Cause(q.ctx)
		case q.closed && q.sent == frame:
			return io.EOF
		}
		q.done.Wait()
	}
	q.ready = q.decoded
	return nil
}
