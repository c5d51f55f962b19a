package ber

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
)

func written(write func(io.Writer) error) string {
	var b bytes.Buffer
	must(0, write(&b))
	return b.String()
}

func TestRoundTrips(t *testing.T) {
	want := whole(quick(Stop{MaxFrames: 300}))
	for _, encode := range []func(string) (string, error){
		unicode.UTF8.NewEncoder().String, unicode.UTF8BOM.NewEncoder().String,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
	} {
		read := func(write func(io.Writer) error) *Result {
			return must(Read(strings.NewReader(must(encode(strings.ReplaceAll(written(write), "\n", "\r\n"))))))
		}
		if got := read(want.WriteJSON); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		trace := read(want.WriteTrace)
		p, q := trace.Points[1], want.Points[1]
		if trace.Label() != "C1, i8, 4 iterations" || trace.Code.K != 121 || p.EbN0 != 3.5 || p.BitErrors != q.BitErrors || p.FERInterval != q.FERInterval {
			t.Errorf("got %+v, want %+v", trace, want)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	good := written(whole(quick(Stop{MaxFrames: 300})).WriteJSON)
	const head = "# Eb/N0 | FRA | BE | FE | BER | FER\n"
	for _, c := range [][2]string{
		{"", "empty"},
		{"1 2 3", "neither"},
		{good[:100], "damaged"},
		{`{"format":"ldpc-throughput"}`, "ldpc-throughput"},
		{strings.Replace(good, `"version": 1`, `"version": 2`, 1), "newer"},
		{strings.Replace(good, `"algorithm"`, `"damping": 1, "algorithm"`, 1), "damping"},
		{strings.Replace(good, `"frames": 300`, `"frames": 3`, 1), "frame_errors is"},
		{strings.Replace(good, `"frames": 300`, `"frames": 600`, 1), "fer is"},
		{strings.Replace(good, `"index": 0`, `"index": 1`, 1), "shard 1"},
		{head, "no rows"},
		{head + "1 | 10 | 5", "line 2"},
		{head + "1,5 | 10 | 5 | 1 | 0.1 | 0.1", `"1,5"`},
		{head + "1 | 10 | 50 | 11 | 0.1 | 1.1", "contradict"},
	} {
		if _, err := Read(strings.NewReader(c[0])); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("got %v, want an error with %q", err, c[1])
		}
	}
}

func TestPublishedCurves(t *testing.T) {
	paths := must(filepath.Glob(filepath.Join(corpus.Dir(t), "curves", "*.txt")))
	if len(paths) == 0 {
		t.Fatal("the corpus has no curves")
	}
	for _, path := range paths {
		r := must(ReadFile(path))
		if !strings.HasPrefix(r.Label(), "LDPC (") || len(r.Points) < 5 {
			t.Errorf("%s: %q with %d points", path, r.Label(), len(r.Points))
		}
		for _, p := range r.Points {
			if err := checkRate("ber", p.BER, p.BitErrors, float64(p.Frames)*float64(r.Code.K)); err != nil {
				t.Errorf("%s at %g dB: %v", path, p.EbN0, err)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	r := &Result{Code: Code{Name: "=1+1,\"x\"\n2"}, Points: []Point{{}}}
	if rows := must(csv.NewReader(strings.NewReader(written(r.WriteCSV))).ReadAll()); rows[1][0] != `'=1+1,"x"\n2` {
		t.Errorf("the name is %q", rows[1][0])
	}
}

func TestInterval(t *testing.T) {
	for _, c := range []struct {
		errors, frames int64
		low, high      float64
	}{
		{5, 10, 0.187086, 0.812914},
		{0, 1e9, 0, 2.995732e-9},
		{1, 1e9, 0.0253178e-9, 5.571643e-9},
		{100, 1e7, 81.3640e-7, 121.6268e-7},
		{100, 1e10, 81.3640e-10, 121.6268e-10},
		{100, 1e14, 81.3640e-14, 121.6268e-14},
		{1e5, 2e5, 0.497806, 0.502194},
		{5e7, 1e8, 0.499902, 0.500098},
	} {
		if got := interval(c.errors, c.frames); !(math.Abs(got[0]-c.low) <= 1e-4*c.low && math.Abs(got[1]-c.high) <= 1e-4*c.high) {
			t.Errorf("%d in %d: got %v, want %g to %g", c.errors, c.frames, got, c.low, c.high)
		}
	}
}
