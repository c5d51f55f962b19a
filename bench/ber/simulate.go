package ber

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/simplex-ldpc/ldpc/internal/sim/patience"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

// callTime is what a worker's call should take, so that counts keep coming on a slow code.
const callTime = 200 * time.Millisecond

// errFinished calls off the blocks beyond the end of a point.
var errFinished = errors.New("the point is finished")

// simulate works on point i until it is finished, its time is up, or ctx ends.
func (r *run) simulate(parent context.Context, i int) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	p := r.result.Points[i]
	l := &ledger{share: r.share, workers: len(r.workers), sum: p, claimed: p.Frames, waiting: map[int64]Point{}, start: time.Now(), earlier: p.Seconds}

	var workers sync.WaitGroup
	for j := range r.workers {
		w := &r.workers[j]
		workers.Go(func() {
			if err := r.work(ctx, w, l, p.Level()); err != nil {
				cancel(err)
			}
		})
	}
	idle := make(chan struct{})
	go func() { workers.Wait(); close(idle) }()

	if !r.watch(parent, i, l, idle) {
		r.workers = make([]trial.Worker, r.Threads) // the old ones are still in use
	}
	if r.update(i, l.snapshot()); !r.result.Points[i].Unfinished {
		return nil
	}
	if ctx.Err() == nil {
		r.warnf("no frame at %s was decoded within the time limit: raise it, or allow fewer iterations", p.LevelText())
	}
	return context.Cause(ctx)
}

// watch reports and saves while the workers run, and returns whether it saw them end.
func (r *run) watch(ctx context.Context, i int, l *ledger, idle <-chan struct{}) bool {
	tick := time.NewTicker(progressEvery)
	defer tick.Stop()
	for {
		select {
		case <-idle:
			return true
		case <-ctx.Done():
			return false
		case <-tick.C:
		}
		r.update(i, l.snapshot())
		if limit := r.share.seconds; limit > 0 && r.result.Points[i].Seconds >= max(limit, l.earlier)+patience.Grace.Seconds() {
			return false
		}
		r.report(i, false)
		if time.Since(r.saved) >= saveEvery {
			r.save()
		}
	}
}

func (r *run) work(ctx context.Context, w *trial.Worker, l *ledger, level float64) error {
	if err := w.Prepare(r.setup(), level); err != nil {
		return err
	}
	var spans []trial.Span
	for frames := int64(1); ; {
		from, to := l.claim(frames)
		if from == to {
			return nil
		}
		spans = spans[:0]
		for at := from; at < to; at = r.share.blockEnd(at) {
			spans = append(spans, trial.Span{First: r.share.frameAt(at), Frames: int(min(r.share.blockEnd(at), to) - at)})
		}
		start := time.Now()
		if err := w.Simulate(ctx, spans); err != nil {
			return err
		}
		frames = min(4*frames, int64(w.Blocks())*blockFrames)
		// Fewer frames than lanes would take as long, and do less.
		if took := time.Since(start); took > callTime/4 && !w.HasLanes() {
			frames = min(frames, max((to-from)*int64(callTime)/int64(took), 1))
		}
		for _, s := range spans {
			if l.commit(from, pointOf(s.Counts)) {
				return errFinished
			}
			from += int64(s.Frames)
		}
	}
}
