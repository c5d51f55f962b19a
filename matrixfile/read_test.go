package matrixfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/simplex-ldpc/ldpc"
)

// In these samples a | ends a line.
const (
	weights   = "5 3|2 3|2 1 2 1 1|2 3 2|"
	byColumn  = "1 2|2|1 3|2|3|"
	byRow     = "1 3|1 2 4|3 5|"
	whole     = weights + byColumn + byRow
	mtx       = "%%MatrixMarket matrix "
	mtxOnes   = "1 1|1 3|2 1|2 2|2 4|3 3|3 5|"
	twoBlocks = "3 2 2||1 -1 0|0 1 -1|"
)

var (
	sampleRows = [][]int{{0, 2}, {0, 1, 3}, {2, 4}}
	blockRows  = [][]int{{1, 4}, {0, 5}, {0, 3}, {1, 2}}
)

var dialects = []struct {
	name, text string
	z, n       int
	rows       [][]int
}{
	{"unpadded", whole, 0, 5, sampleRows},
	{"padded", weights + "1 2|2 0|1 3|2 0|3 0|1 3 0|1 2 4|3 5 0|", 0, 5, sampleRows},
	{"unsorted, with comments", "# H|% H|" + weights + "2 1 # one|2|3 1 % three|2|3|3 1|4 1 2|5 3|", 0, 5, sampleRows},
	{"wrapped weights", "5 3|2 3|2 1|2 1 1|2 3|2|" + byColumn + byRow, 0, 5, sampleRows},
	{"reduced", "5 3|2 3|1 2|2 0|1 3|2 0|3 0|", 0, 5, sampleRows},
	{"reduced and unpadded", "5 3|2 3|" + byColumn, 0, 5, sampleRows},
	{"rows first", "3 5|3 2|2 3 2|2 1 2 1 1|" + byRow + byColumn, 0, 5, sampleRows},
	{"blank empty lists", "3 2|1 2|1 0 1|2 0|1||1|1 3||", 0, 3, [][]int{{0, 2}, nil}},
	{"zero empty lists", "3 2|1 2|1 0 1|2 0|1|0|1|1 3|0 0|", 0, 3, [][]int{{0, 2}, nil}},
	{"columns first", "2 3|2 2|2 2|2 2 0|1 2|1 2|1 2|1 2|0|% Columns first|", 0, 2, [][]int{{0, 1}, {0, 1}, nil}},
	{"qc", twoBlocks, 0, 6, blockRows},
	{"qc with its Z", twoBlocks, 2, 6, blockRows},
	{"qc with large shifts", "3 2 2|7 -1 2|4 3 -1|", 0, 6, blockRows},
	{"bare", "1 -1 0|0 1 -1|", 2, 6, blockRows},
	{"bare with dashes", "1 - 0|0 1 \u22121|", 2, 6, blockRows},
	{"dense", "1 0 1 0 0|1 1 0 1 0|0 0 1 0 1|", 0, 5, sampleRows},
	{"dense CSV", "1,0,1,0,0|1,1,0,1,0|0,0,1,0,1|", 0, 5, sampleRows},
	{"dense reals", "[[1. 0. 1. 0. 0.]| [1.0e+00 1 0 1 0.0]| [0 0 1 0 1]]|", 0, 5, sampleRows},
	{"dense of three columns", "1 1 1|0 1 1|", 0, 3, [][]int{{0, 1, 2}, {1, 2}}},
	{"dense of two columns", "1 1|1 1|", 0, 2, [][]int{{0, 1}, {0, 1}}},
	{"bit strings", "10100|11010|00101|", 0, 5, sampleRows},
	{"long bit strings", strings.Repeat("0", 2000) + "1|1" + strings.Repeat("0", 2000) + "|", 0, 2001, [][]int{{2000}, {0}}},
	{"pattern", mtx + "coordinate pattern general|% H|3 5 7|" + mtxOnes, 0, 5, sampleRows},
	{"real", mtx + "COORDINATE Real general|1 3 3|1 3 1.0e0|1 2 0|1 1 1|", 0, 3, [][]int{{0, 2}}},
	{"array", mtx + "array integer general|2 3|1|0|1|1|0|1|", 0, 3, [][]int{{0, 1}, {1, 2}}},
	{"symmetric", mtx + "coordinate pattern symmetric|3 3 3|1 1|3 1|3 3|", 0, 3, [][]int{{0, 2}, nil, {0, 2}}},
	{"symmetric array", mtx + "array real symmetric|3 3|1|0|1|0|0|1|", 0, 3, [][]int{{0, 2}, nil, {0, 2}}},
}

