package matrixfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/standard"
)

// reading wants a part of the <warnings> and the size or the error. A ^ marks the start.
type reading struct {
	text string
	o    Options
	want string
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		got := "^"
		r.o.Warn = func(message string) { got += "<" + message + ">" }
		if c, err := Read(strings.NewReader(r.text), r.o); err != nil {
			got += err.Error()
		} else {
			got += fmt.Sprintf("%d by %d", c.Checks(), c.N())
		}
		if !strings.Contains(got, r.want) {
			t.Errorf("%.70q: got %s, want %s", r.text, got, r.want)
		}
	}
}

func TestTablesOfOtherTools(t *testing.T) {
	file := func(name string) string { return sample(t, "cases/"+name) }
	var none Options
	checkReadings(t, []reading{
		{file("base-blank.tsv"), Options{Z: 16}, "^line 1: cell 3 is empty"},
		{file("dense-blank.tsv"), none, "^line 1: cell 3 is empty"},
		{file("base-last-column-blank.csv"), Options{Z: 16}, "<every line ends in an empty cell"},
		{file("base-pandas.csv"), Options{Z: 16}, "above it>48 by 96"},
		{file("wrapped-rows.txt"), none, "^2 by 16"},
		{file("matlab-two-rows-a-line.txt"), none, "^4 by 6"},
		{file("shift-pairs.txt"), Options{Z: 7}, "separator>14 by 21"},
		{file("row-lists.txt"), none, "--read-as rows"},
		{file("row-lists.txt"), Options{Z: 9}, "transposed"},
		{file("row-lists.txt"), Options{Lists: RowsFrom1}, "^5 by 8"},
		{file("scaled-shifts.txt"), Options{Z: 8}, "reduced mod Z = 8"},
		{"sep=;\nMy code;;;\n;0;1;2;3\n0;1;0;1;1\n1;0;1;1;0\n", none, "index, and is skipped>2 by 4"},
		{"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",TRUE,FALSE,TRUE\n\"2\",FALSE,TRUE,TRUE\n", none, ">2 by 3"},
		{"0,1,0,1,1\n1,0,1,1,0\n2,1,1,0,0\n", none, ">3 by 4"},
		{"1,0;0,0;1,0\n0,0;1,0;1,0\n", none, "decimal commas>2 by 3"},
		{"0;1;2;3\n1,0;0,0;1,0;1,0\n0,0;1,0;1,0;0,0\n", none, "above it>2 by 4"},
		{"0;1,0;0,0;1,0;1,0\n1;0,0;1,0;1,0;0,0\n2;1,0;1,0;0,0;0,0\n", none, "is skipped>3 by 4"},
		{"   0  1  2  3\n0  1  0  1  1\n1  0  1  1  0\n", none, "both are skipped>2 by 4"},
		{"Unnamed: 0,0,1,2,3\n0,3,0,1,-1\n1,0,2,4,0\n", Options{Z: 5}, "index, and is skipped>10 by 20"},
		{"0 3 0 1 -1\n1 0 2 4 0\n2 4 1 3 0\n", Options{Z: 5}, "numbers the rows, remove it>15 by 25"},
		{"0 0 0 0\n1 2 3 4\n2 4 1 3\n", Options{Z: 5}, "^15 by 20"},
		{"0,1,2\n1,2,4\n2,3,0\n", Options{Lists: RowsFrom1}, "rows0>2 by 4"},
		{"0,1,2,3,4\n0,2,4,1,3\n0,3,1,4,2\n", Options{Z: 5}, "remove it>15 by 25"},
		{"0,1,2,3\n0,0,0,0\n0,1,2,3\n", Options{Z: 5}, "above it>10 by 20"},
		{"1 0 1 1 % see [1; 2], [3\n0 1 1 0\n", none, "^2 by 4"},
		{"0,-1,12, 3\n4, 2,-1,10\n", Options{Z: 16}, "^32 by 64"},
		{"1\t\t0\t\t1\t\t1\n0\t\t1\t\t1\t\t0\n", none, ">2 by 4"},
		{"H = [1 0 ...\n 1 1; % first [row\n 0 1 1 0];", none, "^2 by 4"},
		{"% see [1\n[1 0 1 1\n 0 1 1 0]", none, "^2 by 4"},
		{"[1 0 1\n 1; 0 1 1\n 0]", none, "^2 by 4"},
		{"[1;0;1;1]\n[0;1;1;0]", none, "^2 by 4"},
		{"array([[1, 0, 1, 1],\n [0, 1, 1, 0]], dtype=uint8)", none, "^2 by 4"},
		{"int Nm[2][3] = {\n { 1, 2, 4 }, // one\n { 2, 3, 0 }\n};", Options{Lists: RowsFrom1}, "^2 by 4"},
		{"10\n2\n3\n1 2 4\n2 3 0\n", Options{Lists: RowsFrom1}, "^2 by 10"},
		{"0 1 3\n1 2\n", Options{Lists: RowsFrom1}, "rows0"},
		{"% read as rows0\n0 1 3\n1 2 -1\n", none, "^2 by 4"},
		{"0 700\n", Options{Lists: DVBAddresses}, "--n"},
		{"0 700\n", Options{Lists: DVBAddresses, N: 1080}, "^720 by 1080"},
		{"1080 360 2\n0 700\n", Options{Lists: DVBAddresses}, "^720 by 1080"},
		{"0 720\n", Options{Lists: DVBAddresses, N: 1080}, "want 0 to 719"},
		{"\"0,2\",-1,3\n1,\"0,4\",2\n", Options{Z: 7}, ">14 by 21"},
		{"3 1 7\n0,2 1,4 3\n", none, ">7 by 21"},
		{"3 1 7\n0+0 1 3\n", none, "repeated"},
	})
}

func TestCompactExports(t *testing.T) {
	pairs := mustRead(t, sample(t, "cases/shift-pairs.txt"), 7)
	if got := written(t, pairs, QCSums); got != lines("3 2 7||0+2 1+4 0+3|1+3 0+1 2+6|") {
		t.Errorf("the sums are %q", got)
	}
	dvb := must(standard.Code("dvb-s2-short-r8_9"))
	if text := written(t, dvb, DVB); len(text) > 1000 || mustRead(t, text, 0).Fingerprint() != dvb.Fingerprint() {
		t.Errorf("the address table changes H, or is long: %.200q", text)
	}
	for shift, want := range map[int]int{32767: 0, 32768: 1} {
		c := must(ldpc.NewQuasiCyclicDecodeOnly(1, 2, 32771, []ldpc.Circulant{{}, {Column: 1, Shift: shift}}))
		if got := Cautions(c, QC); len(got) != want {
			t.Errorf("the shift %d gives %q", shift, got)
		}
	}
	if got := Cautions(pairs, QC); len(got) != 1 || !strings.Contains(got[0], "qc-sums") {
		t.Errorf("sums as .qc give %q", got)
	}
}
