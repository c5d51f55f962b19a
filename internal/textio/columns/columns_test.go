package columns

import (
	"slices"
	"strings"
	"testing"
)

func TestParseReadsWhatFormatWrites(t *testing.T) {
	want := []int{0, 1, 2, 7}
	if got := Format(want); got != "0-2,7" {
		t.Errorf("got %q, want 0-2,7", got)
	}
	for _, list := range []string{"0-2,7", "7, 0 \u2013 2", "[0 1 2 7]"} {
		if got, err := Parse(list, 8); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v, want %v", list, got, err, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for list, want := range map[string]string{
		"": "lacks a column", "1,,2": "lacks a column", "8": "want 0 to 7", "0-99999999999": "out of range",
		"3-1": "runs backwards", "2,2": "listed twice", "-1": "not a column", "x": "not a column",
	} {
		if _, err := Parse(list, 8); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", list, err, want)
		}
	}
}
