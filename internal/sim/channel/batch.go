package channel

import "fmt"

// Batch holds consecutive frames. Bits are packed most significant first; each
// frame starts a new byte and is padded with zeros.
type Batch struct {
	Message  []byte
	Codeword []byte    // all N bits, sent or not
	LLR      []float32 // in nats, one for each transmitted bit
}

// NewBatch returns room for the given number of frames, or for none if that is
// negative.
func (s *Source) NewBatch(frames int) Batch {
	frames = max(frames, 0)
	return Batch{
		Message:  make([]byte, frames*packedLen(len(s.frame.Message))),
		Codeword: make([]byte, frames*packedLen(len(s.frame.Codeword))),
		LLR:      make([]float32, frames*len(s.frame.LLR)),
	}
}

// Fill writes the frames first to first+frames-1 to the start of b, without
// allocating. They are the frames that [Source.Frame] returns.
func (s *Source) Fill(b Batch, first uint64, frames int) error {
	k, n, sent := packedLen(len(s.frame.Message)), packedLen(len(s.frame.Codeword)), len(s.frame.LLR)
	if room := min(len(b.Message)/k, len(b.Codeword)/n, len(b.LLR)/sent); frames < 0 || frames > room {
		return fmt.Errorf("cannot fill %d frames, want 0 to %d, the room in the batch", frames, room)
	}
	for i := range frames {
		if err := s.draw(b.Message[i*k:][:k], b.Codeword[i*n:][:n], b.LLR[i*sent:][:sent], first+uint64(i)); err != nil {
			return err
		}
	}
	return nil
}

func packedLen(bits int) int { return (bits + 7) / 8 }

// Likelier reports whether a frame's LLRs favour one packed codeword over another.
func (s *Source) Likelier(word, than []byte, llr []float32) bool {
	var sum float64
	for i, c := range s.sent {
		bit := func(packed []byte) float64 { return float64(packed[c/8] >> (7 - c%8) & 1) }
		if sign := bit(than) - bit(word); sign != 0 { // a certain bit times 0 would be NaN
			sum += float64(llr[i]) * sign
		}
	}
	return sum > 0
}
