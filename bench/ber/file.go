package ber

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
)

// resultFile is a file of results that no other process is writing.
type resultFile struct {
	path string
	lock *os.File // nil for a stream, such as a FIFO, which is written once and never read
	held *Result  // what it held when opened; nil if nothing
}

// openResultFile locks path and reads it. The lock is the system's, so it dies
// with the process. It is on a file of its own, as each save replaces path.
func openResultFile(path string) (*resultFile, error) {
	if outfile.IsStream(path) {
		return &resultFile{path: path}, nil
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, refuse("%s is not a regular file: give the name of a file to save the result in", path)
	}
	f := &resultFile{path: outfile.Target(path)}
	var err error
	switch f.lock, err = signedLock(lockPath(path)); {
	case errors.Is(err, errLocked):
		return nil, refuse("%s is in use, %w: wait for it, or give another file", path, err)
	case err != nil:
		return nil, refuse("cannot save to %s: %w; its folder must exist, be writable and support file locks", path, err)
	}
	// An empty file, such as mktemp leaves, holds nothing that could be lost.
	if info, err := os.Stat(f.path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return f, nil
	}
	if f.held, err = ReadFile(f.path); err == nil && f.held.Format != Format {
		err = fmt.Errorf("%s is an AFF3CT trace", path)
	}
	if err != nil {
		f.close()
		return nil, refuse("%w; it is not overwritten: give another file", err)
	}
	return f, nil
}

func lockPath(path string) string { return outfile.Target(path) + ".lock" }

func (f *resultFile) isStream() bool { return f.lock == nil }

func (f *resultFile) close() {
	if !f.isStream() {
		unlock(f.lock)
	}
}

// save replaces the file in one step, so a crash leaves the old or the new.
func (f *resultFile) save(r *Result) error {
	w, err := outfile.Checkpoint(f.path)
	if err == nil {
		defer w.Discard()
		if err = r.WriteJSON(w); err == nil {
			err = w.Commit()
		}
	}
	if err != nil {
		return fmt.Errorf("cannot save: %w", err)
	}
	return nil
}

// WriteFile saves r as JSON, atomically. It replaces a file only if r includes
// every frame that the file counts, and gives a *bench.ConfigError otherwise.
func (r *Result) WriteFile(path string) error {
	if r.missing() {
		return errNoResult
	}
	f, err := openResultFile(path)
	if err != nil {
		return err
	}
	defer f.close()
	if f.held == nil {
		return f.save(r)
	}
	both, err := Merge(f.held, r)
	if err != nil {
		return refuse("%s holds another result and is not overwritten: %w", path, err)
	}
	if extra := (Shard{Points: both.Points}).frames() - (Shard{Points: r.Points}).frames(); extra > 0 {
		return refuse("%s counts %d frames that would be lost: merge it too, or give another file", path, extra)
	}
	return f.save(r)
}
