package engine

import (
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// presetTaps are those of C4, which has whole-frame routines at 150 columns.
var presetTaps = []int{0, 2, 21, 29, 60, 72, 75}

func band(columns int, taps ...int) layout.Matrix {
	return layout.Matrix{
		Z: 1, Band: &tanner.Band{Taps: taps, Z: 1, Shifts: make([]int, len(taps))},
		Graph: tanner.Build(columns-taps[len(taps)-1], columns, func(dst []int, i int) []int {
			for _, tap := range taps {
				dst = append(dst, i+tap)
			}
			return dst
		}),
	}
}

// unstructured is a matrix in which, as in a band, each row ends in a new column.
func unstructured() layout.Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	return layout.Matrix{Z: 1, Graph: tanner.Build(40, 70, func(dst []int, i int) []int {
		dst = append(append(dst, rng.Perm(30 + i)[:2+i%3]...), 30+i)
		slices.Sort(dst)
		return dst
	})}
}

func config(h layout.Matrix, b kernels.Backend, a kernels.Arithmetic) Config {
	return Config{
		Schedule: layout.Flooding, H: h, Fingerprint: func() string { return "none" },
		Sent: []Run{{0, h.Cols()}}, Backend: b, Arithmetic: a, EarlyStop: true,
	}
}

func mustPlan(t *testing.T, c Config) Plan {
	t.Helper()
	p, err := New(c)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func newJob(h layout.Matrix, llr []float32, iterations int) *Job {
	frames := len(llr) / h.Cols()
	return &Job{Float: llr, Frames: frames, Sent: h.Cols(), Columns: h.Cols(), Checks: h.Rows(), Iterations: iterations, Claim: frames}
}

// delivery is what a sink was told of a frame.
type delivery struct {
	Outcome
	// bits has a 0 or a 1 for each column.
	bits     string
	rejected bool
}

// recorder is a sink that several workers may share.
type recorder struct {
	sync.Mutex
	columns int
	frames  [][]delivery
}

// decode runs a job on some workers, and returns the one delivery of each frame.
func decode(t *testing.T, job *Job, workers ...Worker) []delivery {
	t.Helper()
	r := &recorder{columns: job.Columns, frames: make([][]delivery, job.Frames)}
	job.Rewind()
	var running sync.WaitGroup
	for _, w := range workers {
		running.Go(func() { w.Decode(job, r) })
	}
	running.Wait()
	for frame, all := range r.frames {
		if len(all) != 1 {
			t.Fatalf("frame %d reached the sink %d times", frame, len(all))
		}
	}
	return slices.Concat(r.frames...)
}

func (r *recorder) add(frame int, d delivery) {
	r.Lock()
	defer r.Unlock()
	r.frames[frame] = append(r.frames[frame], d)
}

func (r *recorder) Finished(frame int, o Outcome, words []uint64) {
	bits := make([]byte, r.columns)
	for c := range bits {
		bits[c] = byte(words[c/64] >> (c % 64) & 1)
	}
	r.add(frame, delivery{Outcome: o, bits: string(bits)})
}

func (r *recorder) Packed(lanes uint64, frames []int, outcomes []Outcome) {
	for lane := range each(lanes) {
		r.add(frames[lane], delivery{Outcome: outcomes[lane]})
	}
}

func (r *recorder) Recorded(first int, records []uint64, size int) (skipped bool) {
	for i := range len(records) / size {
		if o, ok := OutcomeOf(records[i*size]); ok {
			r.Finished(first+i, o, records[i*size+1:])
		} else {
			skipped = true
		}
	}
	return skipped
}

func (*recorder) Accept(_, _ []uint64) bool { return false }
func (r *recorder) Rejected(frame int)      { r.add(frame, delivery{rejected: true}) }