var faults = []struct {
	text    string
	z, line int
	cause   string
}{
	{"", 0, 1, "no numbers"},
	{"|<html>", 0, 2, `"<html>" is not a whole number`},
	{"1 0 1|1 0.5 0", 0, 2, "not a whole number"},
	{"1 0 1|1 NaN 0", 0, 2, "not a whole number"},
	{"99999999999 3", 0, 1, "out of range"},
	{"1,0,1,1\r|#N/A,1,1,0|0,1,1,1", 0, 2, "#N/A"},
	{"1,0,1|1,,0", 0, 2, "cell 2 is empty"},
	{"1,0 0,0|0,0 1,0", 0, 1, "decimal commas"},
	{"1 0 1 0; 0 1 1 1", 0, 1, "one line"},
	{"1 0 1 1|1 0 1", 0, 2, "found 3 numbers, want 4"},
	{"1011|1021", 0, 2, "one word of 0s and 1s"},
	{"5000000 3|2 3", 0, 1, "want 1 to 4194304"},
	{weights + "1 2|2", 0, 6, "truncated"},
	{weights + byColumn, 0, 9, "before the list of row 1"},
	{"5 3|2 3|2 1 2 1 3|2 3 2|" + byColumn + byRow, 0, 3, "column 5 has weight 3"},
	{weights + "1 4|2", 0, 5, "lists row 4, want 1 to 3"},
	{weights + "1 1|2", 0, 5, "twice"},
	{weights + "0 1|2", 0, 5, "count from 1"},
	{weights + "1 7 2 5|2 3", 0, 5, "non-binary"},
	{weights + byColumn + "1 2|1 2 4|3 5", 0, 10, "row 1 lists column 2, which does not list it"},
	{weights + byColumn + "1 4|1 2 4|3 5", 0, 10, "row 1 does not list column 3"},
	{whole + "1 2", 0, 13, "after the last list"},
	{whole + "2|0", 0, 14, "found 1 message positions, want 2"},
	{whole + "2|0 2", 0, 14, ""}, // the first check ties these two
	{whole, 2, 1, "no circulants of size 2"},
	{"3 2|2 3|1 2|1 2|1", 0, 5, "seems truncated"},
	{"3 2|1 1|1|2|1", 0, 5, "row 1 is listed 2 times"},
	{"3 1 4|1 3|1 1 1|3|1 2|1 3|1 1|1 2 2 3 3 1", 0, 1, "non-binary alist, over GF(4)"},
	{twoBlocks, 3, 1, "Z is 2, but 3 was given"},
	{"4 2 0|1 1 1 1", 0, 1, "each at least 1"},
	{"4 2 2000000|1 1 1 1", 0, 1, "8000000 columns"},
	{"4 2 3|1 1 1 1", 0, 2, "truncated"},
	{"4 2 3|1 1 1 1|1 1", 0, 3, "has 2 shifts, want 4"},
	{"4 1 3|1 -2 1 1", 0, 2, "shift 2 is -2"},
	{"4 1 3|1 2 1 1|1 2 1 1", 0, 3, "more than the header's 1 block rows"},
	{"4 1 3|1 2 1 1|1 0", 0, 3, "puncture line has 2 numbers"},
	{"1 -1 0 2|0 1 -1 2", 0, 1, "circulant size"},
	{"1 1 0 1|0 1 1 1", 4, 1, "could be H or its shifts"},
	{"2 -1 0 1|1 1 1 0", 4, 2, "could be shifts or a puncture line"},
	{mtx + "coordinate complex general|1 2 0", 0, 1, "complex"},
	{mtx + "coordinate real skew-symmetric|2 2 0", 0, 1, "skew"},
	{mtx + "coordinate pattern symmetric|2 3 0", 0, 2, "square"},
	{mtx + "coordinate pattern general|3 5 8|" + mtxOnes, 0, 9, "after 7 of 8 entries"},
	{mtx + "coordinate pattern general|3 5 6|" + mtxOnes, 0, 9, "found 7 entries"},
	{mtx + "coordinate pattern general|3 4 7|" + mtxOnes, 0, 9, "column 5"},
	{mtx + "coordinate pattern general|3 5 8|" + mtxOnes + "1 3", 0, 10, "already given on line 4"},
	{mtx + "coordinate integer general|1 2 1|1 1 2", 0, 3, "entry is 2"},
	{mtx + "array integer general|2 2|1 0|1 1", 0, 3, "one a line"},
}

