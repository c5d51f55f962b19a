// Package guard gives tests memory that faults one byte outside its bounds.
// Assembly has no bounds checks, and the race detector does not see it.
package guard

import (
	"testing"
	"unsafe"
)

// Slice is Bytes for n elements of a numeric type.
func Slice[E int8 | byte | float32 | uint64](t testing.TB, n int, atEnd bool) []E {
	t.Helper()
	memory := Bytes(t, n*int(unsafe.Sizeof(E(0))), atEnd)
	return unsafe.Slice((*E)(unsafe.Pointer(unsafe.SliceData(memory))), n)
}
