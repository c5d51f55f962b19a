package trial

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

func (w *Worker) count(p *Counts, first, frames int) {
	// The errors of a block's codeword are those of its message.
	got, sent, size := w.codeword, w.sent.Codeword, w.codewordBytes
	if w.receiver != nil {
		got, sent, size = w.message, w.sent.Message, w.messageBytes
	}
	p.Frames += int64(frames)
	for i := first; i < first+frames; i++ {
		result := &w.results[i]
		p.Iterations += int64(result.Iterations)
		if bytes.Equal(frame(got, i, size), frame(sent, i, size)) {
			continue // the message is part of the codeword
		}
		p.CodewordErrors++
		p.CodeBitErrors += distance(frame(got, i, size), frame(sent, i, size), 8*size)
		if result.Converged {
			p.Undetected++
		}
		// An output that the best decoder could give, and would prefer, is its error too.
		if result.Unsatisfied == 0 && result.Accepted == (w.source.CRC != nil) &&
			(w.signsAreBest || w.likelier(i)) {
			p.Likelier++
		}
		if wrong := distance(frame(w.message, i, w.messageBytes), frame(w.sent.Message, i, w.messageBytes), w.payload); wrong > 0 {
			p.FrameErrors++
			p.BitErrors += wrong
			if result.Accepted {
				p.FalseAccepts++
			}
		}
	}
}

func (w *Worker) likelier(i int) bool {
	return w.source.Likelier(frame(w.codeword, i, w.codewordBytes), frame(w.sent.Codeword, i, w.codewordBytes), frame(w.sent.LLR, i, w.llrs))
}

// distance counts the differences among the first n bits of a and b.
func distance(a, b []byte, n int) int64 {
	count := 0
	for ; n >= 64; a, b, n = a[8:], b[8:], n-64 {
		count += bits.OnesCount64(binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b))
	}
	for i := 0; n > 0; i, n = i+1, n-8 {
		count += bits.OnesCount8((a[i] ^ b[i]) >> max(8-n, 0))
	}
	return int64(count)
}
