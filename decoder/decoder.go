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
	"errors"
	"fmt"
	"sync"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/decode/engine"
	"github.com/simplex-ldpc/ldpc/internal/decode/guest"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Decoder decodes the frames of one code. It is not safe for concurrent use, and keeps no
// pointer to a call's buffers.
//
// It allocates nothing after New, except to report an error, if it has one thread or if
// its threads take up to 64 MiB in all. A larger one uses at most GOMAXPROCS threads, and
// all but the first get their memory in the first call that has work for them.
type Decoder struct {
	shape   *shape
	options Options
	kernel  KernelInfo
	plan    engine.Plan
	budget  budget
	threads []*thread
	running sync.WaitGroup
	relay   guest.Relay
	job     engine.Job
	one     [1]Result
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

// New builds a decoder. One that would pass Options.MaxMemory gives a [*MemoryError].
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
	var b budget
	admit := func(m engine.Memory) error {
		b = newBudget(s, &o, m)
		return b.check(&o)
	}
	p, err := engine.New(engine.Config{
		Schedule: schedule, H: s.h, Fingerprint: func() string { return code.Fingerprint().String() },
		Sent: s.transmitted, Known: s.known, Conditioning: o.conditioning(),
		Backend: o.Backend, Arithmetic: arithmetic, TableDriven: o.TableDriven,
		Redundant: redundant > 0, EarlyStop: !o.NoEarlyStop, Accept: o.Accept != nil, Alloc: alloc, Admit: admit,
	})
	if err != nil {
		return nil, err
	}
	info := p.Info()
	d := &Decoder{shape: s, options: o, plan: p, budget: b, kernel: KernelInfo{
		Name: info.Kernel, Backend: info.Backend, Generated: info.Generated, WholeFrames: info.WholeFrames,
		Layout: info.Layout, BatchLayout: info.BatchLayout, Lanes: info.Lanes, BatchFrames: info.Batch, OpsPerEdge: info.OpsPerEdge,
		RedundantChecks: redundant,
	}}
	d.job.Iterations = o.MaxIterations
	for i := range b.threads {
		if t := d.addThread(); i == 0 || !b.lazy {
			d.equip(t)
		}
	}
	return d, nil
}

// Options returns the decoder's options, with the defaults and the back end
// filled in.
func (d *Decoder) Options() Options { return d.options }

// Kernel says which kernel the decoder chose.
func (d *Decoder) Kernel() KernelInfo { return d.kernel }

// Decode decodes one frame, which has an LLR for each transmitted bit. A frame
// that does not converge is no error: its best guess is still written.
func (d *Decoder) Decode(llr []float32, out Output) (r Result, err error) {
	if err = errNoDecoder; !d.missing() {
		err = d.run(&d.shape.size, llr, nil, &out, d.one[:])
	}
	d.single(&r, err)
	return r, err
}

// DecodeInt8 is Decode for LLRs on the scale Int8PerNat, at any precision.
func (d *Decoder) DecodeInt8(llr []int8, out Output) (r Result, err error) {
	if err = errNoDecoder; !d.missing() {
		err = d.run(&d.shape.size, nil, llr, &out, d.one[:])
	}
	d.single(&r, err)
	return r, err
}

// DecodePrefix is Decode for incremental redundancy. It takes the first K+1 or
// more LLRs of a frame of a punctured simplex code or a lift, and decodes the
// code of that length, in that code's time. Codeword and Posterior have that
// length too. Other codes have only their full length. See also [Buffer].
func (d *Decoder) DecodePrefix(llr []float32, out Output) (Result, error) {
	return d.prefix(llr, nil, &out)
}

// DecodePrefixInt8 is DecodePrefix for LLRs on the scale Int8PerNat.
func (d *Decoder) DecodePrefixInt8(llr []int8, out Output) (Result, error) {
	return d.prefix(nil, llr, &out)
}

func (d *Decoder) prefix(floats []float32, int8s []int8, out *Output) (r Result, err error) {
	if d.missing() {
		return Result{Err: errNoDecoder}, errNoDecoder
	}
	size, err := d.shape.prefix(len(floats) + len(int8s))
	if err == nil {
		err = d.run(&size, floats, int8s, out, d.one[:])
	}
	d.single(&r, err)
	return r, err
}

// single fills in a zero result.
func (d *Decoder) single(r *Result, err error) {
	if err != nil {
		r.Err = err
		return
	}
	// Field by field, as they were written: a wider read would wait for the stores.
	one := &d.one[0]
	r.Converged, r.Accepted, r.Iterations = one.Converged, one.Accepted, one.Iterations
	r.Unsatisfied, r.Stage, r.Candidates = one.Unsatisfied, one.Stage, one.Candidates
}

// DecodeBatch decodes len(results) frames that lie back to back in llr, and in
// each buffer of out. It gives what Decode would, in less time.
//
// A frame with a NaN gets a *NaNError in its result, and zeros in out. The
// other frames still decode, and the first such error is then returned.
func (d *Decoder) DecodeBatch(llr []float32, out Output, results []Result) error {
	if d.missing() {
		return errNoDecoder
	}
	return d.run(&d.shape.size, llr, nil, &out, results)
}

// DecodeBatchInt8 is DecodeBatch for LLRs on the scale Int8PerNat.
func (d *Decoder) DecodeBatchInt8(llr []int8, out Output, results []Result) error {
	if d.missing() {
		return errNoDecoder
	}
	return d.run(&d.shape.size, nil, llr, &out, results)
}

var errNoDecoder = errors.New("the decoder is nil or the zero value; get one from New or NewReference")

func (d *Decoder) missing() bool { return d == nil || d.shape == nil }

// run takes the LLRs in one of the two types.
func (d *Decoder) run(size *size, floats []float32, int8s []int8, out *Output, results []Result) error {
	frames := len(results)
	if err := size.check(frames, floats, int8s, out); err != nil || frames == 0 {
		return err
	}
	job, t := &d.job, d.threads[0]
	if t.worker == nil {
		d.equip(t)
	}
	t.writer.begin(size, floats, out, results)
	job.Float, job.Int8, job.Posterior = floats, int8s, out.Posterior
	job.Frames, job.Sent, job.Columns, job.Checks, job.Claim = frames, size.sent, size.n, size.checks, frames
	job.Packed, job.PackedBits = t.writer.packedMessages(), size.k
	job.PackedAlone = job.Packed != nil && out.Codeword == nil && !d.options.OSD
	var first int // of the frames with a NaN
	if (frames == 1 || len(d.threads) == 1) && d.options.Accept == nil {
		t.worker.Decode(job, &t.writer)
		first = t.writer.firstRejected
		job.Release()
		t.writer.end()
	} else {
		first = d.share(size, out, results)
	}
	if first < frames {
		return results[first].Err
	}
	return nil
}
