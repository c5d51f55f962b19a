package ber

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/internal/sim/patience"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

const progressEvery = 200 * time.Millisecond

// Run simulates each point until it reaches a limit.
//
// If ctx ends on the way, it returns the counts so far together with the error, or nil if
// it has yet to start. A failed save is tried again, and only the last gives [ErrNotSaved].
// Bad settings give a *bench.ConfigError, as does a File that holds something else or is
// in use; that file is left as it was.
//
// Run keeps to ctx and to the time limit by not waiting for a decoder. Each thread may
// therefore finish its present call in the background, and those frames do not count.
func Run(ctx context.Context, c Config) (*Result, error) {
	if ctx == nil {
		return nil, refuse("the context is nil; give context.Background() if there is none")
	}
	r, err := patience.Call(ctx, func() (*run, error) { return newRun(c) })
	if err != nil {
		return nil, err
	}
	if r.File != "" {
		if r.file, err = awaitResultFile(ctx, &r.Config); err != nil {
			return nil, err
		}
		defer r.file.close()
		if err := r.resume(); err != nil {
			return nil, err
		}
	}
	// Points that are still to come are saved too, so that a merge can tell an
	// unfinished shard.
	for _, level := range r.levels() {
		i := r.result.pointAt(&r.result.Points, level)
		r.update(i, r.result.Points[i])
	}
	r.save()
	for _, level := range r.levels() {
		i, _ := findPoint(r.result.Points, level)
		if r.result.Points[i].Unfinished {
			err = r.simulate(ctx, i)
			r.save()
		}
		r.report(i, true)
		if err != nil {
			break
		}
	}
	return r.result, errors.Join(err, r.saveLast())
}

// newRun builds a decoder, which takes seconds for a long code.
func newRun(c Config) (*run, error) {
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
	return &run{Config: c, result: result, share: newShare(c.Stop, c.Shard, c.ShardCount), workers: make([]trial.Worker, c.Threads)}, nil
}

type run struct {
	Config
	result  *Result
	share   share
	workers []trial.Worker
	file    *resultFile // nil if nothing is saved
	saved   time.Time
	saveErr error // of the latest save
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

func (r *run) report(i int, last bool) {
	if p := r.result.Points[i]; r.Progress != nil {
		r.Progress(Progress{Result: r.result, Point: p, Last: last, Fraction: r.share.fraction(&p)})
	}
}
