package decoder

import (
	"math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
)

// writer is the engine.Sink that fills the caller's buffers.
type writer struct {
	size
	// positions is nil if the message is the codeword's first k bits. Otherwise
	// message has room to collect it.
	positions []engine.Run
	message   []uint64

	// accept is Options.Accept, and packed the message that it is shown.
	accept func([]byte) bool
	packed []byte
	// rescuer is set with Options.OSD.
	rescuer *rescuer
	bits    *frameops.BitWriter

	llr     []float32
	out     Output
	results []Result
	// firstRejected is the earliest frame with a NaN, or the number of frames.
	firstRejected int
}

func newWriter(s *shape, accept func([]byte) bool) writer {
	w := writer{accept: accept, bits: frameops.NewBitWriter(), packed: make([]byte, (s.k+7)/8)}
	if len(s.message) > 1 || s.k > 0 && s.message[0].Start != 0 {
		w.positions, w.message = s.message, make([]uint64, s.k/64+1)
	}
	return w
}

func (w *writer) begin(s *size, llr []float32, out *Output, results []Result) {
	w.size, w.llr, w.results, w.firstRejected = *s, llr, results, len(results)
	w.out.Message, w.out.Codeword, w.out.Packed, w.out.Posterior = out.Message, out.Codeword, out.Packed, out.Posterior
}

// end drops the caller's buffers.
func (w *writer) end() {
	w.llr, w.results, w.out.Message, w.out.Codeword, w.out.Posterior = nil, nil, nil, nil, nil
}

// Finished implements engine.Sink.
func (w *writer) Finished(frame int, o engine.Outcome, codeword []uint64) {
	w.results[frame].set(o)
	if w.rescuer != nil && !o.Converged && !o.Accepted {
		w.results[frame], codeword = w.rescuer.rescue(frame, o.Iterations)
	}
	if w.out.Message != nil {
		w.bits.Put(w.part(w.out.Message, frame, w.k), w.out.Packed, w.k, w.messageOf(codeword))
	}
	if w.out.Codeword != nil {
		w.bits.Put(w.part(w.out.Codeword, frame, w.n), w.out.Packed, w.n, codeword)
	}
}

// packedMessages returns the buffer that a kernel may fill by itself, or nil.
func (w *writer) packedMessages() []byte {
	if !w.out.Packed || w.positions != nil {
		return nil
	}
	return w.out.Message
}

// Packed implements engine.Sink.
func (w *writer) Packed(lanes uint64, frames []int, outcomes []engine.Outcome) {
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		w.results[frames[lane]].set(outcomes[lane])
	}
}

// Recorded implements engine.Sink.
func (w *writer) Recorded(first int, records []uint64, size int) (skipped bool) {
	written := w.rescuer == nil && w.out.Codeword == nil && (w.out.Message == nil || w.packedMessages() != nil)
	results := w.results[first:]
	for i, at := 0, 0; at < len(records); i, at = i+1, at+size {
		switch o, ok := engine.OutcomeOf(records[at]); {
		case !ok:
			skipped = true
		case written:
			results[i].set(o)
		default:
			w.Finished(first+i, o, records[at+1:at+size])
		}
	}
	return skipped
}

// set assigns field by field, which is several times as fast as a copy.
func (r *Result) set(o engine.Outcome) {
	r.Converged, r.Accepted, r.Iterations, r.Unsatisfied = o.Converged, o.Accepted, o.Iterations, o.Unsatisfied
	r.Stage, r.Candidates, r.Err = BeliefPropagation, 0, nil
}

// Accept implements engine.Sink. A message of nothing but zeros and unknown bits
// is not shown, because all zeros pass many a CRC.
func (w *writer) Accept(codeword, erased []uint64) bool {
	if !w.anyInMessage(codeword) && w.anyInMessage(erased) {
		return false
	}
	w.bits.Put(w.packed, true, w.k, w.messageOf(codeword))
	return w.accept(w.packed)
}

func (w *writer) anyInMessage(columns []uint64) bool { return frameops.Any(w.messageOf(columns), w.k) }

// Rejected implements engine.Sink.
func (w *writer) Rejected(frame int) {
	position := slices.IndexFunc(w.llr[frame*w.sent:], isNaN)
	w.firstRejected = min(w.firstRejected, frame)
	w.results[frame] = Result{Err: &NaNError{Frame: frame, Position: position}}
	if w.out.Message != nil {
		clear(w.part(w.out.Message, frame, w.k))
	}
	if w.out.Codeword != nil {
		clear(w.part(w.out.Codeword, frame, w.n))
	}
	if w.out.Posterior != nil {
		clear(w.out.Posterior[frame*w.n:][:w.n])
	}
}

func (w *writer) messageOf(codeword []uint64) []uint64 {
	if w.positions == nil {
		return codeword
	}
	clear(w.message)
	to := uint(0)
	for _, r := range w.positions {
		for from, end := uint(r.Start), uint(r.Start+r.Len); from < end; {
			n := min(end-from, 64-from%64, 64-to%64)
			w.message[to/64] |= codeword[from/64] >> (from % 64) & (1<<n - 1) << (to % 64)
			from, to = from+n, to+n
		}
	}
	return w.message
}

func (w *writer) part(buffer []byte, frame, bits int) []byte {
	n := w.out.bytesFor(bits)
	return buffer[frame*n:][:n]
}
