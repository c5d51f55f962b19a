package decoder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
)

// ErrStreamClosed is returned by Send after CloseSend, and by Send and Receive
// after Close.
var ErrStreamClosed = errors.New("the stream is closed")

var (
	errNoStream = errors.New("the stream is nil or the zero value; get one from NewStream")
	errBroken   = fmt.Errorf("%w, because Accept did not return; start a new one", ErrStreamClosed)
)

const maxQueue = 1 << 20

// The default queue has from minQueue to so many frames for each worker, in so many
// bytes. Lanes fall idle at the end of each call, and so need long ones.
const (
	minQueue                    = 32
	plainQueue, plainQueueBytes = 512, 1 << 20
	lanesQueue, lanesQueueBytes = 4096, 16 << 20
	allQueueBytes               = 256 << 20
)

// plainBatchLLRs bounds a call without lanes. More would gain no speed, and delay
// its first frame.
const plainBatchLLRs = 1 << 16

// StreamOptions configures a stream. Its frames carry the message, if the code has one.
type StreamOptions struct {
	// Decoder configures the workers. Its Threads is their number.
	Decoder Options
	// Queue is the most frames that the stream holds between Send and Receive.
	// Zero suits the decoder and the length of a frame: 32 to 4096 for each worker,
	// or fewer where Decoder.MaxMemory, which the queue counts towards, has no room.
	Queue int
	// Packed is as in Output. Codeword and Posterior ask for those outputs too.
	Packed, Codeword, Posterior bool
}

// Frame is a decoded frame of a stream.
type Frame struct {
	Result
	// Output has the buffers that StreamOptions asked for. They belong to the
	// stream, and are valid until the next Receive.
	Output
	// Index counts the frames from 0 in the order in which they were sent, and
	// Length is how many LLRs this one had.
	Index  uint64
	Length int
}

// Stream decodes frames on several goroutines and returns them in order, in
// memory whose limit is fixed when it is built. A worker decodes the frames that are
// already queued as a batch, and never waits for more. Any goroutines may call
// Send, CloseSend and Close. Receive belongs to one at a time.
//
// A panic or runtime.Goexit in Accept closes the stream, and is repeated once, by the
// next Receive or Close.
type Stream struct {
	cancel  context.CancelCauseFunc
	workers sync.WaitGroup
	relay   guest.Relay
	ring    *ring
	queue   *streamQueue
}

// NewStream starts a stream. Its workers end when the context is cancelled, on
// Close, or once they have decoded everything that came before CloseSend.
func NewStream(ctx context.Context, code *ldpc.Code, o StreamOptions) (*Stream, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil; give context.Background() if there is none")
	}
	if o.Queue < 0 || o.Queue > maxQueue {
		return nil, fmt.Errorf("the queue holds %d frames, want 1 to %d", o.Queue, maxQueue)
	}
	all, err := New(code, o.Decoder)
	if err != nil {
		return nil, err
	}
	if all.shape.k == 0 && !o.Codeword && !o.Posterior {
		return nil, errNoMessage
	}
	limit, slot := all.options.memoryLimit(), int64(slotBytes(all.shape, o))
	room := (limit - all.Memory()) / slot
	queue := cmp.Or(o.Queue, int(max(min(int64(defaultQueue(all, o)), room/2), 1)))
	if int64(queue) >= room {
		return nil, &MemoryError{Need: all.Memory() + int64(queue+1)*slot, Limit: limit}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	s := &Stream{cancel: cancel, ring: newRing(all.shape, queue+1, o)}
	s.queue = newStreamQueue(ctx, s.ring, streamBatch(all, queue))
	for i := range all.threads {
		d := all.alone(i)
		s.workers.Go(func() { s.relay.Run(func() { s.work(d) }, s.workerEnded) })
	}
	return s, nil
}

func defaultQueue(d *Decoder, o StreamOptions) int {
	frames, bytes, workers := plainQueue, plainQueueBytes, len(d.threads)
	if d.kernel.BatchLayout == "lanes" {
		frames, bytes = lanesQueue, lanesQueueBytes
	}
	bytes = min(bytes, allQueueBytes/workers)
	return workers * max(min(frames, bytes/slotBytes(d.shape, o), maxQueue/workers), minQueue)
}

// streamBatch returns the most frames for a call: half a worker's part of the queue,
// so that the other half can be emptied and filled meanwhile.
func streamBatch(d *Decoder, queue int) int {
	half, k := queue/(2*len(d.threads))+1, d.kernel
	least := 1
	if k.BatchLayout == "lanes" {
		least = max(k.BatchFrames, k.Lanes)
	}
	switch {
	case d.options.OSD: // a frame may take milliseconds
		return least
	case k.BatchLayout == "lanes":
		return max(half, least)
	}
	return max(min(half, plainBatchLLRs/d.shape.sent), least)
}

func (s *Stream) workerEnded(returned bool) {
	if !returned {
		s.cancel(errBroken)
	}
}

func (s *Stream) missing() bool { return s == nil || s.queue == nil }

func (s *Stream) work(d *Decoder) {
	for {
		first, frames := s.queue.claim()
		if frames == 0 {
			return
		}
		s.ring.decode(d, s.queue.slot(first), frames)
		s.queue.finish(first, frames)
	}
}

// Send copies a frame into the queue, and waits while that is full. The frame
// may have any length that [Decoder.DecodePrefix] takes.
func (s *Stream) Send(llr []float32) error {
	if s.missing() {
		return errNoStream
	}
	if _, err := s.ring.shape.prefix(len(llr)); err != nil {
		return err
	}
	return s.queue.send(llr)
}

// CloseSend says that no more frames will come. Receive returns the rest.
func (s *Stream) CloseSend() {
	if !s.missing() {
		s.queue.close()
	}
}

// Receive waits for the next frame. After the last it returns io.EOF, and after
// cancellation the context's cause. A frame with a NaN is no error of the
// stream: it keeps its place, with its Err set.
func (s *Stream) Receive() (f Frame, err error) {
	if s.missing() {
		return f, errNoStream
	}
	if f.Index, err = s.queue.receive(); err != nil {
		s.relay.Raise()
		return f, err
	}
	slot := s.queue.slot(f.Index)
	f.Result, f.Length = s.ring.results[slot], s.ring.lengths[slot]
	s.ring.output(&f.Output, slot, 1)
	return f, nil
}

// Close drops the frames that are left, and returns when every worker has ended.
func (s *Stream) Close() {
	if s.missing() {
		return
	}
	s.cancel(ErrStreamClosed)
	s.workers.Wait()
	s.relay.Raise()
}
