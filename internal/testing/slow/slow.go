// Package slow keeps the longest tests out of a plain go test.
package slow

import (
	"os"
	"testing"
)

// Test skips t unless LDPC_TEST_SLOW is 1, as it is in .ci/run.
func Test(t *testing.T, why string) {
	t.Helper()
	if os.Getenv("LDPC_TEST_SLOW") != "1" {
		t.Skipf("%s; set LDPC_TEST_SLOW=1 to run it", why)
	}
}
