package channel

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func packed(bits []byte) []byte {
	out := make([]byte, packedLen(len(bits)))
	for i, bit := range bits {
		out[i/8] |= bit << (7 - i%8)
	}
	return out
}

func TestFillGivesTheFramesOfFrame(t *testing.T) {
	const first, frames = 1<<32 - 2, 5
	c4 := must(ldpc.Preset("C4"))
	for name, code := range map[string]*ldpc.Code{
		"C3": must(ldpc.Preset("C3")), "C4": c4, "uncoded": nil,
		"punctured": must(must(c4.Shorten([]int{0, 9})).Puncture([]int{2, 149})),
	} {
		s := must(New(Config{UncodedBits: 77, Level: 20, Seed: 3}))
		if code != nil {
			s = must(NewSource(code, 20, 3))
		}
		b := s.NewBatch(frames)
		if allocations := testing.AllocsPerRun(2, func() {
			if err := s.Fill(b, first, frames); err != nil {
				t.Fatal(err)
			}
		}); allocations != 0 {
			t.Errorf("%s: Fill allocates %g times", name, allocations)
		}
		var want Batch
		for i := range uint64(frames) {
			f := must(s.Frame(first + i))
			codeword := slices.Clone(f.Message)
			if code != nil {
				codeword = make([]byte, code.N())
				if err := ldpc.NewEncoder(code).Codeword(codeword, f.Message); err != nil {
					t.Fatal(err)
				}
			}
			if !slices.Equal(f.Codeword, codeword) ||
				!slices.EqualFunc(s.AppendSent(nil, codeword), f.LLR, func(bit byte, llr float32) bool { return (bit == 1) == (llr < 0) }) {
				t.Errorf("%s: frame %d does not carry the codeword of its message", name, i)
			}
			want.Message = append(want.Message, packed(f.Message)...)
			want.Codeword = append(want.Codeword, packed(codeword)...)
			want.LLR = append(want.LLR, f.LLR...)
		}
		if !slices.Equal(b.Message, want.Message) || !slices.Equal(b.Codeword, want.Codeword) || !slices.Equal(b.LLR, want.LLR) {
			t.Errorf("%s: the batch differs from its frames", name)
		}
	}
}

func TestRefusesBadSizes(t *testing.T) {
	s := must(New(Config{UncodedBits: 9, Level: 3, Seed: 1}))
	for _, frames := range []int{-1, 3, math.MaxInt} {
		if err := s.Fill(s.NewBatch(2), 0, frames); err == nil || !strings.Contains(err.Error(), "want 0 to 2") {
			t.Errorf("%d frames: got error %v, want the room in the batch", frames, err)
		}
	}
	if _, err := New(Config{UncodedBits: 0, Level: 3, Seed: 1}); err == nil {
		t.Error("an empty frame is accepted")
	}
}

func TestUncodedErrorRateFollowsTheory(t *testing.T) {
	const bits, frames = 1000, 1000
	for _, ebn0 := range []float64{0, 6} {
		s := must(New(Config{UncodedBits: bits, Level: ebn0, Seed: 1}))
		wrong := 0.0
		for i := range uint64(frames) {
			f := must(s.Frame(i))
			for j, bit := range f.Message {
				if (bit == 1) != (f.LLR[j] < 0) {
					wrong++
				}
			}
		}
		if want := bits * frames * math.Erfc(math.Pow(10, ebn0/20)) / 2; math.Abs(wrong-want) > 4*math.Sqrt(want) {
			t.Errorf("%g dB: %g errors, want %.0f", ebn0, wrong, want)
		}
	}
}

func TestFromDecibels(t *testing.T) {
	for db := -float64(maxEbN0); db <= maxEbN0; db += 0.25 {
		if got, want := fromDecibels(db), math.Pow(10, db/10); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("%g dB is %g, want %g", db, got, want)
		}
	}
}

// Stored results are resumed and merged on the trust that these never change.
func TestFramesArePinned(t *testing.T) {
	s := must(NewSource(must(ldpc.Preset("C1")), 3, 1))
	b := s.NewBatch(100)
	if err := s.Fill(b, 1e12, 100); err != nil {
		t.Fatal(err)
	}
	all := must(binary.Append(slices.Concat(b.Message, b.Codeword), binary.LittleEndian, b.LLR))
	const want = "594af456 [2.1656914 -8.639415 5.4106126] 0333181f"
	if got := fmt.Sprintf("%x %v %08x", b.Message[:4], b.LLR[:3], crc32.ChecksumIEEE(all)); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func BenchmarkFill(b *testing.B) {
	const frames = 64
	for _, name := range []string{"C1", "C2", "C3", "C4"} {
		b.Run(name, func(b *testing.B) {
			s := must(NewSource(must(ldpc.Preset(name)), 3, 1))
			batch := s.NewBatch(frames)
			var first uint64
			for ; b.Loop(); first += frames {
				if err := s.Fill(batch, first, frames); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(first), "ns/frame")
		})
	}
}
