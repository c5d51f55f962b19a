// Package guest has what the decoders need to behave in a caller's process: a test for
// buffers that overlap, and a way to carry a panic from a goroutine to the caller.
package guest

import (
	"runtime"
	"sync/atomic"
	"unsafe"
)

// Overlap reports whether two slices share memory.
func Overlap[A, B byte | int8 | float32 | complex64](a []A, b []B) bool {
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	x, y := uintptr(unsafe.Pointer(&a[0])), uintptr(unsafe.Pointer(&b[0]))
	return x < y+uintptr(len(b))*unsafe.Sizeof(b[0]) && y < x+uintptr(len(a))*unsafe.Sizeof(a[0])
}

// Relay holds the first panic or runtime.Goexit of some goroutines. Its zero value is ready.
type Relay struct{ first atomic.Pointer[ending] }

// ending has the value of a panic, or nil for Goexit.
type ending struct{ value any }

// Run calls work, and then done, which learns whether work returned. If it did not, the
// relay has its ending by then, and the goroutine is good for nothing more.
func (r *Relay) Run(work func(), done func(returned bool)) {
	returned := false
	defer func() {
		if !returned {
			r.first.CompareAndSwap(nil, &ending{recover()})
		}
		done(returned)
	}()
	work()
	returned = true
}

// Drop forgets the ending.
func (r *Relay) Drop() { r.first.Store(nil) }

// Raise repeats the ending on this goroutine, once. It returns if there is none.
func (r *Relay) Raise() {
	switch e := r.first.Swap(nil); {
	case e == nil:
	case e.value == nil:
		runtime.Goexit()
	default:
		panic(e.value)
	}
}
