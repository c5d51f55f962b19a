package main

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
)

// inReleasedFiles moves the test to a copy of the files that commit c62ac85
// wrote. Each records its command; compare.json is from
// bench compare throughput.json again.json --json.
func inReleasedFiles(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "c62ac85"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func output(t *testing.T, args ...string) string {
	t.Helper()
	out, errOut, status := runInProcess(args...)
	if status != 0 {
		t.Fatalf("%v: status %d, %s", args, status, errOut)
	}
	return out
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// wantKept fails unless got has each key of the JSON file, with the same value.
func wantKept(t *testing.T, path string, got []byte) {
	t.Helper()
	var walk func(where string, old, now json.RawMessage)
	walk = func(where string, old, now json.RawMessage) {
		var oldKeys, keys map[string]json.RawMessage
		var oldItems, items []json.RawMessage
		switch {
		case json.Unmarshal(old, &oldKeys) == nil && json.Unmarshal(now, &keys) == nil && oldKeys != nil:
			for key, value := range oldKeys {
				walk(where+"."+key, value, keys[key])
			}
		case json.Unmarshal(old, &oldItems) == nil && json.Unmarshal(now, &items) == nil && oldItems != nil && len(items) == len(oldItems):
			for i, value := range oldItems {
				walk(where+"[]", value, items[i])
			}
		case !bytes.Equal(old, now):
			t.Errorf("%s is %.80s, and was %.80s", where, now, old)
		}
	}
	walk(path+": ", contents(t, path), got)
}

func TestReleasedThroughput(t *testing.T) {
	inReleasedFiles(t)
	old, err := bench.ReadReport(bytes.NewReader(contents(t, "throughput.json")))
	if err != nil {
		t.Fatal(err)
	}
	var again, text bytes.Buffer
	if err := old.WriteJSON(&again); err != nil {
		t.Fatal(err)
	}
	wantKept(t, "throughput.json", again.Bytes())
	if err := old.WriteText(&text); err != nil || !strings.Contains(text.String(), "worst residual") || strings.Contains(text.String(), "idle lanes") {
		t.Errorf("got %v, want the line and no relative fit:\n%s", err, &text)
	}
	if page := output(t, "report", "throughput.json"); !strings.Contains(page, "Residuals of the fits") || strings.Contains(page, "relative fits") {
		t.Error("the page should have the line and no relative fit")
	}
	wantKept(t, "compare.json", []byte(output(t, "compare", "throughput.json", "again.json", "--json")))

	// The same command still gives the same rows first, and they can be compared.
	out := output(t, slices.Concat(old.Command[1:], []string{"--time", "0"})...)
	now, err := bench.ReadReport(strings.NewReader(out))
	if err != nil {
		t.Fatal(err)
	}
	for i, was := range old.Results {
		if got := now.Results[i]; got.CodeInfo != was.CodeInfo || got.Arithmetic != was.Arithmetic || got.Workload != was.Workload {
			t.Errorf("row %d is %+v, and was %+v", i, got, was)
		}
	}
	if err := os.WriteFile("now.json", []byte(out), 0o600); err != nil {
		t.Fatal(err)
	}
	if table := output(t, "compare", "throughput.json", "now.json"); !regexp.MustCompile(`go sum-product f32 .*%\n`).MatchString(table) {
		t.Errorf("want a row in both files, with no note of a difference:\n%s", table)
	}
	if !strings.Contains(output(t, "report", "now.json"), "Residuals of the relative fits") {
		t.Error("the page of a new file lacks the relative fits")
	}
}

// The decoder is int8, whose counts are the same on every back end.
func TestReleasedCheckpointResumes(t *testing.T) {
	inReleasedFiles(t)
	whole, err := ber.ReadFile("ber.json")
	if err != nil {
		t.Fatal(err)
	}
	var again bytes.Buffer
	if err := whole.WriteJSON(&again); err != nil {
		t.Fatal(err)
	}
	wantKept(t, "ber.json", again.Bytes())
	if !strings.Contains(output(t, "report", "ber.json"), "Frame error rate") {
		t.Error("the page lacks the error rates")
	}

	// A fresh run would give the same counts, but would not keep these seconds.
	const mark = 1000
	checkpoint, err := ber.ReadFile("ber-checkpoint.json")
	if err != nil {
		t.Fatal(err)
	}
	seconds, err := json.Marshal(checkpoint.Points[0].Seconds)
	if err != nil {
		t.Fatal(err)
	}
	marked := bytes.Replace(contents(t, "ber-checkpoint.json"), seconds, []byte(strconv.Itoa(mark)), 1)
	if err := os.WriteFile("ber.json", marked, 0o600); err != nil {
		t.Fatal(err)
	}
	output(t, whole.Command[1:]...)
	resumed, err := ber.ReadFile("ber.json")
	if err != nil {
		t.Fatal(err)
	}
	if resumed.Points[0].Seconds < mark {
		t.Error("the run began again")
	}
	for i, want := range whole.Points {
		got := resumed.Points[i]
		got.Seconds, got.FERInterval, got.CERInterval = want.Seconds, want.FERInterval, want.CERInterval
		if got != want {
			t.Errorf("resuming gave %+v, and one whole run gave %+v", got, want)
		}
	}
}

func TestReleasedFilesMeanFlooding(t *testing.T) {
	inReleasedFiles(t)
	old, err := ber.ReadFile("ber.json")
	if err != nil {
		t.Fatal(err)
	}
	before := contents(t, "ber.json")
	layered := slices.Concat(old.Command[1:], []string{"--schedule", "layered"})
	output(t, append(layered, "--out", "layered.json", "--max-frames", "10")...)
	for _, args := range [][]string{layered, {"merge", "ber.json", "layered.json"}} {
		if _, errOut, status := runInProcess(args...); status != 2 || !strings.Contains(errOut, `schedule is "flooding", not "layered"`) {
			t.Errorf("%v: status %d, %s", args, status, errOut)
		}
	}
	if !bytes.Equal(before, contents(t, "ber.json")) {
		t.Error("the refused file changed")
	}

	// The release refuses any key of "decoder" that it does not know. It must go on
	// taking flooding, and never take the layered schedule for it.
	output(t, slices.Concat(old.Command[1:], []string{"--schedule", "flooding", "--out", "flooding.json", "--max-frames", "10"})...)
	output(t, "merge", "ber.json", "flooding.json")
	settings := func(path string) map[string]any {
		var file struct{ Decoder map[string]any }
		if err := json.Unmarshal(contents(t, path), &file); err != nil {
			t.Fatal(err)
		}
		return file.Decoder
	}
	if was, now := settings("ber.json"), settings("flooding.json"); !maps.Equal(was, now) || settings("layered.json")["schedule"] != "layered" {
		t.Errorf("the decoder was %v, and is %v, or when layered %v", was, now, settings("layered.json"))
	}

	speed := output(t, "throughput", "--code", "C4", "--backend", "go", "--precision", "f32", "--iters", "2", "--frames", "2", "--time", "0", "--schedule", "layered", "--json")
	for path, text := range map[string]string{"layered.json": speed, "old.json": strings.ReplaceAll(speed, `"schedule": "layered",`, "")} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	rows := output(t, "compare", "old.json", "layered.json", "--json")
	if strings.Contains(rows, `"ratio"`) || strings.Count(rows, `"schedule": "flooding"`) != 2 || strings.Count(rows, `"schedule": "layered"`) != 2 {
		t.Errorf("want a kernel and a reference of each schedule, and no pair:\n%s", rows)
	}
}
