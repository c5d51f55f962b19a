package main

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bench": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:       "testdata",
		Condition: slow.Condition,
		Setup: func(env *testscript.Env) error {
			best, err := kernels.Auto.Resolve()
			env.Setenv("BEST", string(best))
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each command lingers for a second
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"usage":  usage,
			"report": wantReport,
			"screen": screen,
		},
	})
}

// usage runs bench, and wants exit status 2 and nothing on standard output.
func usage(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec("bench", args...)
	if err == nil || err.Error() != "exit status 2" {
		ts.Fatalf("got %v, want exit status 2", err)
	}
	if out := ts.ReadFile("stdout"); out != "" {
		ts.Fatalf("standard output has %q, want nothing", out)
	}
}

// wantReport wants standard output to be one JSON object that a bench.Report holds
// in full.
func wantReport(ts *testscript.TestScript, _ bool, _ []string) {
	input := json.NewDecoder(strings.NewReader(ts.ReadFile("stdout")))
	input.DisallowUnknownFields()
	ts.Check(input.Decode(new(bench.Report)))
	if input.More() {
		ts.Fatalf("something follows the JSON object")
	}
}

// screen LINES wants standard output to have at most so many lines, of at most
// 100 columns.
func screen(ts *testscript.TestScript, _ bool, args []string) {
	most, err := strconv.Atoi(args[0])
	ts.Check(err)
	lines := slices.Collect(strings.Lines(ts.ReadFile("stdout")))
	if len(lines) > most || slices.ContainsFunc(lines, func(line string) bool { return uniseg.StringWidth(line) > 100 }) {
		ts.Fatalf("got %d lines, want at most %d of at most 100 columns", len(lines), most)
	}
}
