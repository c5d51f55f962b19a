package frameio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// outcome is the frame that was read, or the cause of a FormatError.
func outcome[T byte | float32](frame []T, err error) string {
	if bad, ok := errors.AsType[*FormatError](err); ok {
		return bad.Cause
	}
	return fmt.Sprint(frame, err)
}

func TestReadLLRs(t *testing.T) {
	for line, want := range map[string]string{
		"1 -2.5\t+3e0 .5":                     "[1 -2.5 3 0.5] <nil>",
		"1,2,3,-4,":                           "[1 2 3 -4] <nil>",
		"[1, 2, 3, 4];":                       "[1 2 3 4] <nil>",
		"1;2.5,3 4":                           "[1 2.5 3 4] <nil>",
		"inf -Infinity 1e39 -1e999":           "[+Inf -Inf +Inf -Inf] <nil>",
		"NaN -nan -nan(ind) 1e-999":           "[NaN NaN NaN 0] <nil>",
		"1":                                   "has 1 LLR, want 4",
		"1 2 3 4 5":                           "has 5 LLRs, want 4",
		"1\n-2.5,\r\n3\n4":                    "[1 -2.5 3 4] <nil>",
		"('1', '2', \u22123, 4)":              "[1 2 -3 4] <nil>",
		"1\n2 3\n4":                           "2 LLRs on a line, want one a line",
		"1,5\n2,5":                            "has 2 LLRs, want 4; the input has one value a line",
		"1\n2,5 3,5\n3":                       "decimal commas",
		"[1 2 3\n 4]":                         "[1 2 3 4] <nil>",
		"1 2 3\n 4":                           "--ignore-lines",
		"0110\n0110\n0110\n0110":              "hard bits",
		"1000 -1000 1000 1":                   "[1000 -1000 1000 1] <nil>",
		"1 (2.5) 3 4":                         "write a minus sign",
		"[1 2 ... 4]":                         "savetxt",
		"llr\n1\n2\n3\n4":                     "[1 2 3 4] <nil>",
		"1 2 x 4":                             `has "x" as LLR 3`,
		"1,,3,4,5":                            "empty field as LLR 2",
		",1,2,3,4":                            "empty field as LLR 1",
		"1,5;-2,5":                            "decimal commas",
		"1,5 2 3,25 4":                        "decimal commas",
		`"1,5","2,5"`:                         "decimal commas",
		"1,5,2,5,3,5,4,5":                     "has 8 LLRs, want 4; if some commas are decimal commas",
		"\x01\x02\x80":                        "binary data",
		strings.Repeat("2", 5000):             "more than 1024 characters in LLR 1",
		"1" + strings.Repeat("x", 99):         `xxx"... as LLR 1`,
		strings.Repeat(" ", 1e6) + "1 2 3 4 ": "[1 2 3 4] <nil>",
	} {
		llr := make([]float32, 4)
		if got := outcome(llr, NewReader(strings.NewReader(line), Text).ReadLLRs(llr)); !strings.Contains(got, want) {
			t.Errorf("%.40q: got %s, want %s", line, got, want)
		}
	}
}

func TestReadBits(t *testing.T) {
	for line, want := range map[string]string{
		"0110":                     "[0 1 1 0] <nil>",
		"01 10":                    "[0 1 1 0] <nil>",
		"[0, 1;1,0]":               "[0 1 1 0] <nil>",
		"0.0 1.000e+00 1. -0":      "[0 1 1 0] <nil>",
		"011":                      "has 3 bits, want 4",
		"0120":                     `has "2" as bit 3`,
		"0 1 0.5 1":                `has "0.5" as bit 3`,
		"01é0":                     `has "é" as bit 3`,
		"0,,1,1,0":                 "empty field at bit 2",
		strings.Repeat("01", 5000): "has more than 4 bits",
	} {
		bits := make([]byte, 4)
		if got := outcome(bits, NewReader(strings.NewReader(line), Text).ReadBits(bits)); !strings.Contains(got, want) {
			t.Errorf("%.40q: got %s, want %s", line, got, want)
		}
	}
}

func TestLongFramesRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	bits, llr := make([]byte, 100_000), make([]float32, 100_000)
	for i := range bits {
		bits[i] = byte(rng.IntN(2))
		llr[i] = float32(math.Ldexp(rng.NormFloat64(), rng.IntN(280)-140))
	}
	var text bytes.Buffer
	w, r := NewWriter(&text, Text), NewReader(&text, Text)
	gotBits, gotLLR := make([]byte, len(bits)), make([]float32, len(llr))
	if err := errors.Join(w.WriteBits(bits), w.WriteLLRs(llr), w.Flush(), r.ReadBits(gotBits), r.ReadLLRs(gotLLR)); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(gotBits, bits) || !slices.Equal(gotLLR, llr) {
		t.Error("frames changed on the way")
	}
	if err := r.ReadBits(bits); !errors.Is(err, io.EOF) || r.Position().Frame != 2 {
		t.Errorf("after %d frames the error is %v, want EOF after 2", r.Position().Frame, err)
	}
}

func TestReadErrorIsNotAFormatError(t *testing.T) {
	broken := errors.New("broken")
	for _, text := range []string{"1 2", "1 2 3"} {
		r := NewReader(io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), Text)
		if err := r.ReadLLRs(make([]float32, 3)); !errors.Is(err, broken) {
			t.Errorf("after %q the error is %v, want %v", text, err, broken)
		}
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	r := NewReader(strings.NewReader(strings.Repeat("1.25 -3e2 0.5\n", 200)), Text)
	w, llr := NewWriter(io.Discard, Text), make([]float32, 3)
	allocs := testing.AllocsPerRun(100, func() {
		if err := errors.Join(r.ReadLLRs(llr), w.WriteLLRs(llr)); err != nil {
			t.Fatal(err)
		}
	})
	if allocs != 0 {
		t.Errorf("%v allocations a frame, want 0", allocs)
	}
}
