// Package slow keeps the longest tests out of a plain go test.
package slow

import (
	"fmt"
	"os"
	"testing"
)

// Enabled reports whether LDPC_TEST_SLOW is 1, as it is in .ci/run.
func Enabled() bool { return os.Getenv("LDPC_TEST_SLOW") == "1" }

// Condition gives test scripts the condition [slow].
func Condition(name string) (bool, error) {
	if name != "slow" {
		return false, fmt.Errorf("the condition is %q, want slow", name)
	}
	return Enabled(), nil
}

// Test skips t unless slow tests are [Enabled].
func Test(t *testing.T, why string) {
	t.Helper()
	if !Enabled() {
		t.Skipf("%s; set LDPC_TEST_SLOW=1 to run it", why)
	}
}
