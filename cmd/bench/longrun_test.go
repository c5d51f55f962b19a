//go:build unix

package main

import (
	"bufio"
	"context"
	"errors"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// endless would take hours over one frame, so a run that ends has not waited for it.
const endless = " --ebn0 -5 --threads 1 --iters 2000000000 --no-early-stop"

// berProcess is killed after a minute, which fails every test here.
func berProcess(t *testing.T, flags string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, "bench", strings.Fields("ber "+flags)...)
}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestTimeLimitWaitsForNoFrame(t *testing.T) {
	slow.Test(t, "waits out the grace of each run")
	for _, code := range []string{"--code C1", "--code C1 --osd 3", "--bg 1 --z 384 --kprime 8448 --e 25344 --backend go"} {
		out, err := berProcess(t, code+endless+" --time-limit 1ms").CombinedOutput()
		if err != nil || !strings.Contains(string(out), "no frame at -5 dB") {
			t.Errorf("%s: %v: %s", code, err, out)
		}
	}
}

func TestSignalWaitsForNoFrame(t *testing.T) {
	t.Chdir(t.TempDir())
	child := berProcess(t, "--code C1 --out r.json"+endless)
	rows, err := child.StdoutPipe()
	check(t, err, child.Start())
	_, err = bufio.NewReader(rows).ReadString('\n')
	check(t, err, child.Process.Signal(syscall.SIGTERM))
	_ = child.Wait()
	if r, err := ber.ReadFile("r.json"); err != nil || r.Points[0].Seconds == 0 || child.ProcessState.ExitCode() != 1 {
		t.Errorf("%v, with %+v, %v", child.ProcessState, r, err)
	}
}

func TestSignalWaitsForNoCode(t *testing.T) {
	t.Chdir(t.TempDir())
	child := berProcess(t, "--code fifo --ebn0 1")
	check(t, unix.Mkfifo("fifo", 0o600), child.Start())
	matrix, err := os.OpenFile("fifo", os.O_WRONLY, 0) // returns once the child is reading
	check(t, err, child.Process.Signal(os.Interrupt))
	_ = child.Wait()
	if check(t, matrix.Close()); child.ProcessState.ExitCode() != 1 {
		t.Error(child.ProcessState)
	}
}

func TestSecondSignalWaitsForNoSave(t *testing.T) {
	t.Chdir(t.TempDir())
	child := berProcess(t, "--uncoded --ebn0 1 --max-frames 1 --out fifo") // which nobody reads
	rows, err := child.StdoutPipe()
	check(t, err, unix.Mkfifo("fifo", 0o600), child.Start())
	_, err = bufio.NewReader(rows).ReadString('\n')
	check(t, err)
	go func() {
		for child.Process.Signal(os.Interrupt) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	if _ = child.Wait(); child.ProcessState.ExitCode() != 1 {
		t.Error(child.ProcessState)
	}
}

func TestUnsavedCountsReachStandardError(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.MkdirAll("r.json.saving/obstacle", 0o700))
	_, errOut, status := runInProcess("ber", "--uncoded", "--ebn0", "1", "--max-frames", "9", "--out", "r.json")
	text := errOut[strings.Index(errOut, "\n{")+1 : strings.LastIndex(errOut, "}")+1]
	if r, err := ber.Read(strings.NewReader(text)); status != 1 || err != nil || r.Points[0].Frames != 9 {
		t.Errorf("status %d, %v: %s", status, err, errOut)
	}
}

func TestBERWritesToStandardOutputAndSparesInputs(t *testing.T) {
	t.Chdir(t.TempDir())
	out, err := berProcess(t, "--uncoded --ebn0 1:2:1 --max-frames 9 --out /dev/stdout").Output()
	if err != nil || strings.Count(string(out), `"format"`) != 1 {
		t.Errorf("%v: %s", err, out)
	}
	check(t, os.WriteFile("input", []byte("1 0\n-1 0\n"), 0o600), os.Link("input", "link"))
	for _, flag := range []string{"--code", "--modulation"} {
		if _, errOut, status := runInProcess("ber", flag, "input", "--ebn0", "1", "--out", "link"); status != 2 || !strings.Contains(errOut, "overwrite the input") {
			t.Errorf("%s: status %d: %s", flag, status, errOut)
		}
	}
}
