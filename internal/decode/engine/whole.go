package engine

import (
	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

const (
	// wholeCallEdges is the budget of a call, in edges times iterations. The Go
	// scheduler cannot preempt assembly. The two frames that are open when it runs
	// out have as much each, so a call lasts under a millisecond.
	wholeCallEdges = 1 << 20
	// wholeCallFrames keeps a call's records in the first-level cache.
	wholeCallFrames = 128
	// widenedFrames does the same for LLRs that must become floats first, or be scaled
	// and clipped.
	widenedFrames = 16
	// tooLong marks the record of a frame that needs more than that budget.
	tooLong = layout.Converged << 1
)

// whole decodes with a whole-frame routine.
type whole[T kernels.Value] struct {
	run  func(*kernels.Call[T])
	call kernels.Call[T]
	// budget is in iterations.
	columns, budget int
	earlyStop       bool
	// wary is set if the last frame that it declined was layout.TooStrong.
	wary bool
	// widened is nil if the routine reads int8 LLRs itself.
	widened []float32
	// conditioner is nil without a scale or a clip.
	conditioner *frameops.Conditioner
	// passes starts again on a frame that is tooLong.
	passes *passes[T]
	beyond *backlog[T]
}

func (p *plan[T]) newWhole(passes *passes[T], beyond *backlog[T]) *whole[T] {
	r := p.first.whole
	w := &whole[T]{run: r.Run, columns: r.Columns, budget: wholeCallEdges / p.H.Edges(), earlyStop: p.EarlyStop, passes: passes, beyond: beyond}
	w.call = kernels.Call[T]{
		Work: alloc[T](p.Config, r.Work), Params: alloc[uint32](p.Config, layout.WholeParams),
		Words: alloc[uint64](p.Config, layout.WholeRecords+wholeCallFrames*layout.RecordWords(r.Columns)),
	}
	if w.conditioner = p.newConditioner(widenedFrames * r.Columns); w.conditioner == nil && p.Arithmetic == kernels.Float32SumProduct {
		w.widened = alloc[float32](p.Config, widenedFrames*r.Columns)
	}
	fill(w.call.Work, p.first.ops.Erased)
	w.call.Params[layout.WholeBudget] = uint32(w.budget)
	return w
}

func (w *whole[T]) takes(job *Job) bool {
	return job.Columns == w.columns && job.Posterior == nil && (w.earlyStop || job.Iterations <= w.budget)
}

func (w *whole[T]) decode(q *queue, sink Sink) {
	job, c, size := q.job, &w.call, layout.RecordWords(w.columns)
	params := (*[layout.WholeParams]uint32)(c.Params)
	params[layout.WholeLimit] = uint32(min(job.Iterations, w.budget))
	for q.claim() {
		if w.wary = w.wary && job.Int8 == nil && w.conditioner == nil && startsStrong(job.Float[q.frame*w.columns:][:w.columns]); w.wary {
			q.frame++
			w.beyond.decline(layout.TooStrong, job, q.frame-1, sink)
			continue
		}
		first, frames := q.frame, min(q.end-q.frame, wholeCallFrames)
		var flags uint32
		if w.earlyStop {
			flags = layout.WholeEarlyStop
		}
		if w.passes.slots[0].mayTrap(job) && job.Iterations <= w.budget {
			flags |= layout.WholeTrapped
		}
		switch {
		case w.conditioner != nil:
			frames = min(frames, widenedFrames)
			c.Floats = w.conditioner.Run(job.Float, job.Int8, first*w.columns, frames*w.columns)
		case job.Int8 == nil:
			c.Floats = job.Float[first*w.columns:]
		case w.widened == nil:
			c.Bytes, flags = job.Int8[first*w.columns:], flags|layout.WholeInt8
		default:
			frames = min(frames, widenedFrames)
			c.Floats = widen(w.widened, job.Int8[first*w.columns:][:frames*w.columns])
		}
		if job.Packed != nil {
			c.Output, flags = job.Packed[first*((job.PackedBits+7)/8):], flags|layout.WholePack
		}
		params[layout.WholeFrames], params[layout.WholeFlags] = uint32(frames), flags
		w.run(c)

		taken := int(c.Words[layout.WholeTaken])
		q.frame += taken
		records := c.Words[layout.WholeRecords:][:taken*size]
		for at := 0; job.Iterations > w.budget && at < len(records); at += size {
			if layout.Status(records[at])&(layout.Declined|layout.Settled) == 0 {
				records[at] |= uint64(tooLong)
			}
		}
		if sink.Recorded(first, records, size) {
			w.handOn(first, records, job, sink)
		}
	}
	c.Floats, c.Bytes, c.Output = nil, nil, nil
}

var int8Nats = func() (nats [256]float32) {
	for i := range nats {
		nats[i] = scale.Int8Nats(int8(i))
	}
	return nats
}()

func widen(dst []float32, src []int8) []float32 {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = int8Nats[uint8(x)]
	}
	return dst
}

// handOn deals with the frames whose records have no outcome.
func (w *whole[T]) handOn(first int, records []uint64, job *Job, sink Sink) {
	for frame := first; len(records) > 0; frame, records = frame+1, records[layout.RecordWords(w.columns):] {
		switch status := layout.Status(records[0]); {
		case status&layout.Declined != 0:
			w.wary = status&layout.TooStrong != 0
			w.beyond.decline(status, job, frame, sink)
		case status&tooLong != 0:
			q := listed(job, []int{frame})
			w.passes.decode(&q, sink)
		}
	}
}

// OutcomeOf reads the first word of a record. It reports false if the frame has
// yet to be decoded.
func OutcomeOf(word uint64) (o Outcome, ok bool) {
	return Outcome{
		Converged:   layout.Status(word)&layout.Converged != 0,
		Iterations:  int(uint32(word) >> layout.RecordIterationsShift),
		Unsatisfied: int(word >> layout.RecordUnsatisfiedShift),
	}, layout.Status(word)&(layout.Declined|tooLong) == 0
}
