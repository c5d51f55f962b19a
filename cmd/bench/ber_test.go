package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func runInProcess(args ...string) (stdout, stderr string, status int) {
	var out, errOut bytes.Buffer
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&errOut)
	status = cli.Main(root)
	return out.String(), errOut.String(), status
}

// curveOf returns the points that a command prints, without their times.
func curveOf(t *testing.T, args ...string) []ber.Point {
	t.Helper()
	out, errOut, status := runInProcess(append(args, "--json")...)
	r, err := ber.Read(strings.NewReader(out))
	if status != 0 || err != nil || errOut != "" {
		t.Fatalf("%v: status %d, %v, %s", args, status, err, errOut)
	}
	for i := range r.Points {
		r.Points[i].Seconds = 0
	}
	return r.Points
}

func TestBERSurvivesSignals(t *testing.T) {
	signals := []os.Signal{os.Kill, os.Interrupt, syscall.SIGTERM}
	if runtime.GOOS == "windows" {
		signals = signals[:1]
	}
	for _, sig := range signals {
		t.Run(sig.String(), func(t *testing.T) {
			if sig == os.Kill {
				slow.Test(t, "waits for a periodic save")
			}
			t.Parallel()
			path := filepath.Join(t.TempDir(), "r.json")
			// The second point never has an error, so only the signal ends it.
			args := []string{"ber", "--uncoded", "--ebn0", "0:30:30", "--threads", "1"}
			saving := slices.Concat(args, []string{"--out", path})
			child := exec.CommandContext(t.Context(), "bench", saving...)
			child.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
			var childErr bytes.Buffer
			child.Stderr = &childErr
			if err := child.Start(); err != nil {
				t.Fatal(err)
			}
			for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
				if r, err := ber.ReadFile(path); err == nil && !r.Points[0].Unfinished && (sig != os.Kill || r.Points[1].Frames > 0) {
					break
				} else if time.Now().After(deadline) {
					t.Fatalf("nothing was saved: %v", err)
				}
			}
			if _, errOut, status := runInProcess(append(saving, "--max-frames", "1")...); status != 2 || !strings.Contains(errOut, "in use") {
				t.Errorf("a second process got status %d: %s", status, errOut)
			}
			if err := child.Process.Signal(sig); err != nil {
				t.Fatal(err)
			}
			if err := child.Wait(); sig != os.Kill && (child.ProcessState.ExitCode() != 1 || !strings.Contains(childErr.String(), "resumes")) {
				t.Errorf("got %v: %s", err, &childErr)
			}
			kept, err := ber.ReadFile(path)
			if err != nil || !kept.Points[1].Unfinished {
				t.Fatalf("kept %+v, %v", kept, err)
			}
			frames := kept.Points[1].Frames + 300
			got := curveOf(t, append(saving, "--frame-errors", "100", "--max-frames", fmt.Sprint(frames))...)
			if want := curveOf(t, append(args, "--frame-errors", "100", "--max-frames", "300")...); got[0] != want[0] || got[1].Frames != frames {
				t.Errorf("resumed to %+v, want %+v and %d frames", got, want[0], frames)
			}
		})
	}
}

// Here the kill falls among points that all have errors, so every count is tested.
func TestBERResumesAfterKill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.json")
	args := []string{"ber", "--code", "C1", "--precision", "i8", "--iters", "3", "--ebn0", "2:4:0.2", "--max-frames", "600"}
	child := exec.CommandContext(t.Context(), "bench", append(args, "--out", path, "--threads", "3")...)
	rows, err := child.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := rows.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	_ = child.Process.Kill() // the counts must agree even if it has just finished
	_ = child.Wait()
	if got, want := curveOf(t, append(args, "--out", path)...), curveOf(t, args...); !slices.Equal(got, want) || len(got) != 11 {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestBERShardsMerge(t *testing.T) {
	args := []string{"ber", "--code", "C1", "--iters", "3", "--ebn0", "2", "--max-frames", "1e3"}
	merge := []string{"merge"}
	for i := range 3 {
		merge = append(merge, filepath.Join(t.TempDir(), "shard.json"))
		curveOf(t, append(args, "--shard", fmt.Sprint(i, "/3"), "--out", merge[i+1])...)
	}
	if got, want := curveOf(t, merge...), curveOf(t, args...); !slices.Equal(got, want) || got[0].Frames != 1000 {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	out, errOut, status := runInProcess("merge", merge[1], merge[1], merge[3])
	if status != 0 || !strings.Contains(out, "2 of 3 shards") || !strings.Contains(errOut, "missing shards: 1 ") || !strings.Contains(errOut, "counted once") {
		t.Errorf("status %d:\n%s%s", status, out, errOut)
	}
}

func TestBERRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"":                             "--ebn0 is missing",
		"--ebn0 1,5":                   "FROM:TO:STEP",
		"--ebn0 1:0.5:4":               "FROM <= TO",
		"--ebn0 0:0.5:4":               "as in 0:4:0.5",
		"--ebn0 0:1:1e-9":              "longer step",
		"--ebn0 1e300":                 "Eb/N0",
		"--ebn0 1 --shard 4/4":         "from 0 to 3",
		"--ebn0 1 --shard 1":           "I/N",
		"--ebn0 1 --frame-errors 0":    "nothing would end",
		"--ebn0 1 --max-frames 1.5":    "whole number",
		"--ebn0 1 --time-limit -1":     "90s",
		"--ebn0 1 --threads -1":        "threads",
		"--ebn0 1 --uncoded":           "leave out --code",
		"--ebn0 1 --json --format csv": "contradicts",
		"--ebn0 1 --out .":             "not a regular file",
	} {
		if out, errOut, status := runInProcess(strings.Fields("ber --code C1 " + flags)...); status != 2 || out != "" || !strings.Contains(errOut, want) {
			t.Errorf("%s: status %d, output %q, error %q, want 2 and %q", flags, status, out, errOut, want)
		}
	}
}

func TestProgressLine(t *testing.T) {
	for fraction, want := range map[float64]string{0: "time left unknown", 0.25: "25%, 1m30s left"} {
		if got := progressLine(ber.Progress{Point: ber.Point{Seconds: 30}, Fraction: fraction}); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
