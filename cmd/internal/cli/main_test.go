package cli

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestExitStatus(t *testing.T) {
	for _, test := range []struct {
		args   string
		err    error
		status int
		stderr string
	}{
		{"run", Usage(nil), 0, ""},
		{"run", errors.New("disk full"), 1, "tool: disk full\n"},
		{"run", fmt.Errorf("line 3: %w", Usagef("%d bits", 5)), 2, "tool: line 3: 5 bits\n"},
		{"run --fast", nil, 2, "tool: unknown flag: --fast\nRun 'tool run --help' for usage.\n"},
	} {
		var stderr strings.Builder
		root := &cobra.Command{Use: "tool"}
		root.AddCommand(&cobra.Command{Use: "run", RunE: func(*cobra.Command, []string) error { return test.err }})
		root.SetArgs(strings.Fields(test.args))
		root.SetErr(&stderr)
		if got := Main(root); got != test.status || stderr.String() != test.stderr {
			t.Errorf("%s with error %v: status %d and %q, want %d and %q", test.args, test.err, got, &stderr, test.status, test.stderr)
		}
	}
}

func TestGiven(t *testing.T) {
	for args, want := range map[string]bool{"": false, "--code C1": true, "--n 0": true, "--shifts 1": true} {
		var f CodeFlags
		set := pflag.NewFlagSet("tool", pflag.ContinueOnError)
		f.Register(set)
		if err := set.Parse(strings.Fields(args)); err != nil || f.Given() != want {
			t.Errorf("%q: Given is %v (error %v), want %v", args, f.Given(), err, want)
		}
	}
}
