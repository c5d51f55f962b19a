// Package engine decodes frames: it picks a kernel, binds its routines to a
// layout, and keeps workspaces supplied with frames.
//
// A frame goes to the first of these that can take it:
//
//	a whole-frame routine   for short bands of one length, without posteriors or Accept
//	the passes              one call or more for each pass of each iteration
//	the logarithmic passes  for float32 frames beyond the range of likelihood ratios
//
// The first two give the same results, bit for bit.
package engine

import (
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/kernels"
	_ "github.com/simplex-ldpc/ldpc/kernels/cgo"     // registers the C back end, if the build has it
	_ "github.com/simplex-ldpc/ldpc/kernels/presets" // registers the presets' kernels
	_ "github.com/simplex-ldpc/ldpc/kernels/table"   // registers the kernels for every other code
)

// Run is a stretch of consecutive columns.
type Run struct{ Start, Len int }

// Config describes a code and how to decode it.
type Config struct {
	Schedule *layout.Schedule
	H        layout.Matrix
	// Fingerprint is called only if a kernel might be registered under it.
	Fingerprint func() string
	// Sent lists the columns that a frame's LLRs belong to. Of the others, those
	// in Known are certain zeros, and the rest erasures. LLRs beyond those columns
	// are padding, and no frame has more LLRs than H has columns.
	Sent  []Run
	Known []int
	// Conditioning applies to every LLR of a job.
	Conditioning scale.Conditioning

	// Backend must have been resolved.
	Backend     kernels.Backend
	Arithmetic  kernels.Arithmetic
	TableDriven bool
	// Redundant adds the rows of H.Powers, of which there must be some.
	Redundant bool
	EarlyStop bool
	// Accept makes workers ask their sink before they stop, and with EarlyStop
	// after every iteration.
	Accept bool

	// Alloc, if set, supplies zeroed memory, aligned to its size's greatest power
	// of two up to 64, for everything that routines touch.
	Alloc func(bytes int) []byte

	// Admit, if set, may refuse a plan by its size. It is asked before the layouts are
	// built, with a lower bound for a worker, and again after.
	Admit func(Memory) error

	// columns and rows are the size of H, or of blocks, which an Elastic has instead.
	columns, rows int
	blocks        *layout.Blocks
	// screen is Form.Screen.
	screen bool
}

func (c *Config) floats() bool {
	return c.Arithmetic == kernels.Float32SumProduct || c.Arithmetic == kernels.Float32Layered
}

// Select returns the schedule and the arithmetic for a caller's choices. Min-sum has no
// float32.
func Select(layered, int8s, minSum bool) (*layout.Schedule, kernels.Arithmetic) {
	schedule, all := layout.Flooding, [...]kernels.Arithmetic{kernels.Int8MinSum, kernels.Int8SumProduct, kernels.Float32SumProduct}
	if layered {
		schedule, all = layout.Layered, [...]kernels.Arithmetic{kernels.Int8LayeredMinSum, kernels.Int8LayeredSumProduct, kernels.Float32Layered}
	}
	switch {
	case minSum:
		return schedule, all[0]
	case int8s:
		return schedule, all[1]
	}
	return schedule, all[2]
}

// Info describes the kernel and layouts that were chosen.
type Info struct {
	Kernel                 string
	Generated, WholeFrames bool
	Layout, BatchLayout    string
	Lanes                  int
	// Backend is the one in the Config, unless that needs too much memory.
	Backend kernels.Backend
	// Batch is the least number of frames that get BatchLayout.
	Batch      int
	OpsPerEdge float64
}

// Plan is immutable, and makes any number of workers.
type Plan interface {
	Info() Info
	NewWorker() Worker
}

// Worker owns workspaces, and belongs to one goroutine at a time.
type Worker interface {
	// Decode works on a job until it has no frames left. Several workers may
	// share one job. It keeps no pointer into the job's buffers. After a panic in the
	// sink, the worker must not be used again.
	Decode(job *Job, sink Sink)
}

// Sink receives frames as they finish, in any order.
type Sink interface {
	// Finished gets the frame's hard decisions, 64 columns a word from the lowest
	// bit up. The bits beyond the last column are arbitrary.
	Finished(frame int, o Outcome, bits []uint64)
	// Packed gets frames whose messages are in Job.Packed, under Job.PackedAlone: those
	// of the lanes whose bits are set.
	Packed(lanes uint64, frames []int, outcomes []Outcome)
	// Recorded gets frames from first on, as records of a given size: a word for
	// OutcomeOf, and then the hard decisions. Their messages are in Job.Packed
	// already. It skips those that have no outcome, and reports whether any did.
	Recorded(first int, records []uint64, size int) (skipped bool)
	// Accept reports whether the caller takes these decisions. erased marks
	// those that nothing is known of.
	Accept(bits, erased []uint64) bool
	// Rejected reports a frame that holds a NaN.
	Rejected(frame int)
}

// Outcome is how a frame ended.
type Outcome struct {
	Converged, Accepted     bool
	Iterations, Unsatisfied int
}

// Job is a batch of frames of one length.
type Job struct {
	// Float or Int8 holds the frames' LLRs, Sent for each.
	Float []float32
	Int8  []int8
	// Posterior, if not nil, takes Columns LLRs for each frame.
	Posterior []float32
	// Packed, if not nil, may take the first PackedBits of each frame, eight to a byte.
	Packed     []byte
	PackedBits int
	// PackedAlone is set if the sink wants no other bits.
	PackedAlone bool
	// Columns and Checks are the size of H, or less for a shorter frame of a band.
	// That may end within a block, whose other columns are then erased.
	Frames, Sent, Columns, Checks int
	// Iterations is the limit for each frame.
	Iterations int
	// Claim is how many frames a worker takes at a time.
	Claim int

	next atomic.Int64
}

// Rewind makes all frames of the job unclaimed.
func (j *Job) Rewind() { j.next.Store(0) }

// Abandon leaves no frame for a worker that shares the job to claim.
func (j *Job) Abandon() { j.next.Store(int64(j.Frames)) }

// New chooses a kernel and lays the code out for it.
func New(c Config) (Plan, error) {
	if c.columns, c.rows = c.H.Cols(), c.H.Rows(); c.floats() {
		return newPlan[float32](&c)
	}
	return newPlan[int8](&c)
}
