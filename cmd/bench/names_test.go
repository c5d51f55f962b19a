package main

import (
	"os"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
)

const oddName = "a\x1b[2J\u202e\u009b\nb"

func wantEscaped(t *testing.T, what, text string) {
	t.Helper()
	if strings.ContainsAny(text, "\x1b\u202e\u009b") || strings.Contains(text, "J\nb") || !utf8.ValidString(text) || !strings.Contains(text, `\u202e\u009b\nb`) {
		t.Errorf("%s gave %.600q, want the name escaped", what, text)
	}
}

func TestNamesAreEscaped(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such file names")
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile(oddName+".txt", []byte("1 1 0 1 0 0\n0 1 1 0 1 0\n1 0 1 0 0 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const curve = oddName + ".json"
	simulate := []string{"ber", "--code", oddName + ".txt", "--ebn0", "1", "--max-frames", "9", "--out", curve, "--format"}
	for _, args := range [][]string{
		append(simulate, "table"), append(simulate, "csv"), append(simulate, "trace"),
		{"merge", curve, curve}, {"merge", oddName + "\xff"}, {"report", curve}, {"compare", curve}, {"--" + oddName},
	} {
		out, errOut, _ := runInProcess(args...)
		wantEscaped(t, strings.Join(args, " "), out+errOut)
	}
	if r, err := ber.ReadFile(curve); err != nil || !strings.Contains(r.Code.Name, oddName) {
		t.Errorf("the JSON lost the name: %+v, %v", r, err)
	}

	r := bench.NewReport()
	r.Machine.CPU = oddName + "\xff"
	var benchmarks, tables strings.Builder
	if r.WriteGo(&benchmarks) != nil || r.WriteText(&tables) != nil {
		t.Fatal("the report was not written")
	}
	wantEscaped(t, "WriteGo", benchmarks.String())
	wantEscaped(t, "WriteText", tables.String())
}
