package standard_test

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/matrixfile"
	"github.com/simplex-ldpc/ldpc/standard"
)

const c2Z, c2K = 511, 7154

// generated returns the product of 7154 bits and the standard's generator.
func generated(message []byte) []byte {
	word := append(slices.Clone(message[:c2K]), make([]byte, 2*c2Z)...)
	for _, r := range records("c2-generator.txt") {
		first, _ := new(big.Int).SetString(r[2], 16)
		bits, parity := message[must(strconv.Atoi(r[0]))*c2Z:][:c2Z], word[c2K+must(strconv.Atoi(r[1]))*c2Z:]
		for shift := range c2Z {
			for t := 0; first.Bit(c2Z-1-shift) == 1 && t < c2Z; t++ {
				parity[(t+shift)%c2Z] ^= bits[t]
			}
		}
	}
	return word
}

func codeword(c *ldpc.Code, message []byte) []byte {
	word := make([]byte, c.N())
	return must(word, ldpc.NewEncoder(c).Codeword(word, message))
}

// A wrong further check would show in the rows of one block, and a random message could miss it.
func TestC2GivesTheGeneratorsRows(t *testing.T) {
	c := must(standard.Code("ccsds-c2-n8176"))
	for block := range c2K / c2Z {
		message := make([]byte, c2K)
		message[block*c2Z+37*block] = 1
		if !bytes.Equal(codeword(c, message), generated(message)) {
			t.Errorf("a row of block %d differs", block)
		}
	}
}

func TestCodesMadeFromC2StayInTheSubcode(t *testing.T) {
	rng, c := rand.New(rand.NewPCG(3, 4)), must(standard.Code("ccsds-c2-n8160"))
	// Column 7154 holds parity, so shortening it moves the message.
	moved := must(c.Shorten([]int{c2K}))
	for name, v := range map[string]struct {
		code    *ldpc.Code
		k, sent int
	}{
		"plain":            {c, 7136, 8160},
		"punctured":        {must(c.Puncture([]int{20, 8175})), 7136, 8158},
		"shortened":        {must(c.Shorten([]int{0, 18, 99})), 7134, 8158},
		"parity shortened": {moved, 7135, 8159},
		"positions":        {must(c.WithMessagePositions(append(moved.MessagePositions(), c2K))), 7136, 8160},
	} {
		if v.code.K() != v.k || v.code.Transmitted() != v.sent {
			t.Fatalf("%s: the code is (%d,%d), want (%d,%d)", name, v.code.Transmitted(), v.code.K(), v.sent, v.k)
		}
		e := ldpc.NewEncoder(v.code)
		for range 3 {
			message := randomBits(rng, v.k)
			word, sent, packed := codeword(v.code, message), make([]byte, v.sent), make([]byte, (v.sent+7)/8)
			if !bytes.Equal(word, generated(word)) {
				t.Errorf("%s: a codeword is not the generator's", name)
			}
			var want []byte
			unsent := slices.Concat(v.code.Punctured(), v.code.Shortened())
			for column, bit := range word {
				if !slices.Contains(unsent, column) {
					want = append(want, bit)
				}
			}
			want = append(want, 0, 0)
			if err := errors.Join(e.Encode(sent, message), e.EncodePacked(packed, pack(message))); err != nil || !bytes.Equal(sent, want) || !bytes.Equal(packed, pack(want)) {
				t.Errorf("%s: a frame is not the sent columns and two zeros, with error %v", name, err)
			}
		}
	}
}

func pack(bits []byte) []byte {
	packed := make([]byte, (len(bits)+7)/8)
	for i, bit := range bits {
		packed[i/8] |= bit << (7 - i%8)
	}
	return packed
}

func TestC2Refusals(t *testing.T) {
	c := must(standard.Code("ccsds-c2-n8160"))
	_, osd := decoder.New(c, decoder.Options{OSD: true})
	_, lift := c.LiftEdges(2, make([]int, c.Edges()))
	_, puncture := c.Puncture(c.MessagePositions()[:1023])
	for want, err := range map[string]error{"too many for ordered-statistics": osd, "has no lift": lift, "puncture at most 1022": puncture} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q in it", err, want)
		}
	}
}

type frameDecoder interface {
	Decode(llr []float32, out decoder.Output) (decoder.Result, error)
}

// The frame must decode as the longer code does when it is shortened, whatever its last two LLRs say.
func TestDecodersIgnoreC2sPadding(t *testing.T) {
	padded := must(standard.Code("ccsds-c2-n8160"))
	plain := must(must(standard.Code("ccsds-c2-n8176")).Shorten(padded.Shortened()))
	const frames = 2
	source := must(channel.NewSource(padded, 4.5, 1))
	var long, short []float32
	for i := range frames {
		llr := must(source.Frame(uint64(i))).LLR[:8158]
		long, short = append(append(long, llr...), -9, -9), append(short, llr...)
	}
	posteriors := func(d frameDecoder, llr []float32) []float32 {
		out := decoder.Output{Posterior: make([]float32, frames*padded.N())}
		if batch, ok := d.(*decoder.Decoder); ok {
			return must(out.Posterior, batch.DecodeBatch(llr, out, make([]decoder.Result, frames)))
		}
		must(d.Decode(llr[:len(llr)/frames], decoder.Output{Posterior: out.Posterior[:padded.N()]}))
		return out.Posterior
	}
	check := func(o decoder.Options, build func(*ldpc.Code) frameDecoder) {
		d := build(padded)
		if !slices.Equal(posteriors(d, long), posteriors(build(plain), short)) {
			t.Errorf("%T, %+v: the padding changes the posteriors", d, o)
		}
		var nan *decoder.NaNError
		if _, err := d.Decode(append(slices.Clone(long[:8159]), float32(math.NaN())), decoder.Output{}); !errors.As(err, &nan) || nan.Position != 8159 {
			t.Errorf("%T, %+v: a NaN in the padding gives the error %v", d, o, err)
		}
	}
	for _, o := range arithmetics {
		o.MaxIterations = 2
		for _, o.Backend = range kernels.Backends() {
			check(o, func(c *ldpc.Code) frameDecoder { return must(decoder.New(c, o)) })
		}
	}
	o := decoder.Options{MaxIterations: 2}
	check(o, func(c *ldpc.Code) frameDecoder { return must(decoder.NewReference(c, o)) })
}

func TestC2ExportsItsMatrixAlone(t *testing.T) {
	c := must(standard.Code("ccsds-c2-n8160"))
	formats := []matrixfile.Format{matrixfile.Alist, matrixfile.MatrixMarket}
	if slow.Enabled() { // it has no sums of circulants, and so takes 25 MB
		formats = append(formats, matrixfile.QC)
	}
	for _, format := range formats {
		var file bytes.Buffer
		if err := matrixfile.Write(&file, c, format); err != nil {
			t.Fatal(err)
		}
		if read := must(matrixfile.Read(&file, matrixfile.Options{})); read.Fingerprint() != c.Fingerprint() || read.K() != 7156 {
			t.Errorf("%s: the file has another H, or K = %d", format, read.K())
		}
		if parts := must(matrixfile.Omitted(c, format)); len(parts) != 3 || !strings.Contains(parts[1], "2 zeros") || !strings.Contains(parts[2], "2 more message bits") {
			t.Errorf("%s omits %q", format, parts)
		}
	}
}
