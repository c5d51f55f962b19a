package modem_test

import (
	"os"
	"strings"
	"testing"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

// vectors returns the rows "label re im" of a file in testdata, by the columns before them.
func vectors(file string) map[string][]string {
	tables := map[string][]string{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/" + file)))) {
		if f := strings.Fields(line); f[0] != "#" {
			name := strings.Join(f[:len(f)-3], " ")
			tables[name] = append(tables[name], strings.Join(f[len(f)-3:], " "))
		}
	}
	return tables
}
