package frameio

import (
	"io"
	"sync"
)

// readAheadLimit is the size of each of the two buffers of a ReadAhead. It
// holds hundreds of frames of a code of a few thousand bits.
const readAheadLimit = 4 << 20

// ReadAhead reads its source in the background, and so can tell when a read
// would have to wait. A filter can then gather frames for as long as they are
// there, and still never hold output back during a pause.
type ReadAhead struct {
	idle    func() error
	current []byte // belongs to Read
	offset  int

	mu      sync.Mutex
	changed sync.Cond
	arrived []byte
	err     error
}

// NewReadAhead starts to read r. Read calls idle before it waits, and fails if
// idle does.
func NewReadAhead(r io.Reader, idle func() error) *ReadAhead {
	a := &ReadAhead{idle: idle}
	a.changed.L = &a.mu
	go func() {
		for chunk := make([]byte, bufferSize); ; {
			n, err := r.Read(chunk)
			if !a.deliver(chunk[:n], err) {
				return
			}
		}
	}()
	return a
}

// deliver waits for room, and reports whether to go on reading.
func (a *ReadAhead) deliver(data []byte, err error) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	for a.err == nil && len(a.arrived)+len(data) > readAheadLimit {
		a.changed.Wait()
	}
	if a.err == nil {
		a.arrived, a.err = append(a.arrived, data...), err
		a.changed.Broadcast()
	}
	return a.err == nil
}

func (a *ReadAhead) Read(p []byte) (int, error) {
	for wait := false; a.offset == len(a.current); wait = true {
		if wait {
			if err := a.idle(); err != nil {
				return 0, err
			}
		}
		if err := a.swap(wait); err != nil {
			return 0, err
		}
	}
	n := copy(p, a.current[a.offset:])
	a.offset += n
	return n, nil
}

// swap takes what has arrived. The source's error comes after all of its data.
func (a *ReadAhead) swap(wait bool) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	for wait && len(a.arrived) == 0 && a.err == nil {
		a.changed.Wait()
	}
	if len(a.arrived) == 0 {
		return a.err
	}
	a.current, a.arrived, a.offset = a.arrived, a.current[:0], 0
	a.changed.Broadcast()
	return nil
}

// Stop ends the background reading, once any read in progress returns.
func (a *ReadAhead) Stop() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.err = io.ErrClosedPipe
	a.changed.Broadcast()
}
