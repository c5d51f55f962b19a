// Package engine runs flooding iterations: it picks a kernel, binds its
// routines to a layout, and keeps workspaces supplied with frames.
package engine

import (
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc/internal/decode/frameops"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
	_ "github.com/simplex-ldpc/ldpc/kernels/cgo"     // registers the C back end, if the build has it
	_ "github.com/simplex-ldpc/ldpc/kernels/presets" // registers the presets' kernels
	_ "github.com/simplex-ldpc/ldpc/kernels/table"   // registers the kernels for every other code
)

// Run is a stretch of consecutive columns.
type Run struct{ Start, Len int }

// Config describes a code and how to decode it.
type Config struct {
	H layout.Matrix
	// Fingerprint is called only if a kernel might be registered under it.
	Fingerprint func() string
	// Sent lists the columns that a frame's LLRs belong to. Of the others, those
	// in Known are certain zeros, and the rest erasures.
	Sent  []Run
	Known []int
	// FirstCheck gives each column's first row, or MaxInt32 if it has none.
	FirstCheck []int32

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
}

// Info describes the kernel and layouts that were chosen.
type Info struct {
	Kernel              string
	Generated           bool
	Layout, BatchLayout string
	Lanes               int
	OpsPerEdge          float64
}

// Plan is immutable, and makes any number of workers.
type Plan interface {
	Info() Info
	NewWorker() Worker
}

// Worker owns workspaces, and belongs to one goroutine at a time.
type Worker interface {
	// Decode works on a job until it has no frames left. Several workers may
	// share one job.
	Decode(job *Job, sink Sink)
}

// Sink receives frames as they finish, in any order.
type Sink interface {
	// Finished gets the frame's hard decisions, 64 columns a word from the lowest
	// bit up. The bits beyond the last column are arbitrary.
	Finished(frame int, o Outcome, bits []uint64)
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

// queue is one worker's share of a job.
type queue struct {
	job        *Job
	frame, end int
}

// pop returns the next frame, if there is one.
func (q *queue) pop() (frame int, ok bool) {
	if q.frame == q.end {
		if q.end == q.job.Frames {
			return 0, false
		}
		end := q.job.Frames // a job for one worker needs no atomic operation
		if q.job.Claim < end {
			end = int(q.job.next.Add(int64(q.job.Claim)))
			q.frame = min(end-q.job.Claim, q.job.Frames)
		}
		q.end = min(end, q.job.Frames)
		return q.pop()
	}
	q.frame++
	return q.frame - 1, true
}

// New chooses a kernel and lays the code out for it.
func New(c Config) (Plan, error) {
	if c.Arithmetic == kernels.Float32SumProduct {
		return newPlan(c, frameops.Float32(c.Backend))
	}
	return newPlan(c, frameops.Int8(c.Backend))
}
