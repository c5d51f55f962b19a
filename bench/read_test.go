package bench_test

import (
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/simplex-ldpc/ldpc/bench"
)

func TestReadReport(t *testing.T) {
	want := bench.NewReport("bench", "符号")
	want.Results = []bench.Result{{CodeInfo: bench.CodeInfo{Code: "C1"}, Arithmetic: bench.Arithmetic{Schedule: "flooding"}, InfoMbps: 12.5}}
	var out strings.Builder
	if err := want.WriteJSON(&out); err != nil {
		t.Fatal(err)
	}
	text := out.String()
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	older := strings.Replace(text, `"schedule": "flooding",`, "", 1)
	for name, input := range map[string]string{"UTF-8": text, "BOM": "\ufeff" + text, "UTF-16": wide, "no schedule": older} {
		if got, err := bench.ReadReport(strings.NewReader(input)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v, want %+v", name, got, err, want)
		}
	}
	for message, input := range map[string]string{
		"empty":           " \n",
		"unexpected end":  text[:len(text)/2],
		"after top-level": text + text,
		"newer bench":     `{"format":"ldpc-throughput","version":2,"results":7}`,
		`"ldpc-ber"`:      `{"format":"ldpc-ber","version":1}`,
		"no measurements": `{"format":"ldpc-throughput","version":1}`,
		"no points":       `{"format":"ldpc-throughput","version":1,"fits":[{}]}`,
		"0 predictions":   `{"format":"ldpc-throughput","version":1,"fits":[{"relative":{},"points":[{}]}]}`,
		`"C1" is -1`:      strings.Replace(text, "12.5", "-1", 1),
	} {
		if _, err := bench.ReadReport(strings.NewReader(input)); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want an error with %q", err, message)
		}
	}
}
