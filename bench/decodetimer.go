package bench

import (
	"cmp"
	"fmt"
	"time"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// row gathers the measurements of one decoder on one workload.
type row struct {
	frames     *frameSet
	arithmetic Arithmetic
	kernel     Kernel
	workload   Workload
	counted    *decoded // every frame, with its codeword

	// A turn of a slow decoder covers only some of the frames, and under early
	// stop frames differ in cost. Time for each iteration run is comparable
	// from turn to turn; time for each frame is not.
	iterationNS samples
	latencyNS   samples
}

func newRow(frames *frameSet, o decoder.Options) row {
	return row{
		frames:  frames,
		counted: newDecoded(frames),
		workload: Workload{
			EbN0: frames.ebn0, Seed: frames.seed, Frames: frames.count,
			MaxIterations: o.MaxIterations, EarlyStop: !o.NoEarlyStop,
			Batch: 1, Threads: 1,
		},
		latencyNS: make(samples, 0, frames.count),
	}
}

// timeEach decodes the frames one by one, records the latency of each, and
// returns the sum.
func (r *row) timeEach(
	decode func([]float32, decoder.Output) (decoder.Result, error),
	output func(from, to int) decoder.Output,
	results []decoder.Result, from, to int,
) (total time.Duration, err error) {
	for i := from; i < to; i++ {
		llr, out := r.frames.llrs(i, i+1), output(i, i+1)
		start := now()
		results[i], err = decode(llr, out)
		elapsed := now() - start
		if err != nil {
			return 0, err
		}
		r.latencyNS = append(r.latencyNS, float64(elapsed))
		total += elapsed
	}
	return total, nil
}

func (r *row) result() Result {
	code, count := r.frames.code, r.frames.count
	meanIterations := float64(r.counted.iterations(0, count)) / float64(count)
	frameNS := r.iterationNS.median() * meanIterations
	var repeats []float64
	for _, ns := range r.iterationNS {
		repeats = append(repeats, ns*meanIterations)
	}
	return Result{
		CodeInfo:           describeCode(code),
		Arithmetic:         r.arithmetic,
		Kernel:             r.kernel,
		Workload:           r.workload,
		InfoMbps:           ratio(1e3*float64(code.K()), frameNS),
		NSPerFrame:         frameNS,
		NSPerEdgeIteration: ratio(r.iterationNS.median(), float64(code.Edges())),
		RepeatNS:           repeats,
		Spread:             r.iterationNS.spread(),
		Repeats:            len(r.iterationNS),
		MeanIterations:     meanIterations,
		LatencyMedianNS:    r.latencyNS.median(),
		LatencyP99NS:       r.latencyNS.quantile(0.99),
		Errors:             r.counted.errors(r.frames),
	}
}

func (r *row) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s on %s: %w", r.frames.code.Name(), r.arithmetic.Backend, err)
}

// kernelTimer times a decoder.Decoder: single frames for latency, then batches
// for throughput.
type kernelTimer struct {
	row
	decoder *decoder.Decoder
	out     *decoded // of the timed calls
	next    int      // batch
}

// newKernelTimer takes a batch as in ThroughputConfig.
func newKernelTimer(frames *frameSet, o decoder.Options, batch int) (*kernelTimer, error) {
	d, err := newDecoder(frames.code, o)
	if err != nil {
		return nil, err
	}
	k := &kernelTimer{row: newRow(frames, d.Options()), decoder: d, out: newDecoded(frames)}
	k.arithmetic, k.kernel = describeArithmetic(d), describeKernel(d)
	k.workload.Threads = d.Options().Threads
	usual := batchFrames
	if k.workload.Threads > 1 || needsLongCalls(d) { // a short batch would be over before the threads woke
		usual = frames.count
	}
	k.workload.Batch = min(cmp.Or(batch, usual), frames.count)
	return k, nil
}

func (k *kernelTimer) take(t turn) error {
	if t.index == 0 {
		err := k.decoder.DecodeBatch(k.frames.llr, k.counted.fullOutput(0, k.frames.count), k.counted.results)
		if err != nil {
			return k.blame(err)
		}
	}
	if err := k.timeSingles(t.share(k.frames.count)); err != nil {
		return k.blame(err)
	}
	return k.blame(k.timeBatches(t.duration))
}

func (k *kernelTimer) timeSingles(from, to int) error {
	// Other rows have had the caches since the last turn.
	if _, err := k.decoder.Decode(k.frames.llrs(0, 1), k.out.messageOutput(0, 1)); err != nil {
		return err
	}
	clear(k.out.messages.span(from, to))
	if _, err := k.timeEach(k.decoder.Decode, k.out.messageOutput, k.out.results, from, to); err != nil {
		return err
	}
	return k.out.confirm(k.counted, from, to)
}

// timeBatches decodes batches for the given time, and at least one.
func (k *kernelTimer) timeBatches(duration time.Duration) error {
	var elapsed time.Duration
	iterations := 0
	span := roundUp(batchFrames, k.workload.Batch) // short calls share a reading of the clock
	for deadline := now() + duration; iterations == 0 || now() < deadline; k.next++ {
		from, to := k.frames.batchAt(k.next, span)
		spent, err := timeBatch(k.decoder, k.frames, k.out, from, to, k.workload.Batch)
		if err != nil {
			return err
		}
		if err := k.out.confirm(k.counted, from, to); err != nil {
			return err
		}
		elapsed += spent
		iterations += k.out.iterations(from, to)
	}
	k.iterationNS = append(k.iterationNS, float64(elapsed)/float64(iterations))
	return nil
}

// timeBatch times DecodeBatch calls of size frames, from LLRs to packed messages.
func timeBatch(d *decoder.Decoder, frames *frameSet, into *decoded, from, to, size int) (time.Duration, error) {
	clear(into.messages.span(from, to)) // or an earlier call's output could pass for this one's
	start := now()
	for ; from < to; from += size {
		end := min(from+size, to)
		if err := d.DecodeBatch(frames.llrs(from, end), into.messageOutput(from, end), into.results[from:end]); err != nil {
			return 0, err
		}
	}
	return now() - start, nil
}

// referenceTimer times the textbook decoder. That is too slow for more than one
// pass over the frames, so the same calls give its speed, latency and errors.
type referenceTimer struct {
	row
	decoder *decoder.Reference
}

// newReferenceTimer takes the stopping rule and the schedule of a kernel's row.
func newReferenceTimer(frames *frameSet, like referenceJob) (*referenceTimer, error) {
	o := decoder.Options{MaxIterations: like.rule.MaxIterations, NoEarlyStop: !like.rule.EarlyStop, Schedule: like.schedule}
	d, err := decoder.NewReference(frames.code, o)
	if err != nil {
		return nil, &ConfigError{err}
	}
	r := &referenceTimer{row: newRow(frames, o), decoder: d}
	r.arithmetic = Arithmetic{Backend: referenceBackend, Algorithm: decoder.SumProduct, Precision: "f64", Schedule: like.schedule}
	r.kernel = Kernel{Name: "textbook", Layout: "scalar", BatchLayout: "scalar", Lanes: 1}
	return r, nil
}

func (r *referenceTimer) take(t turn) error {
	from, to := t.share(r.frames.count)
	if from == to {
		return nil
	}
	total, err := r.timeEach(r.decoder.Decode, r.counted.fullOutput, r.counted.results, from, to)
	if err != nil {
		return r.blame(err)
	}
	r.iterationNS = append(r.iterationNS, float64(total)/float64(r.counted.iterations(from, to)))
	return nil
}
