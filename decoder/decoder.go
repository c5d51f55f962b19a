// Package decoder decodes LDPC codes by belief propagation, on the
// fastest kernel that the code and the CPU allow.
//
// An LLR is ln(P(0)/P(1)), so a positive one means bit 0. Zero is an erasure,
// and infinite or huge values are certain bits.
//
// An [ldpc.Code] is immutable, and any number of goroutines and decoders may
// share it. A [Decoder] or a [Reference] belongs to one goroutine at a time.
package decoder

import (
	"fmt"
	"sync"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Decoder decodes the frames of one code. It allocates nothing after New,
// except to report an error. It is not safe for concurrent use.
type Decoder struct {
	shape   *shape
	options Options
	kernel  KernelInfo
	threads []*thread
	running sync.WaitGroup
	job     engine.Job
	one     [1]Result
}

// thread is the state of one goroutine of a batch.
type thread struct {
	worker engine.Worker
	writer writer
	// run is the goroutine's function, made once so that starting it is free.
	run func()
}

// KernelInfo describes the kernel that a decoder runs.
type KernelInfo struct {
	// Name is the name of a generated kernel, or "table".
	Name    string
	Backend kernels.Backend
	// Generated is set if the kernel was generated for this code.
	Generated bool
	// WholeFrames is set if one generated routine decodes frames of the full length
	// from start to end, whenever their posteriors are not asked for.
	WholeFrames bool
	// Layout says what a vector holds when a single frame is decoded, and
	// BatchLayout in a long batch: "band", "circulant", "staged", "lanes" or
	// "scalar".
	Layout, BatchLayout string
	// BatchFrames is the least number of frames in a call that get BatchLayout. Where
	// that is "lanes", speed keeps rising up to some thousands of frames.
	BatchFrames int
	// Lanes is the number of values in a vector.
	Lanes int
	// OpsPerEdge is the number of arithmetic instructions in the check and
	// variable passes of one iteration of a batch, divided by the edges of H. With
	// WholeFrames it includes the syndrome.
	OpsPerEdge float64
	// RedundantChecks is the number of rows that Options.RedundantChecks added at
	// the code's full length. It is zero for a code that has none.
	RedundantChecks int
}

// New builds a decoder.
func New(code *ldpc.Code, o Options) (*Decoder, error) {
	return newDecoder(code, o, nil)
}

// newDecoder lets tests supply the workspaces' memory.
func newDecoder(code *ldpc.Code, o Options, alloc func(bytes int) []byte) (*Decoder, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	if err := checkDecodeOnly(code, &o); err != nil {
		return nil, err
	}
	s, err := newShape(code)
	if err != nil {
		return nil, err
	}
	if o.OSD {
		if err := checkOSD(s); err != nil {
			return nil, err
		}
	}
	redundant := 0
	if o.RedundantChecks {
		for _, f := range s.h.Powers() {
			redundant += s.n - f*(s.n-s.checks)
			s.columnWeight += len(s.h.Band.Taps)
		}
	}
	if o.Precision == Int8 && o.Schedule == Flooding && s.columnWeight > scale.Int8MaxColumnWeight {
		return nil, fmt.Errorf("the code has a column of weight %d, and precision %s allows %d; choose %s", s.columnWeight, Int8, scale.Int8MaxColumnWeight, Float32)
	}
	schedule, arithmetic := engine.Select(o.Schedule == Layered, o.Precision == Int8, o.Algorithm == MinSum)
	p, err := engine.New(engine.Config{
		Schedule: schedule, H: s.h, Fingerprint: func() string { return code.Fingerprint().String() },
		Sent: s.transmitted, Known: s.known, Conditioning: o.conditioning(),
		Backend: o.Backend, Arithmetic: arithmetic, TableDriven: o.TableDriven,
		Redundant: redundant > 0, EarlyStop: !o.NoEarlyStop, Accept: o.Accept != nil, Alloc: alloc,
	})
	if err != nil {
		return nil, err
	}
	info := p.Info()
	d := &Decoder{shape: s, options: o, kernel: KernelInfo{
		Name: info.Kernel, Backend: info.Backend, Generated: info.Generated, WholeFrames: info.WholeFrames,
		Layout: info.Layout, BatchLayout: info.BatchLayout, Lanes: info.Lanes, BatchFrames: info.Batch, OpsPerEdge: info.OpsPerEdge,
		RedundantChecks: redundant,
	}}
	d.job.Iterations = o.MaxIterations
	for range o.Threads {
		t := &thread{worker: p.NewWorker(), writer: newWriter(s, o.Accept)}
		if o.OSD {
			t.writer.rescuer = newRescuer(d, &t.writer, p.NewWorker())
		}
		t.run = func() {
			defer d.running.Done()
			t.worker.Decode(&d.job, &t.writer)
		}
		d.threads = append(d.threads, t)
	}
	return d, nil
}

// alone moves one of the threads into a decoder of its own.
func (d *Decoder) alone(i int) *Decoder {
	single := &Decoder{shape: d.shape, options: d.options, kernel: d.kernel, threads: d.threads[i : i+1]}
	single.job.Iterations = d.options.MaxIterations
	if r := d.threads[i].writer.rescuer; r != nil {
		r.batch = &single.job
	}
	return single
}

// Options returns the decoder's options, with the defaults and the back end
// filled in.
func (d *Decoder) Options() Options { return d.options }

// Kernel says which kernel the decoder chose.
func (d *Decoder) Kernel() KernelInfo { return d.kernel }

// Decode decodes one frame, which has an LLR for each transmitted bit. A frame
// that does not converge is no error: its best guess is still written.
func (d *Decoder) Decode(llr []float32, out Output) (Result, error) {
	d.job.Float, d.job.Int8 = llr, nil
	return d.single(d.run(&d.shape.size, len(llr), &out, d.one[:]))
}

// DecodeInt8 is Decode for LLRs on the scale Int8PerNat, at any precision.
func (d *Decoder) DecodeInt8(llr []int8, out Output) (Result, error) {
	d.job.Float, d.job.Int8 = nil, llr
	return d.single(d.run(&d.shape.size, len(llr), &out, d.one[:]))
}

// DecodePrefix is Decode for incremental redundancy. It takes the first K+1 or
// more LLRs of a frame of a punctured simplex code or a lift, and decodes the
// code of that length, in that code's time. Codeword and Posterior have that
// length too. Other codes have only their full length. See also [Buffer].
func (d *Decoder) DecodePrefix(llr []float32, out Output) (Result, error) {
	d.job.Float, d.job.Int8 = llr, nil
	return d.prefix(len(llr), &out)
}

// DecodePrefixInt8 is DecodePrefix for LLRs on the scale Int8PerNat.
func (d *Decoder) DecodePrefixInt8(llr []int8, out Output) (Result, error) {
	d.job.Float, d.job.Int8 = nil, llr
	return d.prefix(len(llr), &out)
}

func (d *Decoder) prefix(llrs int, out *Output) (Result, error) {
	size, err := d.shape.prefix(llrs)
	if err == nil {
		err = d.run(&size, llrs, out, d.one[:])
	}
	return d.single(err)
}

func (d *Decoder) single(err error) (Result, error) {
	if err != nil {
		return Result{Err: err}, err
	}
	// Field by field, as they were written: a wider read would wait for the stores.
	r := &d.one[0]
	return Result{Converged: r.Converged, Accepted: r.Accepted, Iterations: r.Iterations, Unsatisfied: r.Unsatisfied, Stage: r.Stage, Candidates: r.Candidates}, nil
}

// DecodeBatch decodes len(results) frames that lie back to back in llr, and in
// each buffer of out. It gives what Decode would, in less time.
//
// A frame with a NaN gets a *NaNError in its result, and zeros in out. The
// other frames still decode, and the first such error is then returned.
func (d *Decoder) DecodeBatch(llr []float32, out Output, results []Result) error {
	d.job.Float, d.job.Int8 = llr, nil
	return d.run(&d.shape.size, len(llr), &out, results)
}

// DecodeBatchInt8 is DecodeBatch for LLRs on the scale Int8PerNat.
func (d *Decoder) DecodeBatchInt8(llr []int8, out Output, results []Result) error {
	d.job.Float, d.job.Int8 = nil, llr
	return d.run(&d.shape.size, len(llr), &out, results)
}

// claimsPerThread balances the threads' loads against their contention.
const claimsPerThread = 64

func (d *Decoder) run(size *size, llrs int, out *Output, results []Result) error {
	frames := len(results)
	if err := size.check(frames, llrs, out); err != nil || frames == 0 {
		return err
	}
	job, threads := &d.job, d.threads[:min(len(d.threads), frames)]
	job.Posterior = out.Posterior
	job.Frames, job.Sent, job.Columns, job.Checks, job.Claim = frames, size.sent, size.n, size.checks, frames
	for _, t := range threads {
		t.writer.begin(size, job.Float, out, results)
	}
	job.Packed, job.PackedBits = threads[0].writer.packedMessages(), size.k
	job.PackedAlone = job.Packed != nil && out.Codeword == nil && !d.options.OSD
	if len(threads) > 1 {
		job.Claim = max(frames/(claimsPerThread*len(threads)), 1)
		job.Rewind()
		d.running.Add(len(threads) - 1)
		for _, t := range threads[1:] {
			go t.run()
		}
	}
	threads[0].worker.Decode(job, &threads[0].writer)
	if len(threads) > 1 {
		d.running.Wait()
	}
	first := frames
	for _, t := range threads {
		first = min(first, t.writer.firstRejected)
	}
	if first < frames {
		return results[first].Err
	}
	return nil
}
