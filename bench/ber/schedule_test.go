package ber

import (
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/decoder"
)

func TestEveryFormNamesTheSchedule(t *testing.T) {
	c := quick(Stop{MaxFrames: 10})
	flooding := whole(c)
	c.Decoder.Schedule = decoder.Layered
	layered := whole(c)
	for r, want := range map[*Result]struct{ schedule, trace, label string }{
		flooding: {"flooding", "= BP_FLOODING\n", "C1, i8, 4 iterations"},
		layered:  {"layered", "= BP_HORIZONTAL_LAYERED\n", "C1, i8, layered, 4 iterations"},
	} {
		trace := written(r.WriteTrace)
		if !strings.Contains(trace, want.trace) {
			t.Errorf("the trace lacks %q", want.trace)
		}
		for _, text := range []string{trace, written(r.WriteJSON)} {
			back := must(Read(strings.NewReader(text)))
			if back.Label() != want.label || !strings.Contains(written(back.WriteCSV), ","+want.schedule+",awgn,") {
				t.Errorf("%s: read back as %q, with the CSV\n%s", back.Format, back.Label(), written(back.WriteCSV))
			}
		}
	}
	untitled := strings.Replace(written(layered.WriteTrace), "title=", "#", 1)
	if got := must(Read(strings.NewReader(untitled))).Label(); got != "AFF3CT (242,121), layered" {
		t.Errorf("a trace without a title is %q", got)
	}

	_, err := Merge(flooding, layered)
	wantRefusal(t, err, `schedule is "flooding", not "layered"`)
	renamed := func(name string) (*Result, error) {
		return Read(strings.NewReader(strings.Replace(written(layered.WriteJSON), `"layered"`, name, 1)))
	}
	if got := must(renamed(`"flooding"`)).Decoder; got != flooding.Decoder {
		t.Errorf("flooding by name gives %+v, want %+v", got, flooding.Decoder)
	}
	if _, err := renamed(`"shuffled"`); err == nil || !strings.Contains(err.Error(), "newer bench") {
		t.Errorf("an unknown schedule gave %v", err)
	}
}
