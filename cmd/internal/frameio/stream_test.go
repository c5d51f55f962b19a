package frameio

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

func TestRawLayouts(t *testing.T) {
	bits, llr := []byte{1, 0, 1, 1, 0, 0, 0, 0, 1}, []float32{-1, 0.4, 1e9, float32(math.Inf(-1))}
	for format, want := range map[Format]string{
		Bytes:   string(bits),
		Packed:  "\xb0\x80",
		Float32: "\x00\x00\x80\xbf\xcd\xcc\xcc\x3e\x28\x6b\x6e\x4e\x00\x00\x80\xff",
		Int8:    "\xfe\x01\x7f\x81",
	} {
		var raw bytes.Buffer
		w, r := NewWriter(&raw, format), NewReader(strings.NewReader(want+want[:1]), format)
		gotBits, gotLLR, gotInt8 := make([]byte, len(bits)), make([]float32, len(llr)), make([]int8, len(llr))
		write, read := func() error { return w.WriteLLRs(llr) }, func() error { return r.ReadLLRs(gotLLR) }
		switch format {
		case Bytes, Packed:
			write, read = func() error { return w.WriteBits(bits) }, func() error { return r.ReadBits(gotBits) }
		case Int8:
			read = func() error { return r.ReadInt8(gotInt8) }
		}
		if err := errors.Join(write(), w.Flush(), read()); err != nil || raw.String() != want {
			t.Errorf("%s: wrote %q (error %v), want %q", format, &raw, err, want)
		}
		if !slices.Equal(gotBits, bits) && !slices.Equal(gotLLR, llr) && !slices.Equal(gotInt8, []int8{-2, 1, 127, -127}) {
			t.Errorf("%s: read %v, %v, %v", format, gotBits, gotLLR, gotInt8)
		}
		if err := read(); err == nil || !strings.HasPrefix(err.Error(), "frame 2 has 1 byte, want") {
			t.Errorf("%s: a partial frame gave %v", format, err)
		}
	}
}

func TestIgnoreLines(t *testing.T) {
	r := NewReader(strings.NewReader("[1, 0,\n 1, 0]\n11100\n\n1"), Text)
	r.IgnoreLines()
	for _, want := range []string{"[1 0 1] <nil>", "[0 1 1] <nil>", "[1 0 0] <nil>", "has 1 bit, want 3; the input ends inside this frame"} {
		bits := make([]byte, 3)
		if got := outcome(bits, r.ReadBits(bits)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFilterAnswersBeforeItWaits(t *testing.T) {
	for _, frame := range []string{"01\n", "01\r\n", "01\r", "01\n\n# note\n", "0\n1\n", "0\x001\x00\r\x00\n\x00"} {
		synctest.Test(t, func(t *testing.T) {
			var answers bytes.Buffer
			source, peer := io.Pipe()
			w := NewWriter(&answers, Text)
			go func() {
				r, bits := NewReader(NewReadAhead(source, w.Flush), Text), make([]byte, 2)
				for r.ReadBits(bits) == nil && w.WriteBits(bits) == nil {
					continue
				}
			}()
			for sent := 1; sent <= 3; sent++ {
				_, err := io.WriteString(peer, frame)
				if synctest.Wait(); err != nil || answers.String() != strings.Repeat("01\n", sent) {
					t.Errorf("%q %d times gave %q (error %v)", frame, sent, &answers, err)
				}
			}
			peer.CloseWithError(nil)
		})
	}
}

func TestReadAheadIsBoundedAndLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		data, broken, pauses := make([]byte, 2*readAheadLimit+5), errors.New("broken"), 0
		if _, err := rand.NewChaCha8([32]byte{}).Read(data); err != nil {
			t.Fatal(err)
		}
		source := bytes.NewReader(data)
		a := NewReadAhead(io.MultiReader(source, iotest.ErrReader(broken)), func() error { pauses++; return nil })
		if synctest.Wait(); len(data)-source.Len() > readAheadLimit+bufferSize {
			t.Errorf("read %d bytes ahead", len(data)-source.Len())
		}
		head := make([]byte, readAheadLimit)
		if _, err := io.ReadFull(a, head); err != nil || pauses > 0 {
			t.Errorf("input that had arrived gave %d pauses and the error %v", pauses, err)
		}
		if rest, err := io.ReadAll(a); !errors.Is(err, broken) || !bytes.Equal(slices.Concat(head, rest), data) {
			t.Errorf("the data changed, or the error %v is not the source's", err)
		}
	})
}
