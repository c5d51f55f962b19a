package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echo is the time within which signals count as one. Slurm and timeout(1) send each
// both to a process and to its group.
const echo = 200 * time.Millisecond

// Interruptible returns a context that ends at SIGINT or SIGTERM. Until stop is called,
// a second signal ends the process at once, with status 1.
func Interruptible(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		var first time.Time
		for s := range signals {
			if first.IsZero() {
				first = time.Now()
				cancel(fmt.Errorf("%v signal received", s))
			} else if time.Since(first) > echo {
				os.Exit(statusFailed)
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel(nil)
	}
}
