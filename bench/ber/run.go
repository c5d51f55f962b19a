package ber

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

const (
	progressEvery = 200 * time.Millisecond
	saveEvery     = 2 * time.Second
)

// Run simulates each point until it reaches a limit.
//
// If ctx ends or a save fails on the way, it returns the counts so far together
// with the error. Bad settings give a *bench.ConfigError, as does a File that
// holds something else or is in use; that file is left as it was.
func Run(ctx context.Context, c Config) (*Result, error) {
	c, err := c.normalized()
	if err != nil {
		return nil, &bench.ConfigError{Err: err}
	}
	if c.Threads == 0 {
		c.Threads = runtime.GOMAXPROCS(0)
	}
	result, err := c.newResult()
	if err != nil {
		return nil, &bench.ConfigError{Err: err}
	}
	r := &run{Config: c, result: result, share: newShare(c.Stop, c.Shard, c.ShardCount), workers: make([]trial.Worker, c.Threads)}
	if c.File != "" {
		if r.file, err = openResultFile(c.File); err != nil {
			return nil, err
		}
		defer r.file.close()
		if err := r.resume(); err != nil {
			return nil, err
		}
	}
	// Points that are still to come are saved too, so that a merge can tell an
	// unfinished shard.
	for _, level := range c.levels() {
		i := r.result.pointAt(&r.result.Points, level)
		r.update(i, r.result.Points[i])
	}
	if err := r.save(); err != nil {
		return nil, err
	}
	for _, level := range c.levels() {
		i, _ := findPoint(r.result.Points, level)
		if r.result.Points[i].Unfinished {
			err = r.simulate(ctx, i)
			err = errors.Join(err, r.save())
		}
		r.report(i, true)
		if err != nil {
			break
		}
	}
	return r.result, err
}

type run struct {
	Config
	result  *Result
	share   share
	workers []trial.Worker
	file    *resultFile // nil if nothing is saved
	saved   time.Time
}

// resume takes over the counts in the file, if they are of this simulation.
func (r *run) resume() error {
	old := r.file.held
	if old == nil {
		return nil
	}
	const cure = "give the same settings to resume it, or another file"
	if diff := difference(old, r.result); diff != "" {
		return refuse("%s holds other settings than this run: %s; %s", r.File, diff, cure)
	}
	if len(old.Shards) != 1 {
		return refuse("%s is a merge of %d shards: resume the shards' own files, and merge them again", r.File, len(old.Shards))
	}
	if old.Shards[0].Index != r.Shard {
		return refuse("%s holds shard %d, and this run is shard %d: give each shard its own file", r.File, old.Shards[0].Index, r.Shard)
	}
	for _, level := range r.levels() {
		if i, found := findPoint(old.Points, level); found && old.Points[i].Frames > r.share.frames {
			return refuse("%s already has %d frames at %s, and this run allows %d: raise the frame limit, or give another file",
				r.File, old.Points[i].Frames, old.Points[i].LevelText(), r.share.frames)
		}
	}
	old.addProvenance(r.result)
	old.Command, old.Stop = r.result.Command, r.Stop
	r.result = old
	return nil
}

func (r *run) update(i int, p Point) {
	p.Unfinished = !r.share.done(&p)
	p.derive(r.result)
	r.result.Points[i] = p
}

func (r *run) save() error {
	if r.file == nil {
		return nil
	}
	err := r.file.save(r.result)
	r.saved = time.Now()
	return err
}

func (r *run) report(i int, last bool) {
	if p := r.result.Points[i]; r.Progress != nil {
		r.Progress(Progress{Result: r.result, Point: p, Last: last, Fraction: r.share.fraction(&p)})
	}
}

// simulate works on point i until it is finished or ctx ends.
func (r *run) simulate(parent context.Context, i int) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	p := r.result.Points[i]
	l := &ledger{share: r.share, workers: len(r.workers), sum: p, claimed: p.Frames, waiting: map[int64]Point{}, start: time.Now(), earlier: p.Seconds}

	var workers sync.WaitGroup
	for j := range r.workers {
		workers.Go(func() {
			if err := r.work(ctx, &r.workers[j], l, p.Level()); err != nil {
				cancel(err)
			}
		})
	}
	idle := make(chan struct{})
	go func() { workers.Wait(); close(idle) }()

	tick := time.NewTicker(progressEvery)
	defer tick.Stop()
	for {
		select {
		case <-idle:
			if r.update(i, l.snapshot()); r.result.Points[i].Unfinished {
				return context.Cause(ctx)
			}
			return nil
		case <-tick.C:
			if r.update(i, l.snapshot()); !r.result.Points[i].Unfinished {
				cancel(errFinished)
			}
			r.report(i, false)
			if time.Since(r.saved) >= saveEvery {
				if err := r.save(); err != nil {
					cancel(err)
				}
			}
		}
	}
}

// errFinished calls off the blocks beyond the end of a point.
var errFinished = errors.New("the point is finished")

func (r *run) work(ctx context.Context, w *trial.Worker, l *ledger, level float64) error {
	if err := w.Prepare(r.setup(), level); err != nil {
		return err
	}
	var spans []trial.Span
	for {
		from, to := l.claim(w.Blocks())
		if from == to {
			return nil
		}
		spans = spans[:0]
		for at := from; at < to; at = r.share.blockEnd(at) {
			spans = append(spans, trial.Span{First: r.share.frameAt(at), Frames: int(r.share.blockEnd(at) - at)})
		}
		if err := w.Simulate(ctx, spans); err != nil {
			return err
		}
		for _, s := range spans {
			if l.commit(from, pointOf(s.Counts)) {
				return errFinished
			}
			from += int64(s.Frames)
		}
	}
}
