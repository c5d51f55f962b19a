package matrixfile

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func sample(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var binarySamples = strings.Fields("h-bool.npy h-fortran.npy h-plain.npz h-csr.npz h-csc.npz h-coo.npz h-scipy.mat h-dense.mat h-sparse.mat h-logical.mat h-neal.pchk")

func TestBinarySamples(t *testing.T) {
	for _, name := range binarySamples {
		data := sample(t, "binary/"+name)
		if c, err := Read(strings.NewReader(data), Options{}); err != nil || c.N() != 5 || !reflect.DeepEqual(rowsOf(c), sampleRows) {
			t.Errorf("%s is misread (error %v)", name, err)
		}
		if _, err := Read(strings.NewReader(data[:len(data)-3]), Options{}); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%s cut short gives %v", name, err)
		}
	}
}

func TestBinaryChoicesAndRefusals(t *testing.T) {
	two := sample(t, "binary/two.npz")
	checkReadings(t, []reading{
		{sample(t, "binary/base.npy"), Options{Z: 2}, "4 by 6"},
		{sample(t, "binary/base.npy"), Options{}, "circulant size"},
		{two, Options{}, `["A" "B"]; name one with --variable`},
		{two, Options{Variable: "B"}, "2 by 5"},
		{two, Options{Variable: "C"}, `no matrix "C"`},
		{sample(t, "binary/h-sparse.mat"), Options{}, "<read H of"},
		{strings.Replace(sample(t, "binary/base.npy"), "(2, 3), }        ", "(99999, 99999), }", 1), Options{}, "want at most 134217728"},
		{"MATLAB 7.3 MAT-file, Platform", Options{}, "-v7"},
		{"PK\x03\x04" + strings.Repeat("\x00", 26) + "[Content_Types].xml", Options{}, ".xlsx; save the sheet as CSV"},
		{"PK\x03\x04" + strings.Repeat("\x00", 26) + "mimetype", Options{}, ".ods"},
		{"\x80\x04\x95\x01", Options{}, "pickle"},
		{"\x1f\x8b\x08\x00", Options{}, "gunzip"},
		{"\x01\x02\x03\xff", Options{}, "has binary data"},
	})
}

func FuzzBinary(f *testing.F) {
	for _, name := range binarySamples {
		f.Add(sample(f, "binary/"+name))
	}
	f.Fuzz(func(t *testing.T, data string) {
		if _, err := Read(strings.NewReader(data), Options{DecodeOnly: true}); err != nil && !errors.As(err, new(*ParseError)) {
			t.Fatalf("the error %v is no ParseError", err)
		}
	})
}
