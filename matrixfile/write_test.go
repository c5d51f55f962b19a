package matrixfile

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

var formats = []Format{Alist, QC, QCSums, MatrixMarket}

func must[T any](c T, err error) T {
	if err != nil {
		panic(err)
	}
	return c
}

func written(t testing.TB, c *ldpc.Code, f Format) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, c, f); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// roundTrip checks that H comes back, and all else unless Omitted names it.
func roundTrip(t testing.TB, c *ldpc.Code, f Format) {
	t.Helper()
	back := mustRead(t, written(t, c, f), 0)
	if back.Fingerprint() != c.Fingerprint() {
		t.Fatalf("%s changes H", f)
	}
	parts, err := Omitted(c, f)
	if err != nil {
		t.Fatal(err)
	}
	for part, same := range map[string]bool{
		"punctured": slices.Equal(back.Punctured(), c.Punctured()),
		"positions": slices.Equal(back.MessagePositions(), c.MessagePositions()),
	} {
		if same == strings.Contains(strings.Join(parts, " "), part) {
			t.Errorf("%s: %s kept is %v, and Omitted says %q", f, part, same, parts)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	sums := must(ldpc.NewQuasiCyclic(1, 2, 4, []ldpc.Circulant{{Shift: 0}, {Shift: 1}, {Column: 1, Shift: 2}}))
	codes := []*ldpc.Code{
		must(ldpc.Preset("C1")), must(ldpc.Preset("C3")), sums,
		mustRead(t, whole+"2|4 1", 0), mustRead(t, twoBlocks+"1 0 1", 0),
	}
	for _, d := range dialects {
		codes = append(codes, mustRead(t, d.text, d.z))
	}
	for _, c := range codes {
		for _, f := range formats {
			roundTrip(t, c, f)
		}
	}
}

func TestWrittenText(t *testing.T) {
	c, blocks := mustRead(t, whole+"2|4 1", 0), mustRead(t, twoBlocks, 0)
	for _, test := range []struct {
		c    *ldpc.Code
		f    Format
		want string
	}{
		{c, Alist, weights + "1 2|2 0|1 3|2 0|3 0|1 3 0|1 2 4|3 5 0|# Positions of the information bits in the codewords:|2|4 1|"},
		{c, MatrixMarket, mtx + "coordinate pattern general|3 5 7|" + mtxOnes},
		{blocks, QC, twoBlocks},
		{must(blocks.Puncture([]int{4, 5})), QC, twoBlocks + "|1 1 0|"},
		{must(blocks.Puncture([]int{5})), QC, "6 4 1||-1 0 -1 -1 0 -1|0 -1 -1 -1 -1 0|0 -1 -1 0 -1 -1|-1 0 0 -1 -1 -1||1 1 1 1 1 0|"},
	} {
		if got := written(t, test.c, test.f); got != lines(test.want) {
			t.Errorf("%s is %q, want %q", test.f, got, lines(test.want))
		}
	}
}

func TestShortenedCodeComesBackByShortening(t *testing.T) {
	plain := must(ldpc.Preset("C4"))
	for _, base := range []*ldpc.Code{plain, mustRead(t, whole+"2|4 1", 0)} {
		known := base.MessagePositions()[:1]
		c := must(base.Shorten(known))
		back := must(mustRead(t, written(t, c, Alist), 0).Shorten(known))
		if !slices.Equal(back.MessagePositions(), c.MessagePositions()) {
			t.Errorf("the message positions are %v, want %v", back.MessagePositions(), c.MessagePositions())
		}
		if parts, err := Omitted(c, Alist); err != nil || !slices.Equal(parts, []string{"1 shortened column"}) {
			t.Errorf("Omitted is %q (error %v)", parts, err)
		}
	}
}

func TestWriteErrors(t *testing.T) {
	c := must(ldpc.Preset("C1"))
	var out strings.Builder
	for f, want := range map[Format]string{QC: "write it as alist", "csv": `unknown format "csv"`} {
		if err := Write(&out, must(c.WithLength(20001)), f); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("%s: error %v after %d bytes, want %q and none", f, err, out.Len(), want)
		}
	}
	r, w := io.Pipe()
	_ = r.Close()
	if err := Write(w, c, Alist); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("writing to a closed pipe gives %v", err)
	}
}
