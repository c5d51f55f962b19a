package decoder

import "errors"

// ring is the memory of a stream. Each slot has room for a frame of the full length,
// and slots lie back to back, so a run of them is a batch as it stands.
type ring struct {
	shape   *shape
	llr     []float32
	lengths []int
	out     Output
	results []Result
}

func newRing(s *shape, slots int, o StreamOptions) *ring {
	out := Output{Packed: o.Packed}
	if s.k > 0 {
		out.Message = make([]byte, slots*out.bytesFor(s.k))
	}
	if o.Codeword {
		out.Codeword = make([]byte, slots*out.bytesFor(s.n))
	}
	if o.Posterior {
		out.Posterior = make([]float32, slots*s.n)
	}
	return &ring{shape: s, llr: make([]float32, slots*s.sent), lengths: make([]int, slots), out: out, results: make([]Result, slots)}
}

// slotBytes returns about what newRing allocates for a slot.
func slotBytes(s *shape, o StreamOptions) int {
	const records = 80
	r := newRing(s, 1, o)
	return 4*(len(r.llr)+len(r.out.Posterior)) + len(r.out.Message) + len(r.out.Codeword) + records
}

func (r *ring) slots() int { return len(r.lengths) }

func (r *ring) put(slot int, llr []float32) { r.lengths[slot] = copy(r.llr[slot*r.shape.sent:], llr) }

// run returns how many frames from a slot on, 1 to most, can share a call.
func (r *ring) run(slot, most int) int {
	lengths := r.lengths[slot:min(slot+most, r.slots())]
	for i, length := range lengths {
		if length != r.shape.sent {
			return max(i, 1)
		}
	}
	return len(lengths)
}

// output sets out to the buffers of a run.
func (r *ring) output(out *Output, slot, frames int) {
	s, n := r.shape, r.shape.n
	if r.lengths[slot] != s.sent {
		n = r.lengths[slot]
	}
	out.Packed = r.out.Packed
	out.Message = window(r.out.Message, slot*out.bytesFor(s.k), frames*out.bytesFor(s.k))
	out.Codeword = window(r.out.Codeword, slot*out.bytesFor(s.n), frames*out.bytesFor(n))
	out.Posterior = window(r.out.Posterior, slot*s.n, frames*n)
}

// window leaves no capacity, through which a caller's append would reach the next slot.
func window[T byte | float32](all []T, from, length int) []T {
	if all == nil {
		return nil
	}
	return all[from : from+length : from+length]
}

// decode decodes a run. The results have any errors.
func (r *ring) decode(d *Decoder, slot, frames int) {
	var out Output
	r.output(&out, slot, frames)
	llr, results := r.llr[slot*r.shape.sent:][:frames*r.lengths[slot]], r.results[slot:][:frames]
	if frames == 1 {
		results[0], _ = d.DecodePrefix(llr, out)
	} else if d.DecodeBatch(llr, out, results) != nil {
		for _, result := range results {
			if nan, ok := errors.AsType[*NaNError](result.Err); ok {
				nan.Frame = 0 // the caller knows of no batch
			}
		}
	}
}
