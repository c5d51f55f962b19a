package ber

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

const lockEvery = 250 * time.Millisecond

var errLocked = errors.New("locked by another process")

// signedLock takes a lock, and writes the name of this host in its file.
func signedLock(path string) (*os.File, error) {
	f, err := lock(path)
	if err == nil {
		// Without the name, another process only takes longer to give up.
		host, _ := os.Hostname()
		_ = f.Truncate(0)
		_, _ = f.WriteString(host)
	}
	return f, err
}

// awaitResultFile is openResultFile, but waits while the lock may be that of a dead node,
// which a network file system keeps until its lease ends. A holder is known to live if
// it is on this host, or if it saves.
func awaitResultFile(ctx context.Context, c *Config) (*resultFile, error) {
	before := modified(c.File)
	for first := true; ; first = false {
		f, err := openResultFile(c.File)
		if !errors.Is(err, errLocked) {
			return f, err
		}
		holder, _ := os.ReadFile(lockPath(c.File))
		if host, _ := os.Hostname(); host != "" && host == string(holder) || !modified(c.File).Equal(before) {
			return nil, err
		}
		if first {
			c.warnf("%s is locked from another host (%.80q), which may have died; waiting until the lock is released or %s is removed", c.File, holder, lockPath(c.File))
		}
		select {
		case <-ctx.Done():
			return nil, fmt.Errorf("waiting for the lock of %s: %w", c.File, context.Cause(ctx))
		case <-time.After(lockEvery):
		}
	}
}

// modified is zero for a file that is missing.
func modified(path string) time.Time {
	if info, err := os.Stat(path); err == nil {
		return info.ModTime()
	}
	return time.Time{}
}
