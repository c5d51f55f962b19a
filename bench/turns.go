package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"
)

// DefaultRepeats is the number of turns that each measurement gets by default.
const DefaultRepeats = 9

const maxRepeats = 1000

// Timing says how long to measure.
type Timing struct {
	// Duration is shared equally among all the turns. However short it is,
	// every turn does some work and every frame is decoded.
	Duration time.Duration
	// Repeats is the number of turns of each measurement; 0 means
	// DefaultRepeats.
	Repeats int
}

func (t Timing) resolve() (Timing, error) {
	t.Repeats = cmp.Or(t.Repeats, DefaultRepeats)
	switch {
	case t.Duration < 0:
		return t, invalidf("the measuring time is %v, want 0 or more", t.Duration)
	case t.Repeats < 1 || t.Repeats > maxRepeats:
		return t, invalidf("the number of repeats is %d, want 1 to %d", t.Repeats, maxRepeats)
	}
	return t, nil
}

// turn is one repeat of one measurement.
type turn struct {
	index, count int
	duration     time.Duration
}

// share returns this turn's part of n items. The turns cover each item once.
func (t turn) share(n int) (from, to int) {
	return n * t.index / t.count, n * (t.index + 1) / t.count
}

// A timer takes one sample of its measurement in each turn.
type timer interface {
	take(turn) error
}

// inTurns goes round the timers once for each repeat, so that a change of clock
// speed or of load falls on all of them alike.
func inTurns(ctx context.Context, timing Timing, timers []timer) error {
	t := turn{count: timing.Repeats}
	t.duration = timing.Duration / time.Duration(t.count*len(timers))
	runtime.GC() // or the set-up's garbage is collected during the first turns
	for t.index = range t.count {
		for _, each := range timers {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err := each.take(t); err != nil {
				return err
			}
		}
	}
	return nil
}

// samples holds repeated measurements of one quantity, at least one.
type samples []float64

// quantile returns the smallest sample with at least the share p of all the
// samples at or below it.
func (s samples) quantile(p float64) float64 {
	rank := int(math.Ceil(p * float64(len(s))))
	return slices.Sorted(slices.Values(s))[max(rank, 1)-1]
}

func (s samples) median() float64 { return s.quantile(0.5) }

// spread is the interquartile range over the median.
func (s samples) spread() float64 {
	return math.Abs(ratio(s.quantile(0.75)-s.quantile(0.25), s.median()))
}

// ratio is a/b, or 0 where that is undefined: JSON has no NaN or infinity.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// ConfigError reports settings that cannot be measured, as opposed to a
// measurement that went wrong.
type ConfigError struct{ Err error }

func (e *ConfigError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *ConfigError) Unwrap() error { return e.Err }

func invalidf(format string, args ...any) error {
	return &ConfigError{fmt.Errorf(format, args...)}
}
