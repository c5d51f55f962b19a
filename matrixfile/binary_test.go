package matrixfile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio/array"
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
		for _, only := range []bool{false, true} {
			if c, err := Read(strings.NewReader(data), Options{DecodeOnly: only}); err != nil || c.N() != 5 || c.DecodeOnly() != only || !reflect.DeepEqual(rowsOf(c), sampleRows) {
				t.Errorf("%s is misread with DecodeOnly %t (error %v)", name, only, err)
			}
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
		{"MATLAB 7.0 MAT-file, Platform", Options{}, "HDF5"},
		{"\x00\x00\x00\x00\x03\x00\x00\x00\x05\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00H\x00", Options{}, "MATLAB 4 .mat file; load it"},
		{"\x00\x00\x03\xe8\x00\x00\x00\x03\x00\x00\x00\x05\x00\x00\x00\x00\x00\x00\x00\x02H\x00", Options{}, "MATLAB 4 .mat file; load it"},
		{"PK\x03\x04" + strings.Repeat("\x00", 26) + "[Content_Types].xml", Options{}, ".xlsx; save the sheet as CSV"},
		{"PK\x03\x04" + strings.Repeat("\x00", 26) + "mimetype", Options{}, ".ods"},
		{"\x80\x04\x95\x01", Options{}, "pickle"},
		{"\x1f\x8b\x08\x00", Options{}, "gunzip"},
		{"\x01\x02\x03\xff", Options{}, "has binary data"},
	})
}

// matFile holds one variable H of a class, whose elements are int32s. A negative first
// value stands for an element that promises so many, and has none.
func matFile(order binary.AppendByteOrder, class, rows, columns int32, elements ...[]int32) string {
	put := func(to []byte, words ...int32) []byte {
		for _, w := range words {
			to = order.AppendUint32(to, uint32(w))
		}
		return to
	}
	const matInt32 = 5
	body := append(put(nil, 6, 8, class, 0, matInt32, 8, rows, columns, 1<<16|1), "H\x00\x00\x00"...)
	for _, e := range elements {
		if e[0] < 0 {
			body = put(body, matInt32, -4*e[0])
		} else {
			body = put(put(put(body, matInt32, int32(4*len(e))), e...), make([]int32, len(e)%2)...)
		}
	}
	head := order.AppendUint16(order.AppendUint16(fmt.Appendf(nil, "%-124s", "MATLAB 5.0 MAT-file"), 0x100), 'M'<<8|'I')
	return string(append(put(head, matMatrix, int32(len(body))), body...))
}

// plainMATs are not compressed, so a fuzzer's changes reach their fields.
func plainMATs() (files []string) {
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		files = append(files,
			matFile(order, matSparseClass+1, 3, 5, []int32{1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 1}),
			matFile(order, matSparseClass, 3, 5, []int32{0, 1, 1, 0, 2, 1, 2}, []int32{0, 2, 3, 5, 6, 7}, slices.Repeat([]int32{1}, 7)))
	}
	return files
}

func TestByteOrdersOfMAT(t *testing.T) {
	for i, file := range plainMATs() {
		if c := mustRead(t, file, 0); !reflect.DeepEqual(rowsOf(c), sampleRows) {
			t.Errorf("file %d has the rows %v", i, rowsOf(c))
		}
	}
}

// repacked is a sample .npz file without compression, with an edit of its arrays.
func repacked(t testing.TB, name string, edit *strings.Replacer) string {
	data := sample(t, "binary/"+name)
	var out strings.Builder
	w := zip.NewWriter(&out)
	for _, f := range must(zip.NewReader(strings.NewReader(data), int64(len(data)))).File {
		must(edit.WriteString(must(w.CreateHeader(&zip.FileHeader{Name: f.Name})), string(must(io.ReadAll(must(f.Open()))))))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// A megabyte unpacks to more than a sparse matrix may hold, so the count must be refused.
func TestSparseArraysAreBoundedBeforeTheyAreRead(t *testing.T) {
	const tooMany = "has 33554433 numbers, want at most 33554432"
	checkReadings(t, []reading{
		{repacked(t, "h-coo.npz", strings.NewReplacer("(7,), }       ", "(33554433,), }")), Options{}, tooMany},
		{matFile(binary.LittleEndian, matSparseClass, 3, 5, []int32{-ldpc.MaxEdges - 1}), Options{}, tooMany},
	})
}

func TestLongArrayIsAllocatedOnce(t *testing.T) {
	const count = 1 << 22
	var before, after runtime.MemStats
	zeros := bytes.NewReader(make([]byte, count))
	runtime.ReadMemStats(&before)
	values := must(readIntegers(zeros, array.Type{Kind: array.Bool, Size: 1}, count, count))
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; len(values) != count || used > 3*4*count {
		t.Errorf("%d int32s took %d bytes", len(values), used)
	}
}

// FuzzBinary needs -fuzzminimizetime 0, or Go spends a minute on shortening each new input.
func FuzzBinary(f *testing.F) {
	for _, file := range plainMATs() {
		f.Add(file)
	}
	for _, name := range []string{"h-csr.npz", "h-coo.npz", "two.npz"} {
		f.Add(repacked(f, name, strings.NewReplacer()))
	}
	for _, name := range binarySamples {
		f.Add(sample(f, "binary/"+name))
	}
	f.Fuzz(func(t *testing.T, data string) {
		if _, err := Read(strings.NewReader(data), Options{DecodeOnly: true}); err != nil && !errors.As(err, new(*ParseError)) {
			t.Fatalf("the error %v is no ParseError", err)
		}
	})
}
