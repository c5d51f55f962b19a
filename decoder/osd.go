package decoder

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/osd"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// orderingIterations is how many posteriors are added to the channel LLRs to
// order the columns. Those of a frame that has oscillated for long mislead.
const orderingIterations = 3

// rescuer runs ordered-statistics decoding for one thread's failed frames.
type rescuer struct {
	shape        *shape
	writer       *writer
	conditioning scale.Conditioning
	// batch is the decoder's job. replay repeats one frame's first iterations on a
	// worker of its own, so frames that converge pay nothing for the ordering.
	batch  *engine.Job
	replay engine.Job
	worker engine.Worker

	search                   *osd.Decoder
	accept                   func(codeword []uint64) bool
	channel, soft, posterior []float32
	// erased marks the columns of which nothing is known, and heard the others.
	erased, heard []uint64
}

func checkOSD(s *shape) error {
	if s.n > osd.MaxColumns || s.checks > osd.MaxRows {
		return fmt.Errorf("the code has %d columns and %d checks, too many for ordered-statistics decoding, which takes up to %d and %d",
			s.n, s.checks, osd.MaxColumns, osd.MaxRows)
	}
	return nil
}

func newRescuer(d *Decoder, w *writer, worker engine.Worker) *rescuer {
	s, o := d.shape, d.options
	r := &rescuer{
		shape: s, writer: w, conditioning: o.conditioning(), batch: &d.job, worker: worker, search: osd.New(s.h.Graph, o.OSDOrder, o.OSDCandidates),
		channel: make([]float32, s.n), soft: make([]float32, s.n), posterior: make([]float32, s.n),
		erased: make([]uint64, (s.n+63)/64), heard: make([]uint64, (s.n+63)/64),
	}
	if o.Accept != nil {
		// With no message bit heard, the search would go on until it forged a CRC.
		r.accept = func(codeword []uint64) bool { return w.anyInMessage(r.heard) && w.Accept(codeword, r.erased) }
	}
	return r
}

// rescue returns the result and codeword that replace those of a failed frame.
func (r *rescuer) rescue(frame, iterations int) (Result, []uint64) {
	b, job := r.batch, &r.replay
	job.Frames, job.Claim, job.Sent, job.Columns, job.Checks, job.Posterior = 1, 1, b.Sent, b.Columns, b.Checks, r.posterior
	job.Float, job.Int8 = nil, nil
	if b.Int8 != nil {
		job.Int8 = b.Int8[frame*b.Sent:][:b.Sent]
	} else {
		job.Float = b.Float[frame*b.Sent:][:b.Sent]
	}
	r.loadChannel(job)
	copy(r.soft, r.channel)
	for job.Iterations = 1; job.Iterations <= orderingIterations; job.Iterations++ {
		r.worker.Decode(job, discard{})
		for c, p := range r.posterior[:job.Columns] {
			r.soft[c] += p
		}
	}
	job.Release()
	for _, c := range r.shape.known {
		r.soft[c] = 8 * scale.Float32Certain // beyond any other certain bit
	}
	clear(r.erased)
	for c, x := range r.soft[:job.Columns] {
		if x == 0 {
			r.erased[c/64] |= 1 << (c % 64)
		}
	}
	for i, word := range r.erased {
		r.heard[i] = ^word
	}
	n := r.shape.n - (r.shape.checks - job.Checks) // a whole number of blocks
	o := r.search.Decode(job.Checks, r.channel[:n], r.soft[:n], r.accept)
	return Result{Stage: OrderedStatistics, Accepted: o.Accepted, Iterations: iterations, Candidates: o.Candidates}, o.Codeword
}

// loadChannel puts a frame's LLRs, in nats, in the order of H's columns.
func (r *rescuer) loadChannel(job *engine.Job) {
	clear(r.channel)
	for _, c := range r.shape.known {
		r.channel[c] = scale.Float32Certain
	}
	i := 0
	for _, run := range r.shape.transmitted {
		for c := run.Start; c < run.Start+run.Len && i < job.Sent; c, i = c+1, i+1 {
			r.channel[c] = limit(job.Nats(i, r.conditioning))
		}
	}
}

// discard is the sink of a job that wants only posteriors.
type discard struct{}

func (discard) Finished(int, engine.Outcome, []uint64) {}
func (discard) Packed(uint64, []int, []engine.Outcome) {}
func (discard) Recorded(int, []uint64, int) bool       { return false }
func (discard) Accept(_, _ []uint64) bool              { return false }
func (discard) Rejected(int)                           {}
