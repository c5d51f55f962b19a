//go:build unix

package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const smallMatrix = "1 1 0 1 0 0\n0 1 1 0 1 0\n1 0 1 0 0 1\n"

func printedBy(t *testing.T, args ...string) (string, error) {
	cmd := exec.CommandContext(t.Context(), "ldpc", args...)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestOutputsAreReplacedAndInputsSpared(t *testing.T) {
	for out, command := range map[string]string{
		"h.svg": "info --plot h.svg", "h.qc": "lift --z 3 --out h.qc", "h.c": "gen --lang c --package h --out .",
	} {
		t.Chdir(t.TempDir())
		args := append(strings.Fields(command), "--code", "input")
		if err := errors.Join(os.WriteFile("input", []byte(smallMatrix), 0o600), os.Symlink("input", out)); err != nil {
			t.Fatal(err)
		}
		text, err := printedBy(t, args...)
		if kept, _ := os.ReadFile("input"); err == nil || string(kept) != smallMatrix {
			t.Errorf("%s did not spare its input: %s", command, text)
		}
		// A second name for the old file shows whether it was written in place.
		if err := errors.Join(os.Remove(out), os.WriteFile("old", nil, 0o600), os.Link("old", out)); err != nil {
			t.Fatal(err)
		}
		if text, err := printedBy(t, args...); err != nil {
			t.Fatal(text, err)
		}
		old, _ := os.ReadFile("old")
		if info, _ := os.Stat(out); len(old) > 0 || info.Size() == 0 || info.Mode() != 0o600 {
			t.Errorf("%s left %d bytes in the old file, and %v", command, len(old), info)
		}
	}
}

func TestNamesAreEscaped(t *testing.T) {
	t.Chdir(t.TempDir())
	const name, steering = "a\x1b[2J\u202e\nb", "\x1b\u202e"
	if err := os.WriteFile(name, []byte(smallMatrix), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"info", "--plot", "h.svg"}, {"weights"}, {"decode", name + "\xff"}, {"info", "--n", "5"}} {
		if text, _ := printedBy(t, append(args, "--code", name)...); strings.ContainsAny(text, steering) || !strings.Contains(text, `\u202e\nb`) {
			t.Errorf("%q printed %q", args, text)
		}
	}
	for _, lang := range []string{"go", "c"} {
		if text, err := printedBy(t, "gen", "--code", name, "--lang", lang, "--package", "h", "--out", "."); err != nil {
			t.Fatal(text, err)
		}
	}
	files, _ := filepath.Glob("*.*")
	for _, file := range files {
		if data, _ := os.ReadFile(file); bytes.ContainsAny(data, steering) {
			t.Errorf("%s holds the name as it is", file)
		}
	}
}
