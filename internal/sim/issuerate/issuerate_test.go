package issuerate

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The generator has its own copy of OpsPerRound, so that it builds without its
// output.
func TestLoopsHaveTheStatedLength(t *testing.T) {
	text, err := os.ReadFile("loops_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	bodies := regexp.MustCompile(`(?s)round:(.*?)JNZ`).FindAllString(string(text), -1)
	if len(bodies) != 4 {
		t.Fatalf("found %d loops, want 4", len(bodies))
	}
	for i, body := range bodies {
		if got := strings.Count(body, "\tV"); got != OpsPerRound {
			t.Errorf("loop %d has %d vector instructions, want %d", i, got, OpsPerRound)
		}
	}
}
