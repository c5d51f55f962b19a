package frameio

import (
	"fmt"
	"strings"
	"testing"
)

func TestTablesOfOtherTools(t *testing.T) {
	for text, want := range map[string]string{
		",0,1,2\n7,1,2,3\n9,4,5,6":           "skipped>[1 2 3][4 5 6]EOF",
		"0,1,2,3\n1,4,5,6":                   "skipped>[1 2 3][4 5 6]EOF",
		"0,1,2,3\n7,4,5,6":                   "want the index 1",
		",0\n0,4\n1,5\n2,6":                  "skipped>[4 5 6]EOF",
		"0,1,2":                              "^[0 1 2]EOF",
		"sep=;\nRun 4\na;b;c\n1,5;-2;3,25":   "skipped>[1.5 -2 3.25]EOF",
		"1,5\t-2\t3,0E+01":                   "^[1.5 -2 30]EOF",
		`"1,5",2,"3,5"`:                      "^[1.5 2 3.5]EOF",
		"   0  1  2\n0  4  5  6\n1  7  8  9": "skipped>[4 5 6][7 8 9]EOF",
		"0 1 2\n4 5 6\n7 8 9":                "remove it>[0 1 2][4 5 6][7 8 9]EOF",
		"Unnamed: 0,0,1,2\n0,4,5,6":          "skipped>[4 5 6]EOF",
		"0\n4\n5\n6":                         "header=False",
		"1,5\n-2\n3,25":                      "--ignore-lines>[1.5 -2 3.25]EOF",
		";0\n0;1,5\n1;-2,0\n2;3,25":          "--ignore-lines>[1.5 -2 3.25]EOF",
		"0,4\n1,-5\n2,6":                     "has 2 LLRs on a line",
		"1\t\t3":                             "empty field as LLR 2",
		"1\t\t2\t3":                          "erased bit>[1 2 3]EOF",
		"hello":                              "only titles",
		"x = [1 2 3; 4 ...\n 5 6];":          "^[1 2 3][4 5 6]EOF",
		"array([[1, 2,\n 3], [4,\n 5, 6]])":  "^[1 2 3][4 5 6]EOF",
		"[1 2; 3 4; 5 6]":                    "^line 1: frame 1 has 6 LLRs",
	} {
		if got := "^" + transcript(text, Text, 3); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	if got := transcript(sample(t, "llr-pandas.csv"), Text, 6); !strings.HasSuffix(got, ">[-4 3 1 -5 -2 6]EOF") {
		t.Errorf("llr-pandas.csv gives %s", got)
	}
}

func TestBitsOfOtherTools(t *testing.T) {
	for text, want := range map[string]string{
		"0,1,2\n1,0,1":           "[1 0 1]",
		"   0  1  2\n0  1  0  1": "[1 0 1]",
		"frame,a,b,c\n0,1,0,1":   "[1 0 1]",
		";0;1;2\n0;1,0;0,0;1,0":  "[1 0 1]",
		"0,1,0,1":                "remove any index column",
		"My bits\n0,1,0,1":       "remove any index column",
	} {
		bits := make([]byte, 3)
		err := NewReader(strings.NewReader(text), Text).ReadBits(bits)
		if got := fmt.Sprintf("%d %v", bits, err); !strings.Contains(got, want) || (err == nil) != (want[0] == '[') {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestEndlessLineIsAnError(t *testing.T) {
	for _, piece := range []endless{"1 ", "10", "1,", "word ", "\x00\x00"} {
		if NewReader(piece, Text).ReadLLRs(make([]float32, 3)) == nil || NewReader(piece, Text).ReadBits(make([]byte, 3)) == nil {
			t.Errorf("%q without end is read", piece)
		}
	}
}
