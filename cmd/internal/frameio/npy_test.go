package frameio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// transcript lists the warnings, the frames of LLRs and the error of an input.
func transcript(input string, format Format, width int) string {
	var out strings.Builder
	r, llr := NewReader(strings.NewReader(input), format), make([]float32, width)
	r.Warn = func(message string) { fmt.Fprintf(&out, "<%s>", message) }
	for {
		if err := r.ReadLLRs(llr); err != nil {
			return out.String() + err.Error()
		}
		fmt.Fprint(&out, llr)
	}
}

func npyFile(dtype, order, shape, data string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", dtype, order, shape)
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header + data
}

func TestEveryLayoutOfNumPy(t *testing.T) {
	want := strings.Repeat("[-9 -8 -7][-6 -5 -4][-3 -2 -1][0 1 2][3 4 5][6 7 8]", 22) + "EOF"
	if got := transcript(sample(t, "arrays.npy"), NPY, 3); got != want {
		t.Errorf("got %s", got)
	}
}

var binaryInputs = []struct {
	format      Format
	input, want string
}{
	{Int16, "\xff\x7f\xfe\xff\x01", "[32767 -2]frame 2 has 1 byte, want 4"},
	{Float64, "\x00\x00\x00\x00\x00\x00\xf8\xbf\x00\x00\x00\x00\x00\x00\xe0\x7f", "[-1.5 +Inf]EOF"},
	{NPY, npyFile("'|i1'", "False", "4,", "\x7f\x80\x03\x82"), "[+Inf -Inf][1.5 -63]EOF"},
	{NPY, npyFile("'<f2'", "False", "4L,", "\x00\xfc\x01\x7c\x01\x00\x00\x3e"), "[-Inf NaN][5.9604645e-08 1.5]EOF"},
	{NPY, npyFile("'|u1'", "False", "2, 2", "\xff\x01"), "[255 1]frame 2 is missing"},
	{NPY, npyFile("'|u1'", "True", "2, 2", "123"), "truncated"},
	{NPY, npyFile("'|u1'", "True", "1000000000, 2", ""), "ascontiguousarray"},
	{NPY, npyFile("'|u1'", "False", "2, 3", "123456"), "transpose"},
	{NPY, npyFile("'|u1'", "False", "3,", "123"), "whole frames"},
	{NPY, npyFile("'|u1'", "False", "99999999999, 99999999999", ""), "too large"},
	{NPY, npyFile("'|u1'", "False", "2,", "123"), "frame 2 cannot be read: the .npy header is missing"},
	{NPY, npyFile("'<c8'", "False", "2,", ""), "complex"},
	{NPY, npyFile("'|O'", "False", "2,", ""), "pickled"},
	{NPY, npyFile("'<U1'", "False", "2,", ""), "strings"},
	{NPY, npyFile("[('a', '<f4')]", "False", "2,", ""), "records"},
	{NPY, "\x93NUMPY\x02\x00\xff\xff\xff\xff", "want at most 65536"},
	{NPY, "\x93NUMPY\x01\x00\x09\x00", "truncated"},
	{Text, npyFile("'|u1'", "False", "2,", "12"), "give --input-format npy"},
	{Float32, "MATLAB 5.0 MAT-file", "the input is a MATLAB .mat file"},
	{Text, "\x1f\x8b\x08\x00", "gunzip"},
	{Int16, "\x1f\x8b\x08\x00", "gunzip>[-29921 8]EOF"},
}

func TestBinaryInputs(t *testing.T) {
	for _, test := range binaryInputs {
		if got := transcript(test.input, test.format, 2); !strings.Contains(got, test.want) {
			t.Errorf("%s %q: got %s, want %s", test.format, test.input, got, test.want)
		}
	}
	if got := transcript(sample(t, "f64.bin"), Float64, 6); got != "[-4 3 1 -5 -2 6]EOF" {
		t.Errorf("f64.bin gives %s", got)
	}
	file := sample(t, "one-frame-i8.npy")
	if got := transcript(file, NPY, 128); strings.Count(got, "[") != 1 || !strings.HasSuffix(got, "]EOF") {
		t.Errorf("one-frame-i8.npy gives %s", got)
	}
	if err := NewReader(strings.NewReader(file), Int8).ReadInt8(make([]int8, 128)); err == nil || !strings.Contains(err.Error(), "--input-format npy") {
		t.Errorf("one-frame-i8.npy as i8 gives %v", err)
	}
}

func TestBitsOfNumPy(t *testing.T) {
	r := NewReader(strings.NewReader(npyFile("'|b1'", "False", "2,", "\x01\x00")+npyFile("'|i1'", "False", "2,", "\x01\xff")), NPY)
	for _, want := range []string{"[1 0] <nil>", "has -1 as bit 2, want 0 or 1"} {
		bits := make([]byte, 2)
		if got := outcome(bits, r.ReadBits(bits)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzReader wants every input to end, at its end or with a FormatError.
func FuzzReader(f *testing.F) {
	for _, test := range binaryInputs {
		f.Add(test.input, uint8(1))
	}
	f.Add(npyFile("'>i2'", "True", "2, 2, 2, 1", "0123456789abcdef"), uint8(1))
	f.Add("sep=;\n;0;1\n0;1,5;2\n[[1 2\n]\n[3 ...\n4]]", uint8(1))
	f.Fuzz(func(t *testing.T, input string, size uint8) {
		width := int(size%8) + 1
		for _, format := range []Format{NPY, Text} {
			r := NewReader(strings.NewReader(input), format)
			if size&8 != 0 {
				r.IgnoreLines()
			}
			var err error
			for frames := 0; err == nil; frames++ {
				if frames > len(input) {
					t.Fatal("there are more frames than bytes")
				}
				if size&16 != 0 {
					err = r.ReadBits(make([]byte, width))
				} else {
					err = r.ReadLLRs(make([]float32, width))
				}
			}
			if !errors.Is(err, io.EOF) && !errors.As(err, new(*FormatError)) {
				t.Fatalf("%s: the error is %v", format, err)
			}
		}
	})
}
