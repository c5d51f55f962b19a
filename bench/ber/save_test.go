package ber

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
)

func TestFailedSavesAreRetried(t *testing.T) {
	for _, mended := range []bool{true, false} {
		c := quick(Stop{MaxFrames: 300})
		want := whole(c).Points
		c.File = filepath.Join(t.TempDir(), "r.json")
		must(0, os.MkdirAll(c.File+".saving/obstacle", 0o700))
		var warnings []string
		c.Warn = func(message string) { warnings = append(warnings, message) }
		c.Progress = func(p Progress) {
			if mended && p.Last && p.Point.EbN0 == 3.5 {
				must(0, os.RemoveAll(c.File+".saving"))
			}
		}
		r, err := Run(t.Context(), c)
		wantSameCounts(t, r.Points, want)
		if errors.Is(err, ErrNotSaved) == mended || len(warnings) == 0 || !strings.Contains(warnings[0], "tries again") {
			t.Fatalf("mended %v: got %v and %q", mended, err, warnings)
		}
		if mended {
			wantSameCounts(t, must(ReadFile(c.File)).Points, want)
		}
	}
}

func TestLockOfAnotherHostIsAwaited(t *testing.T) {
	for _, event := range []string{"released", "saved", "interrupted"} {
		c := quick(Stop{MaxFrames: 20})
		c.File = filepath.Join(t.TempDir(), "r.json")
		held := must(lock(lockPath(c.File)))
		must(held.WriteString("a dead node"))
		ctx, cancel := context.WithCancel(t.Context())
		c.Warn = func(string) {
			switch event {
			case "released":
				unlock(held)
			case "saved":
				must(0, os.WriteFile(c.File, nil, 0o600))
			default:
				cancel()
			}
		}
		_, err := Run(ctx, c)
		if want := map[string]error{"saved": errLocked, "interrupted": context.Canceled}[event]; !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", event, err, want)
		}
		cancel()
		unlock(held)
	}
}

func TestDeviceAsFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs /dev/null")
	}
	c := quick(Stop{MaxFrames: 20})
	c.File = os.DevNull
	must(0, whole(c).WriteFile(os.DevNull))
}

// A slow code takes its frames a few at a time, and must still stop where a fast one does.
func TestPartsOfBlocksChangeNoCount(t *testing.T) {
	c := quick(Stop{FrameErrors: 5})
	r := must(newRun(c))
	l := &ledger{share: r.share, workers: 1, waiting: map[int64]Point{}, sum: Point{EbN0: 3}}
	var w trial.Worker
	must(0, w.Prepare(r.setup(), 3))
	for finished := false; !finished; {
		from, to := l.claim(7)
		span := []trial.Span{{First: r.share.frameAt(from), Frames: int(to - from)}}
		must(0, w.Simulate(t.Context(), span))
		finished = l.commit(from, pointOf(span[0].Counts))
	}
	if got, want := l.sum, whole(c).Points[0]; got.counts() != want.counts() || got.Frames != blockFrames {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
