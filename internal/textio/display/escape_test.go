package display

import (
	"errors"
	"fmt"
	"testing"
)

func TestTextEscapesWhatSteers(t *testing.T) {
	const want = `é\x1b\n\u009b\u202e\u2066\xff` + "\ufffd"
	if got := Text("é\x1b\n\u009b\u202e\u2066\xff\ufffd"); got != want || Text(got) != want {
		t.Errorf("got %q, want %q, also the second time", got, want)
	}
}

func TestErrorKeepsOnlyJoinedLines(t *testing.T) {
	err := fmt.Errorf("a\nb: %w; c\r", errors.Join(errors.New("d\ne"), errors.New("f")))
	if got, want := Error(err), `a\nb: d\ne`+"\n"+`f; c\r`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
