// Package race ranks codes by their simulated codeword error rate.
package race

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

// Config says how the codes are simulated, with float32 sum-product.
type Config struct {
	EbN0     float64 // in dB
	Seed     uint64  // of the first round; each later one takes the next
	Frames   int64   // for each code in the first round, at least 1
	Schedule decoder.Schedule
	// Threads does not change the result. Zero means all cores.
	Threads int
	// Progress, if set, is called after each code. Rounds count from 1.
	Progress func(round, done, total int)
}

// Standing is how a code did in the last round that it ran.
type Standing struct {
	Entrant                int
	Frames, CodewordErrors int64
}

// CER returns the codeword error rate.
func (s Standing) CER() float64 { return float64(s.CodewordErrors) / float64(s.Frames) }

// Run ranks the codes build(0) to build(entrants-1), best first. It builds each
// when its turn comes, so that a large field takes little memory.
//
// Each round keeps the best quarter and gives it four times the frames, so that
// rounds cost the same. Only the latest round counts, since a survivor's earlier
// ones are biased by its survival.
func Run(ctx context.Context, entrants int, build func(entrant int) (*ldpc.Code, error), c Config) ([]Standing, error) {
	const cut, finalists = 4, 4
	standings := make([]Standing, entrants)
	for i := range standings {
		standings[i].Entrant = i
	}
	for round, field := 1, standings; ; round++ {
		for i := range field {
			code, err := build(field[i].Entrant)
			if err != nil {
				return nil, err
			}
			field[i].Frames = c.Frames
			if field[i].CodewordErrors, err = c.codewordErrors(ctx, code); err != nil {
				return nil, err
			}
			if c.Progress != nil {
				c.Progress(round, i+1, len(field))
			}
		}
		slices.SortStableFunc(field, func(a, b Standing) int { return cmp.Compare(a.CodewordErrors, b.CodewordErrors) })
		if len(field) <= finalists {
			return standings, nil
		}
		field = field[:max(len(field)/cut, finalists)]
		c.Seed, c.Frames = c.Seed+1, c.Frames*cut
	}
}

// codewordErrors counts what ber.Run counts on the same settings.
func (c Config) codewordErrors(parent context.Context, code *ldpc.Code) (int64, error) {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	var claimed, wrong atomic.Int64
	cores := runtime.GOMAXPROCS(0)
	threads := min(cmp.Or(c.Threads, cores), cores)
	work := func() error {
		var w trial.Worker
		if err := w.Prepare(trial.Setup{Code: code, Decoder: decoder.Options{Threads: 1, Schedule: c.Schedule}, Seed: c.Seed}, c.EbN0); err != nil {
			return err
		}
		step := trial.BlockFrames * min(int64(w.Blocks()), c.Frames/int64(threads*trial.BlockFrames)+1)
		for {
			first := claimed.Add(step) - step
			if first >= c.Frames {
				return nil
			}
			span := []trial.Span{{First: uint64(first), Frames: int(min(step, c.Frames-first))}}
			if err := w.Simulate(ctx, span); err != nil {
				return err
			}
			wrong.Add(span[0].Counts.CodewordErrors)
		}
	}
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			if err := work(); err != nil {
				cancel(err)
			}
		})
	}
	workers.Wait()
	return wrong.Load(), context.Cause(ctx)
}
