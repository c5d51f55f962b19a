package modem_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/simplex-ldpc/ldpc/modem"
)

func TestReadTakesTablesAsToolsWriteThem(t *testing.T) {
	want := []complex64{1.5, 0.5i, -1.5 + 2i, -1 - 0.25i}
	for name, text := range map[string]string{
		"plain":            "1.5 0\n0 0.5\n-1.5 2\n-1 -0.25",
		"binary labels":    "# a comment\n11 -1 -0.25\n01 0 .5\n\n00 1.5 0\n10 -1.5 +2\n",
		"zeros stripped":   "0,1.5,0\r\n1,0,0.5\r\n10,-1.5,2\r\n11,-1,-0.25\r\n",
		"savetxt":          "0.0e+00 1.5e+00 0\n1.0e+00 0 5e-01\n3.0e+00 -1 -2.5e-01\n2.0e+00 -1.5 2\n",
		"title and header": "\ufeff4 points, rate 3/4\n4 APSK\nlabel,I,Q\n0,1.5,0\n1,0,0.5\n2,-1.5,2\n3,-1,-0.25\n",
		"another order":    "Q\tI\tbits\n0\t1.5\t00\n0.5\t0\t01\n2\t-1.5\t10\n-0.25\t-1\t11\n",
		"more columns":     "ring,label,re,im,radius\nouter,0,1.5,0,1.5\ninner,1,0,.5,.5\nouter,2,-1.5,2,2.5\ninner,3,-1,-.25,1\n",
		"any heading":      "re,im,n\n-1,-.25,3\n1.5,0,0\n0,.5,1\n-1.5,2,2\n",
		"pandas":           ",im,re\n0,0,1.5\n1,0.5,0\n2,2,-1.5\n3,-0.25,-1\n",
		"decimal commas":   "0;1,5;0\n1;0;0,5\n2;-1,5;2\n3;\u22121;-0,25\n",
		"space and comma":  "0 1.5,0\n1 0,0.5\n2 -1.5,2\n3 -1,-0.25\n",
		"NumPy":            " (1.5e+00+0j)\n0.5j\n(-1.5+2j)\n(-1-0.25j)\n",
		"MATLAB":           "ans =\n 1.5000 + 0.0000i\n 0.0000 + 0.5000i\n-1.5000 + 2.0000i\n-1.0000 - 0.2500i\n",
		"labelled complex": "label,point\n0,1.5+0i\n1,0+0.5i\n2,-1.5+2i\n3,-1-0.25i\n",
	} {
		if c, err := modem.Read(strings.NewReader(text)); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !slices.Equal(c.Points(), want) {
			t.Errorf("%s: got %v", name, c.Points())
		}
	}
}

func TestReadNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"re im\n":                      "there are no points",
		"1\n-1\n":                      "line 1: the number of columns is 1",
		"0,7 0,7\n-0,7 -0,7\n":         "with decimal points",
		"1 0\n0 -1 0\n":                "line 2: the number of columns is 3, want 2",
		"0,,1\n1,,-1\n":                `line 1: "" is not a finite number`,
		"1 0\n-1 O\n":                  `line 2: "O" is not`,
		"1 NaN\n-1 0\n":                `line 1: "NaN" is not`,
		"1 1e39\n-1 0\n":               `line 1: "1e39" is not`,
		"1 0\n0 1\n-1 0\n":             "the number of points is 3",
		"1 1 0\n2 -1 0\n":              "line 2: the label is 2, want 0 to 1",
		"1 1 0\n2 2 0\n3 3 0\n4 4 0\n": "line 4: the label is 4, want 0 to 3",
		"0 1 0\n1 2 0\n3 3 0\n3 4 0\n": "line 4: line 3 has the label 3 too",
		"0.5 1 0\n1 -1 0\n":            "line 1: the label is 0.5",
		"1 0\n1 0\n":                   "points 0 and 1 are both",
		"radius,angle\n1,0\n1,3.14\n":  `line 1: the column "radius" is polar`,
		"label,re\n0,1\n1,-1\n":        "line 1: the header lacks",
		"0 1\n1 3\n2 -1\n3 -3\n":       "first column counts",
		strings.Repeat("1 0\n", 5000):  "line 4097: a constellation may have at most 4096",
	} {
		_, err := modem.Read(strings.NewReader(text))
		wantError(t, err, want)
	}
	_, err := modem.Read(nil)
	wantError(t, err, "nil")
	_, err = modem.Read(io.MultiReader(strings.NewReader("1 0\n-1 0\n0"), iotest.ErrReader(errors.New("disk failed"))))
	wantError(t, err, "disk failed")
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "real.txt")
	if _, err := modem.ReadFile(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	succeed(t, os.WriteFile(path, []byte("1 0\n-1 0\n"), 0o600))
	if c := must(modem.ReadFile(path)); c.Name() != "real.txt" || c.BitsPerSymbol() != 1 {
		t.Errorf("got %s, with %d bits", c.Name(), c.BitsPerSymbol())
	}
	succeed(t, os.WriteFile(path, []byte("1 0\n-1\n"), 0o600))
	_, err := modem.ReadFile(path)
	wantError(t, err, path+": line 2")
}
