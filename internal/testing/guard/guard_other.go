//go:build !unix

package guard

import "testing"

// Bytes skips the test: guard pages are built with mmap.
func Bytes(t testing.TB, _ int, _ bool) []byte {
	t.Helper()
	t.Skip("guard pages need a Unix system")
	return nil
}
