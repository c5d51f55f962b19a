package bench

import (
	"bytes"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

const (
	// batchFrames is the number of frames in one timed DecodeBatch call on one
	// thread, by default.
	batchFrames = 64
	// defaultLLRs sizes the default set of frames: far more signs than a branch
	// predictor can learn, and some tens of errors of C1 to C4 at 3 dB.
	defaultLLRs = 1 << 19
	// maxLLRs keeps the frames of one code within 1 GiB.
	maxLLRs = 1 << 28
)

// bitRows holds a packed string of bits for each frame, back to back, as the
// encoder and decoder lay them out.
type bitRows struct {
	data   []byte
	stride int
}

func newBitRows(frames, bits int) bitRows {
	stride := (bits + 7) / 8
	return bitRows{make([]byte, frames*stride), stride}
}

func (r bitRows) span(from, to int) []byte { return r.data[from*r.stride : to*r.stride] }

func (r bitRows) row(i int) []byte { return r.span(i, i+1) }

func (r bitRows) agrees(other bitRows, i int) bool { return bytes.Equal(r.row(i), other.row(i)) }

// set packs bits into row i, which must be zero.
func (r bitRows) set(i int, bits []byte) {
	row := r.row(i)
	for j, bit := range bits {
		row[j/8] |= bit << (7 - j%8)
	}
}

// frameSet is what was sent and received. Every decoder of a code gets the
// same one, and only reads it.
type frameSet struct {
	code      *ldpc.Code
	count     int
	ebn0      float64
	seed      uint64
	messages  bitRows
	codewords bitRows // all N bits
	sent      bitRows // the transmitted bits
	llr       []float32
}

func defaultFrames(code *ldpc.Code) int {
	return max(defaultLLRs/code.N()/batchFrames, 1) * batchFrames
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// newFrameSet draws count frames, or the default number if count is 0.
func newFrameSet(code *ldpc.Code, count int, ebn0 float64, seed uint64) (*frameSet, error) {
	if count == 0 {
		count = defaultFrames(code)
	}
	if limit := maxLLRs / code.N(); count < 1 || count > limit {
		return nil, invalidf("the number of frames is %d, want 1 to %d for %s", count, limit, code.Name())
	}
	source, err := channel.NewSource(code, ebn0, seed)
	if err != nil {
		return nil, &ConfigError{err}
	}
	s := &frameSet{
		code: code, count: count, ebn0: ebn0, seed: seed,
		messages:  newBitRows(count, code.K()),
		codewords: newBitRows(count, code.N()),
		sent:      newBitRows(count, code.Transmitted()),
		llr:       make([]float32, 0, count*code.Transmitted()),
	}
	var sent []byte
	for i := range count {
		f, err := source.Frame(uint64(i))
		if err != nil {
			return nil, err
		}
		s.messages.set(i, f.Message)
		s.codewords.set(i, f.Codeword)
		sent = source.AppendSent(sent[:0], f.Codeword)
		s.sent.set(i, sent)
		s.llr = append(s.llr, f.LLR...)
	}
	return s, nil
}

func (s *frameSet) llrs(from, to int) []float32 {
	return s.llr[from*s.code.Transmitted() : to*s.code.Transmitted()]
}

// batchAt returns the frames of the i-th batch of size frames, going round the
// set for ever. The last batch of each round may be short.
func (s *frameSet) batchAt(i, size int) (from, to int) {
	from = i % ((s.count + size - 1) / size) * size
	return from, min(from+size, s.count)
}

// decoded is what one decoder made of a frameSet.
type decoded struct {
	messages  bitRows
	codewords bitRows
	results   []decoder.Result
}

func newDecoded(s *frameSet) *decoded {
	return &decoded{
		messages:  newBitRows(s.count, s.code.K()),
		codewords: newBitRows(s.count, s.code.N()),
		results:   make([]decoder.Result, s.count),
	}
}

// messageOutput is the output that is timed: packed messages and nothing else.
func (d *decoded) messageOutput(from, to int) decoder.Output {
	return decoder.Output{Message: d.messages.span(from, to), Packed: true}
}

func (d *decoded) fullOutput(from, to int) decoder.Output {
	out := d.messageOutput(from, to)
	out.Codeword = d.codewords.span(from, to)
	return out
}

func (d *decoded) iterations(from, to int) int {
	sum := 0
	for _, r := range d.results[from:to] {
		sum += r.Iterations
	}
	return sum
}

// confirm checks that a timed call did the same work, with the same outcome, as
// the call whose errors were counted.
func (d *decoded) confirm(counted *decoded, from, to int) error {
	for i := from; i < to; i++ {
		if !d.messages.agrees(counted.messages, i) || d.results[i] != counted.results[i] {
			return fmt.Errorf("frame %d decoded differently when timed: message %x with %+v, after %x with %+v",
				i, d.messages.row(i), d.results[i], counted.messages.row(i), counted.results[i])
		}
	}
	return nil
}

// Errors compares what was decoded with what was sent.
type Errors struct {
	Frames         int     `json:"frames"`
	FrameErrors    int     `json:"frame_errors"` // frames with a wrong message bit
	FER            float64 `json:"fer"`
	CodewordErrors int     `json:"codeword_errors"` // frames with any of the n bits wrong
	CER            float64 `json:"cer"`
	Undetected     int     `json:"undetected"` // frames that converged on a wrong codeword
}

func (d *decoded) errors(sent *frameSet) Errors {
	e := Errors{Frames: sent.count}
	for i, r := range d.results {
		if !d.messages.agrees(sent.messages, i) {
			e.FrameErrors++
		}
		if !d.codewords.agrees(sent.codewords, i) {
			e.CodewordErrors++
			if r.Converged {
				e.Undetected++
			}
		}
	}
	e.FER = float64(e.FrameErrors) / float64(e.Frames)
	e.CER = float64(e.CodewordErrors) / float64(e.Frames)
	return e
}
