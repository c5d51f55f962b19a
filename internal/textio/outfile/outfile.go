// Package outfile writes users' files so that a crash or a full disk leaves the
// old contents or the new, and never a part.
//
// A symbolic link stays, and its target is replaced, with the same permissions.
// What cannot be replaced is written in place: a device, a FIFO, a descriptor such
// as /dev/stdout, and a writable file whose folder forbids it.
package outfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// File is an output that takes the place of the old one at Commit.
type File struct {
	path              string // as the user gave it
	file              *os.File
	target            string // what file is renamed to; empty if it is written in place
	err               error  // of the first write that failed
	ended, renameOnly bool
}

// Write replaces the file at path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit reports it
	return f.Commit()
}

// Create starts a file, which must end in Commit or Discard.
func Create(path string) (*File, error) {
	return create(&File{path: path}, ".ldpc-"+rand.Text()[:12]+".tmp")
}

// Checkpoint is Create for a file that is saved again and again under a lock. It goes
// through NAME.saving, so that kills leave no heap of files. A regular file is only ever
// renamed over, so the folder's permissions decide and not its own.
func Checkpoint(path string) (*File, error) {
	return create(&File{path: path, renameOnly: true}, filepath.Base(Target(path))+".saving")
}

func create(f *File, temporary string) (*File, error) {
	if err := f.open(temporary); err != nil {
		return nil, f.named(err)
	}
	return f, nil
}

func (f *File) open(temporary string) error {
	old, err := os.Stat(f.path)
	if f.path == "" || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if IsStream(f.path) {
		if f.file = standardStream(old); f.file != nil {
			return nil
		}
		f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	mayOverwrite := old != nil && !f.renameOnly
	if mayOverwrite {
		// A rename would get past a file's write protection.
		probe, err := os.OpenFile(f.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = probe.Close()
	}
	target := Target(f.path)
	dir, _ := filepath.Split(target)
	_ = os.Remove(dir + temporary) // if this matters, the next line fails
	f.file, err = os.OpenFile(dir+temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if mayOverwrite && errors.Is(err, fs.ErrPermission) {
		f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_TRUNC, 0)
		return err
	}
	if f.target = target; err == nil && old != nil {
		copyOwner(f.file, old)
		_ = f.file.Chmod(mode) // not every file system has modes
	}
	return err
}

// Write implements io.Writer, without a buffer.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	err = f.named(err)
	f.err = cmp.Or(f.err, err)
	return n, err
}

// Commit puts the file in its place, unless a write has failed.
func (f *File) Commit() error {
	defer f.Discard()
	if f.err != nil {
		return f.err
	}
	if f.target == "" {
		return f.named(f.close())
	}
	err := f.file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		err = nil // a file system that cannot sync
	}
	if err = cmp.Or(err, f.close()); err != nil {
		return f.named(err)
	}
	err = os.Rename(f.file.Name(), f.target)
	// A file that is mounted into a container, or another user's in a sticky folder.
	if !f.renameOnly && (errors.Is(err, syscall.EBUSY) || errors.Is(err, fs.ErrPermission)) {
		err = copyInPlace(f.target, f.file.Name())
	}
	return f.named(err)
}

// Discard leaves the old file as it was. After Commit it does nothing.
func (f *File) Discard() {
	if f.ended {
		return
	}
	f.ended = true
	_ = f.close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}

// named puts the user's path in the place of the temporary one.
func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: f.path, Err: cmp.Or(errors.Unwrap(err), err)}
}

func copyInPlace(to, from string) error {
	r, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // nothing is lost when reading
	w, err := os.OpenFile(to, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, r)
	return cmp.Or(err, w.Close())
}
