package trial

import (
	"bytes"
	"context"
	"math"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/nr"
)

// Worker holds the buffers of one goroutine.
type Worker struct {
	source   *channel.Source
	decoder  *decoder.Decoder // set for a Code
	receiver *nr.Receiver     // set for a Block
	block    nr.Block

	sent              channel.Batch
	message, codeword []byte
	results           []decoder.Result
	pieces            []piece
	// The sizes of a frame.
	messageBytes, codewordBytes, llrs int
	payload                           int // the first bits of a message, whose errors count
	// signsAreBest is set without a code on a channel whose LLRs have no ties.
	signsAreBest bool
}

// Prepare readies w for a point, and keeps what an earlier point allocated. So
// every call must have the same code and decoder.
func (w *Worker) Prepare(c Setup, level float64) (err error) {
	if w.source, err = c.Source(level); err != nil || w.results != nil {
		return err
	}
	o := c.Decoder
	if w.source.CRC != nil {
		o.Accept = w.source.CRC.Holds
	}
	switch {
	case c.Code != nil:
		w.decoder, err = decoder.New(c.Code, o)
	case c.Block != nil:
		w.block = *c.Block
		w.receiver, err = nr.NewReceiver(o)
	default:
		w.signsAreBest = !c.Link.Kind.Binary()
	}
	if err != nil {
		return err
	}
	k, n, sent := w.source.Sizes()
	if w.payload = k; c.CRCOverhead {
		w.payload -= c.CRC
	}
	frames := batchFrames(n, w.decoder)
	w.messageBytes, w.codewordBytes, w.llrs = (k+7)/8, (n+7)/8, sent
	w.sent = w.source.NewBatch(frames)
	w.message, w.codeword = make([]byte, frames*w.messageBytes), make([]byte, frames*w.codewordBytes)
	w.results = make([]decoder.Result, frames)
	return nil
}

// batchFrames returns the frames for a call, a power of two. d is nil without a Code.
func batchFrames(n int, d *decoder.Decoder) int {
	// Long codes take a block in several batches, to bound the memory and the wait
	// for an interrupt, but still with a frame for each lane.
	const batchLLRs, minBatch = 1 << 21, 64
	frames, blockLLRs := BlockFrames, batchLLRs
	least := minBatch
	if d == nil {
		least = 1
	}
	// Lanes fall idle at the end of each call. Beside OSD that costs little.
	if d != nil && d.Kernel().BatchLayout == "lanes" && !d.Options().OSD {
		frames, blockLLRs = 16*BlockFrames, 4*batchLLRs
	}
	for frames > BlockFrames && frames*n > batchLLRs || frames > least && frames*n > blockLLRs {
		frames /= 2
	}
	return frames
}

// WorkerBytes estimates the memory of a Worker for codewords of n bits. d is nil without a Code.
func WorkerBytes(n int, d *decoder.Decoder) int64 {
	const perBit, perFrame = 5, 64          // an LLR and some packed bits; a result
	const perColumn, receiver = 48, 4 << 20 // of the source and its encoder; of 5G
	bytes := int64(batchFrames(n, d))*(perBit*int64(n)+perFrame) + perColumn*int64(n)
	if d == nil {
		return bytes + receiver
	}
	return bytes + d.Memory()
}

// Blocks returns how many blocks Simulate needs at once for its full speed.
func (w *Worker) Blocks() int { return max(len(w.results)/BlockFrames, 1) }

// HasLanes reports whether the decoder gives each frame a lane of its vectors.
func (w *Worker) HasLanes() bool {
	return w.decoder != nil && w.decoder.Kernel().BatchLayout == "lanes"
}

// Span is consecutive frames, and what was counted of them.
type Span struct {
	First  uint64
	Frames int
	Counts Counts
}

// piece is the frames of a span that lie in the batch from at on.
type piece struct {
	counts     *Counts
	at, frames int
}

// Simulate adds the errors of each span to its Counts. Spans share the decoder's
// calls, which changes no count.
func (w *Worker) Simulate(ctx context.Context, spans []Span) error {
	for done := 0; len(spans) > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		filled := 0
		for w.pieces = w.pieces[:0]; len(spans) > 0 && filled < len(w.results); {
			s := &spans[0]
			n := min(s.Frames-done, len(w.results)-filled)
			if err := w.source.Fill(w.sentFrom(filled), s.First+uint64(done), n); err != nil {
				return err
			}
			w.pieces = append(w.pieces, piece{&s.Counts, filled, n})
			if filled, done = filled+n, done+n; done == s.Frames {
				spans, done = spans[1:], 0
			}
		}
		if err := w.decode(filled); err != nil {
			return err
		}
		for _, p := range w.pieces {
			w.count(p.counts, p.at, p.frames)
		}
	}
	return nil
}

func (w *Worker) sentFrom(frame int) channel.Batch {
	return channel.Batch{
		Message: w.sent.Message[frame*w.messageBytes:], Codeword: w.sent.Codeword[frame*w.codewordBytes:], LLR: w.sent.LLR[frame*w.llrs:],
	}
}

func (w *Worker) decode(frames int) error {
	out := decoder.Output{Message: w.message[:frames*w.messageBytes], Codeword: w.codeword[:frames*w.codewordBytes], Packed: true}
	switch {
	case w.decoder != nil:
		return w.decoder.DecodeBatch(w.sent.LLR[:frames*w.llrs], out, w.results[:frames])
	case w.receiver != nil:
		return w.decodeBlocks(frames)
	}
	for i := range frames {
		decide(frame(out.Message, i, w.messageBytes), frame(w.sent.LLR, i, w.llrs))
	}
	copy(out.Codeword, out.Message)
	return nil
}

// frame returns item i of a batch whose items have the given size.
func frame[T byte | float32](batch []T, i, size int) []T { return batch[i*size:][:size] }

// decide packs the signs of the LLRs. An erasure gives 0.
func decide(packed []byte, llr []float32) {
	for i := range packed {
		var signs uint32
		eight := llr[8*i : min(8*i+8, len(llr))]
		for _, x := range eight {
			signs = signs<<1 | math.Float32bits(x)>>31
		}
		packed[i] = byte(signs << (8 - len(eight)))
	}
}

// decodeBlocks takes the codeword of a decoded block to be what its message would be
// sent as, since a receiver gives only the message.
func (w *Worker) decodeBlocks(frames int) error {
	for i := range frames {
		message := frame(w.message, i, w.messageBytes)
		r, err := w.receiver.DecodeBlock(frame(w.sent.LLR, i, w.llrs), w.block, nil, nr.Output{Message: message, Packed: true})
		if err != nil {
			return err
		}
		w.results[i] = decoder.Result{Converged: r.Converged, Accepted: r.Accepted, Iterations: r.Iterations}
		if !bytes.Equal(message, frame(w.sent.Message, i, w.messageBytes)) {
			if _, err := w.source.Encode(frame(w.codeword, i, w.codewordBytes), message); err != nil {
				return err
			}
		}
	}
	return nil
}
