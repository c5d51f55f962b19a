package decoder

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/decode/osd"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// Algorithm is a check-node rule.
type Algorithm string

// The algorithms.
const (
	SumProduct Algorithm = "sum-product"
	MinSum     Algorithm = "min-sum" // offset min-sum, in Int8 only
)

// Precision is the number format of the messages.
type Precision string

// The precisions. Int8 gives the same bits on every back end.
const (
	Float32 Precision = "f32"
	Int8    Precision = "i8"
)

// Schedule is an order in which to update the checks.
type Schedule string

// The schedules, which docs/arithmetic.md defines.
const (
	// Flooding updates every check, and then every column. It is the paper's.
	Flooding Schedule = "flooding"
	// Layered lets each layer of checks use what those before it have just learnt, and
	// so needs about half the iterations.
	Layered Schedule = "layered"
)

// Int8PerNat is the scale of int8 LLRs: one step is half a nat. The
// values 127, -127 and -128 are certain bits.
const Int8PerNat = scale.Int8PerNat

const (
	defaultIterations = 100
	defaultCandidates = 100_000
	maxThreads        = 4096
)

// Options configures a decoder. The zero value is float32 sum-product on the
// fastest back end, on one goroutine, for up to 100 iterations.
type Options struct {
	Backend   kernels.Backend
	Algorithm Algorithm
	// Precision defaults to Float32 for sum-product, and to Int8 for min-sum.
	Precision Precision
	// MaxIterations limits the iterations on one frame. Zero means 100.
	MaxIterations int
	// NoEarlyStop runs all of them, even after a frame has converged.
	NoEarlyStop bool
	// Threads is how many goroutines share a batch. Zero means one. The results
	// do not depend on it.
	Threads int
	// Accept, if set, judges a message, typically by its CRC. It is asked after
	// every iteration, or under NoEarlyStop after the last, and decoding stops when
	// it agrees. The message is packed as in Output, and is valid only during the
	// call. With several threads, calls are concurrent. A panic or runtime.Goexit in
	// it reaches the goroutine that called the decoder, once every thread has stopped.
	// That call's output is then incomplete, and the decoder is still usable.
	Accept func(message []byte) bool
	// RedundantChecks also decodes with the rows of h(x^2), h(x^4) and so on, which
	// a simplex code, or a lift with one shift a tap, has below rate 1/2. They
	// apply as soon as a frame is long enough. KernelInfo says how many there are.
	RedundantChecks bool
	// OSD passes a frame that belief propagation fails on, or that Accept rejects,
	// to ordered-statistics decoding. The code may have up to 1024 columns.
	OSD bool
	// OSDOrder, from 0 to 3, is the most information bits that OSD flips.
	OSDOrder int
	// OSDCandidates limits the codewords that OSD tries for a frame, and so its
	// latency. Zero means 100,000.
	OSDCandidates int
	// TableDriven ignores generated kernels, to measure what they gain.
	TableDriven bool
	// Schedule defaults to Flooding.
	Schedule Schedule
	// MaxMemory limits the bytes of a decoder or a stream, by an estimate that is made
	// before they are allocated. Zero means DefaultMaxMemory.
	MaxMemory int64
	// LLRScale multiplies every LLR that the decoder is given. Zero means 1. Posteriors
	// are not scaled back.
	LLRScale float32
	// LLRClip then limits the magnitude of each, in nats. Zero means no limit. With a
	// clip no LLR is certain, not even infinity or an int8 of ±127, so the decoder can
	// overturn what a receiver has saturated. Shortened bits stay certain.
	LLRClip float32
}

// Validate reports what New would refuse in the options, whatever the code.
func (o Options) Validate() error {
	_, err := o.Resolve()
	return err
}

// Resolve is Validate, and returns the options with the defaults and the back end filled in.
func (o Options) Resolve() (Options, error) {
	o.Algorithm = cmp.Or(o.Algorithm, SumProduct)
	if o.Algorithm == MinSum {
		o.Precision = cmp.Or(o.Precision, Int8)
	}
	o.Precision = cmp.Or(o.Precision, Float32)
	o.Schedule = cmp.Or(o.Schedule, Flooding)
	o.MaxIterations = cmp.Or(o.MaxIterations, defaultIterations)
	o.Threads = cmp.Or(o.Threads, 1)
	if o.OSD {
		o.OSDCandidates = cmp.Or(o.OSDCandidates, defaultCandidates)
	}
	var err error
	switch {
	case o.Algorithm != SumProduct && o.Algorithm != MinSum:
		err = fmt.Errorf("algorithm %q is unknown; choose %s or %s", o.Algorithm, SumProduct, MinSum)
	case o.Precision != Float32 && o.Precision != Int8:
		err = fmt.Errorf("precision %q is unknown; choose %s or %s", o.Precision, Float32, Int8)
	case o.Algorithm == MinSum && o.Precision != Int8:
		err = fmt.Errorf("%s has no precision %s; choose %s", MinSum, o.Precision, Int8)
	case o.Schedule != Flooding && o.Schedule != Layered:
		err = fmt.Errorf("schedule %q is unknown; choose %s or %s", o.Schedule, Flooding, Layered)
	case o.MaxIterations < 0:
		err = fmt.Errorf("the iteration limit is %d, want at least 1", o.MaxIterations)
	case o.Threads < 0 || o.Threads > maxThreads:
		err = fmt.Errorf("the thread count is %d, want 1 to %d", o.Threads, maxThreads)
	case o.MaxMemory < 0:
		err = fmt.Errorf("the limit on memory is %d bytes, want at least 1, or 0 for the default", o.MaxMemory)
	case !o.OSD && (o.OSDOrder != 0 || o.OSDCandidates != 0):
		err = errors.New("an OSD order or candidate limit is given, but OSD is off")
	case o.OSDOrder < 0 || o.OSDOrder > osd.MaxOrder:
		err = fmt.Errorf("the OSD order is %d, want 0 to %d", o.OSDOrder, osd.MaxOrder)
	case o.OSDCandidates < 0:
		err = fmt.Errorf("the limit on OSD candidates is %d, want at least 1", o.OSDCandidates)
	case o.LLRScale != 0 && !(o.LLRScale >= scale.MinScale && o.LLRScale <= scale.MaxScale):
		err = fmt.Errorf("the LLR scale is %g, want %g to %g", o.LLRScale, scale.MinScale, scale.MaxScale)
	case !(o.LLRClip >= 0 && o.LLRClip < scale.Float32Certain):
		err = fmt.Errorf("the LLR clip is %g, want a positive number of nats below %g, such as 12", o.LLRClip, scale.Float32Certain)
	default:
		o.Backend, err = o.Backend.Resolve()
	}
	return o, err
}

func (o *Options) conditioning() scale.Conditioning {
	return scale.NewConditioning(o.LLRScale, o.LLRClip, o.Precision == Int8)
}
