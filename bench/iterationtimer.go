package bench

import (
	"fmt"
	"time"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// The time of one iteration is the difference between runs of these two
// lengths, which cancels what a frame costs to load and to write out.
const (
	fewIterations  = 4
	manyIterations = 20
)

// iterationBatch is the number of frames in one of those runs, unless the decoder
// needs one for each lane.
const iterationBatch = 16

// iterationTimer measures the cost of one more iteration, on one thread.
type iterationTimer struct {
	frames    *frameSet
	few, many *decoder.Decoder
	out       *decoded
	batch     int     // frames
	next      int     // batch
	pairs     samples // scratch for one turn
	ns        samples
}

func newIterationTimer(frames *frameSet, o decoder.Options) (*iterationTimer, error) {
	t := &iterationTimer{frames: frames, out: newDecoded(frames), batch: iterationBatch}
	var err error
	o.OSD, o.OSDOrder, o.OSDCandidates = false, 0, 0 // no part of an iteration
	o.Threads, o.NoEarlyStop, o.MaxIterations = 1, true, fewIterations
	if t.few, err = newDecoder(frames.code, o); err != nil {
		return nil, err
	}
	o.MaxIterations = manyIterations
	if t.many, err = newDecoder(frames.code, o); err != nil {
		return nil, err
	}
	if k := t.many.Kernel(); needsLongCalls(t.many) {
		t.batch = min(roundUp(max(k.BatchFrames, iterationBatch), k.Lanes), frames.count)
	}
	return t, nil
}

// take records the median over pairs of runs: one interruption can make a
// single difference negative, or many times too large.
func (t *iterationTimer) take(turn turn) error {
	t.pairs = t.pairs[:0]
	for deadline := now() + turn.duration; len(t.pairs) == 0 || now() < deadline; t.next++ {
		from, to := t.frames.batchAt(t.next, t.batch)
		short, err := t.run(t.few, from, to)
		if err != nil {
			return err
		}
		long, err := t.run(t.many, from, to)
		if err != nil {
			return err
		}
		t.pairs = append(t.pairs, float64(long-short)/float64((to-from)*(manyIterations-fewIterations)))
	}
	t.ns = append(t.ns, t.pairs.median())
	return nil
}

func (t *iterationTimer) run(d *decoder.Decoder, from, to int) (time.Duration, error) {
	elapsed, err := timeBatch(d, t.frames, t.out, from, to, to-from)
	if err != nil {
		return 0, err
	}
	if got, want := t.out.iterations(from, to), (to-from)*d.Options().MaxIterations; got != want {
		return 0, fmt.Errorf("%s on %s: %d frames ran %d iterations without early stop, want %d",
			t.frames.code.Name(), d.Options().Backend, to-from, got, want)
	}
	return elapsed, nil
}
