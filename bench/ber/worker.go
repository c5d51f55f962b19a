package ber

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

// source gives each Eb/N0 its own stream. With one stream for all, the points of
// a curve would share their luck.
func (c *Config) source(ebn0 float64) (*channel.Source, error) {
	seed := mix(mix(c.Seed) + uint64(int64(math.Round(ebn0*ebn0Grid))))
	if c.Uncoded {
		return channel.NewUncodedSource(uncodedBits, ebn0, seed)
	}
	source, err := channel.NewSource(c.Code, ebn0, seed)
	if err == nil && c.CRC != 0 {
		source.CRC, err = crc.New(c.CRC, c.Code.K())
	}
	return source, err
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// worker holds the buffers of one goroutine.
type worker struct {
	source  *channel.Source
	decoder *decoder.Decoder // nil for uncoded BPSK

	sent              channel.Batch
	message, codeword []byte
	results           []decoder.Result
	// The sizes of a frame.
	messageBytes, codewordBytes, llrs int
}

// prepare readies w for a point, and keeps what an earlier point allocated.
func (w *worker) prepare(c *Config, code Code, ebn0 float64) (err error) {
	if w.source, err = c.source(ebn0); err != nil || w.results != nil {
		return err
	}
	if !c.Uncoded {
		o := c.Decoder
		if w.source.CRC != nil {
			o.Accept = w.source.CRC.Holds
		}
		if w.decoder, err = decoder.New(c.Code, o); err != nil {
			return err
		}
	}
	// Long codes take a block in several batches, to bound the memory and the wait
	// for an interrupt, but still with a frame for each lane.
	const batchLLRs, minBatch = 1 << 21, 64
	frames := blockFrames
	for frames > minBatch && frames*code.N > batchLLRs {
		frames /= 2
	}
	w.messageBytes, w.codewordBytes, w.llrs = (code.K+7)/8, (code.N+7)/8, code.Transmitted
	w.sent = w.source.NewBatch(frames)
	w.message, w.codeword = make([]byte, frames*w.messageBytes), make([]byte, frames*w.codewordBytes)
	w.results = make([]decoder.Result, frames)
	return nil
}

// simulate counts the errors of consecutive frames.
func (w *worker) simulate(ctx context.Context, first uint64, frames int) (Point, error) {
	var p Point
	for done := 0; done < frames; done += len(w.results) {
		if err := ctx.Err(); err != nil {
			return p, err
		}
		n := min(frames-done, len(w.results))
		if err := w.source.Fill(w.sent, first+uint64(done), n); err != nil {
			return p, err
		}
		if err := w.decode(n); err != nil {
			return p, err
		}
		w.count(&p, n)
	}
	return p, nil
}

func (w *worker) decode(frames int) error {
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

func (w *worker) count(p *Point, frames int) {
	p.Frames += int64(frames)
	for i, result := range w.results[:frames] {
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
