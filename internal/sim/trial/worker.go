package trial

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

// Worker holds the buffers of one goroutine.
type Worker struct {
	source  *channel.Source
	decoder *decoder.Decoder // nil for uncoded BPSK

	sent              channel.Batch
	message, codeword []byte
	results           []decoder.Result
	pieces            []piece
	// The sizes of a frame.
	messageBytes, codewordBytes, llrs int
}

// Prepare readies w for a point, and keeps what an earlier point allocated. So
// every call must have the same code and decoder.
func (w *Worker) Prepare(c Setup, ebn0 float64) (err error) {
	if w.source, err = c.Source(ebn0); err != nil || w.results != nil {
		return err
	}
	n, k, sent := UncodedBits, UncodedBits, UncodedBits
	if c.Code != nil {
		n, k, sent = c.Code.N(), c.Code.K(), c.Code.Transmitted()
		o := c.Decoder
		if w.source.CRC != nil {
			o.Accept = w.source.CRC.Holds
		}
		if w.decoder, err = decoder.New(c.Code, o); err != nil {
			return err
		}
	}
	frames := batchFrames(n, w.decoder)
	w.messageBytes, w.codewordBytes, w.llrs = (k+7)/8, (n+7)/8, sent
	w.sent = w.source.NewBatch(frames)
	w.message, w.codeword = make([]byte, frames*w.messageBytes), make([]byte, frames*w.codewordBytes)
	w.results = make([]decoder.Result, frames)
	return nil
}

// batchFrames returns the frames for a call, a power of two. d is nil without a code.
func batchFrames(n int, d *decoder.Decoder) int {
	// Long codes take a block in several batches, to bound the memory and the wait
	// for an interrupt, but still with a frame for each lane.
	const batchLLRs, minBatch = 1 << 21, 64
	frames, blockLLRs := BlockFrames, batchLLRs
	// Lanes fall idle at the end of each call. Beside OSD that costs little.
	if d != nil && d.Kernel().BatchLayout == "lanes" && !d.Options().OSD {
		frames, blockLLRs = 16*BlockFrames, 4*batchLLRs
	}
	for frames > BlockFrames && frames*n > batchLLRs || frames > minBatch && frames*n > blockLLRs {
		frames /= 2
	}
	return frames
}

// Blocks returns how many blocks Simulate needs at once for its full speed.
func (w *Worker) Blocks() int { return max(len(w.results)/BlockFrames, 1) }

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
	llr := w.sent.LLR[:frames*w.llrs]
	out := decoder.Output{Message: w.message[:frames*w.messageBytes], Codeword: w.codeword[:frames*w.codewordBytes], Packed: true}
	if w.decoder != nil {
		return w.decoder.DecodeBatch(llr, out, w.results[:frames])
	}
	for i := range out.Message {
		var signs uint32
		for _, x := range llr[8*i : 8*i+8] {
			signs = signs<<1 | math.Float32bits(x)>>31
		}
		out.Message[i] = byte(signs)
	}
	copy(out.Codeword, out.Message)
	return nil
}

func (w *Worker) count(p *Counts, first, frames int) {
	p.Frames += int64(frames)
	for i := first; i < first+frames; i++ {
		result := &w.results[i]
		p.Iterations += int64(result.Iterations)
		from, to := i*w.codewordBytes, (i+1)*w.codewordBytes
		if bytes.Equal(w.codeword[from:to], w.sent.Codeword[from:to]) {
			continue // the message is part of the codeword
		}
		p.CodewordErrors++
		p.CodeBitErrors += distance(w.codeword[from:to], w.sent.Codeword[from:to])
		if result.Converged {
			p.Undetected++
		}
		// An output that the best decoder could give, and would prefer, is its error too.
		if result.Unsatisfied == 0 && result.Accepted == (w.source.CRC != nil) &&
			(w.decoder == nil || w.source.Likelier(w.codeword[from:to], w.sent.Codeword[from:to], w.sent.LLR[i*w.llrs:][:w.llrs])) {
			p.Likelier++
		}
		from, to = i*w.messageBytes, (i+1)*w.messageBytes
		if wrong := distance(w.message[from:to], w.sent.Message[from:to]); wrong > 0 {
			p.FrameErrors++
			p.BitErrors += wrong
			if result.Accepted {
				p.FalseAccepts++
			}
		}
	}
}

// distance counts the bits in which a and b differ.
func distance(a, b []byte) int64 {
	n := 0
	for ; len(a) >= 8; a, b = a[8:], b[8:] {
		n += bits.OnesCount64(binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b))
	}
	for i := range a {
		n += bits.OnesCount8(a[i] ^ b[i])
	}
	return int64(n)
}
