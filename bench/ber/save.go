package ber

import (
	"errors"
	"fmt"
	"time"
)

const (
	saveEvery = 2 * time.Second
	// The last save has few and quick retries, since a signal may be waiting for it.
	lastRetries, retryEvery = 3, 150 * time.Millisecond
)

// ErrNotSaved is in the error of a [Run] whose last save failed. The result that came
// with it then has counts that the file lacks.
var ErrNotSaved = errors.New("the latest counts are not saved")

// save warns when saves begin to fail, and when they work again.
func (r *run) save() {
	if r.file == nil || r.file.isStream() {
		return
	}
	err := r.file.save(r.result)
	switch {
	case err != nil && r.saveErr == nil:
		r.warnf("%v; the simulation goes on, and tries again every %v", err, saveEvery)
	case err == nil && r.saveErr != nil:
		r.warnf("%s is saved again, with every count", r.File)
	}
	r.saved, r.saveErr = time.Now(), err
}

// saveLast follows the save of the last point.
func (r *run) saveLast() error {
	if r.file != nil && r.file.isStream() {
		r.saveErr = r.file.save(r.result)
	} else {
		for try := 0; try < lastRetries && r.saveErr != nil; try++ {
			time.Sleep(retryEvery)
			r.save()
		}
	}
	if r.saveErr != nil {
		return fmt.Errorf("%w: %w", ErrNotSaved, r.saveErr)
	}
	return nil
}