func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") }

func mustRead(t testing.TB, text string, z int) *ldpc.Code {
	t.Helper()
	c, err := Read(strings.NewReader(lines(text)), Options{Z: z})
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return c
}

func rowsOf(c *ldpc.Code) [][]int {
	rows := make([][]int, c.Checks())
	for i := range rows {
		rows[i] = c.AppendRow(nil, i)
	}
	return rows
}

func TestDialects(t *testing.T) {
	for _, d := range dialects {
		text := lines(d.text)
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, variant := range []string{
			text, wide, "\ufeff" + text, strings.TrimSpace(text),
			strings.NewReplacer("\n", " \r\n\r\n", " ", "\t").Replace(text),
		} {
			if c := mustRead(t, variant, d.z); c.N() != d.n || !reflect.DeepEqual(rowsOf(c), d.rows) {
				t.Errorf("%s, %.40q: %d columns and rows %v, want %d and %v", d.name, variant, c.N(), rowsOf(c), d.n, d.rows)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for _, f := range faults {
		_, err := Read(strings.NewReader(lines(f.text)), Options{Z: f.z})
		if e, ok := errors.AsType[*ParseError](err); !ok || e.Line != f.line || !strings.Contains(e.Error(), f.cause) {
			t.Errorf("%q: error %v, want %q on line %d", f.text, err, f.cause, f.line)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for _, text := range []string{whole, "5 3|2 3|1 2|2 3|1 3|1 2|2 3", twoBlocks, mtx + "coordinate pattern general|3 5 7|" + mtxOnes} {
		text = strings.TrimSpace(lines(text))
		for n := range len(text) - 1 {
			if _, err := Read(strings.NewReader(text[:n]), Options{}); err == nil {
				t.Errorf("%q is read", text[:n])
			}
		}
	}
}

func TestHeadersAllocateNothing(t *testing.T) {
	for _, text := range []string{
		"2000000000 2000000000|3 6", "4000000 4000000|3 6|1 2 3 4", "2000 2000 2000|0", "2000000000 2000000000 2000000000",
		mtx + "array real general|4000000 4000000|1", mtx + "coordinate real general|4000000 4000000 30000000",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(strings.NewReader(lines(text)), Options{})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1<<20 {
			t.Errorf("%q: error %v after %d bytes, want an error within 1 MiB", text, err, used)
		}
	}
}

func TestTrailerAndPunctureLine(t *testing.T) {
	if got := mustRead(t, whole+trailerHeading+"|2|4 1|", 0).MessagePositions(); !slices.Equal(got, []int{4, 1}) {
		t.Errorf("the message positions are %v, want [4 1]", got)
	}
	if got := mustRead(t, twoBlocks+"|1 0 1", 0).Punctured(); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("the punctured columns are %v, want [2 3]", got)
	}
}

func TestWarnsOfTwoReadings(t *testing.T) {
	const deficient = "2 3|2 2|2 2|2 2 0|1 2|1 2|1 2|1 2|0|"
	for text, want := range map[string]int{deficient: 1, deficient + rowsFirst: 0, "3 5|3 2|2 3 2|2 1 2 1 1|" + byRow + byColumn: 0} {
		got := 0
		c, err := Read(strings.NewReader(lines(text)), Options{Warn: func(string) { got++ }})
		if err != nil || got != want || c.N() < c.Checks() {
			t.Errorf("%q: %d warnings (error %v), want %d, and rows first", text, got, err, want)
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "h.txt")
	if _, err := ReadFile(path, Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if err := os.WriteFile(path, []byte(lines(twoBlocks)), 0o600); err != nil {
		t.Fatal(err)
	}
	if c, err := ReadFile(path, Options{}); err != nil || c.Name() != "h.txt" {
		t.Errorf("the code is not named h.txt (error %v)", err)
	}
	if _, err := ReadFile(path, Options{Z: 3}); err == nil || !strings.HasPrefix(err.Error(), path+": line 1: ") {
		t.Errorf("the error is %v, want the path and the line", err)
	}
}

func TestReadError(t *testing.T) {
	broken := errors.New("broken")
	if _, err := Read(io.MultiReader(strings.NewReader(lines(whole)), iotest.ErrReader(broken)), Options{}); !errors.Is(err, broken) {
		t.Errorf("the error is %v, want %v", err, broken)
	}
}
