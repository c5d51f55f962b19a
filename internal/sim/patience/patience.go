// Package patience limits the wait for work that cannot be interrupted.
package patience

import (
	"context"
	"time"
)

// Grace is how long work may go on after it should have ended.
const Grace = 500 * time.Millisecond

// Call returns what work does, unless that is still running [Grace] after ctx has ended.
// It then returns the cause, and work ends unheeded.
func Call[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value, zero T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(Grace):
		return zero, context.Cause(ctx)
	}
}
