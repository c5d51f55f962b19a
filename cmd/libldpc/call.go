package main

// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// statusError is an error that knows its status.
type statusError struct {
	status  C.ldpc_status
	message string
}

func (e *statusError) Error() string { return e.message }

func failf(status C.ldpc_status, format string, args ...any) error {
	return &statusError{status, fmt.Sprintf(format, args...)}
}

func nullError(name string) error {
	return failf(C.LDPC_ERROR_NULL, "%s is a null pointer", name)
}

// classify gives a status to an error that has none.
func classify(err error, status C.ldpc_status) error {
	if err == nil {
		return nil
	}
	if _, ok := errors.AsType[*decoder.NaNError](err); ok {
		status = C.LDPC_ERROR_NAN
	}
	return &statusError{status, err.Error()}
}

// call runs the body of an exported function, and turns its error or panic into
// a status and the thread's message.
func call(body func() error) (status C.ldpc_status) {
	defer func() {
		if cause := recover(); cause != nil {
			status = report(failf(C.LDPC_ERROR_INTERNAL, "internal error, please report it: %v", cause))
		}
	}()
	if err := body(); err != nil {
		return report(err)
	}
	return C.LDPC_OK
}

func report(err error) C.ldpc_status {
	message := err.Error()
	C.bridge_set_error((*C.char)(unsafe.Pointer(unsafe.StringData(message))), C.size_t(len(message)))
	if e, ok := errors.AsType[*statusError](err); ok {
		return e.status
	}
	if _, ok := errors.AsType[*decoder.MemoryError](err); ok {
		return C.LDPC_ERROR_MEMORY
	}
	return C.LDPC_ERROR_ARGUMENT
}

// view returns a C array as a slice, without copying. Null is an empty array.
func view[T, E any](name string, array *E, length C.size_t) ([]T, error) {
	var element T
	switch p := unsafe.Pointer(array); {
	case p == nil && length == 0:
		return nil, nil
	case p == nil:
		return nil, nullError(name)
	case uintptr(length) > min(math.MaxInt, -uintptr(p))/unsafe.Sizeof(element):
		return nil, failf(C.LDPC_ERROR_LENGTH, "%s has length %d, which is more than memory holds", name, length)
	case uintptr(p)%unsafe.Alignof(element) != 0:
		return nil, fmt.Errorf("%s is at %#x, want a multiple of %d", name, uintptr(p), unsafe.Alignof(element))
	default:
		return unsafe.Slice((*T)(p), length), nil
	}
}

// integer converts a size, a position or a count.
func integer[T C.size_t | C.uint32_t](name string, value T) (int, error) {
	if uint64(value) > math.MaxInt32 {
		return 0, fmt.Errorf("%s is %d, want at most %d", name, value, math.MaxInt32)
	}
	return int(value), nil
}

// checkReserved refuses the fields of a later version, which it would be wrong
// to ignore.
func checkReserved(name string, reserved []C.uint32_t) error {
	for i, word := range reserved {
		if word != 0 {
			return failf(C.LDPC_ERROR_UNSUPPORTED, "%s.reserved[%d] is %d, want 0; zero the structure first, or use a newer library", name, i, word)
		}
	}
	return nil
}

// putString copies as much of s as leaves the last byte of a zeroed dst alone.
func putString(dst []C.char, s string) {
	for i := range min(len(s), len(dst)-1) {
		dst[i] = C.char(s[i])
	}
}

func flag(set bool) C.uint32_t {
	if set {
		return 1
	}
	return 0
}
