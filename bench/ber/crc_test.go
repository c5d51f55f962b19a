package ber

import (
	"math"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// apart returns the standard errors between two measured rates.
func apart(errorsA, trialsA, errorsB, trialsB int64) float64 {
	a, b := float64(trialsA), float64(trialsB)
	pooled := float64(errorsA+errorsB) / (a + b)
	if pooled == 1 {
		return 0
	}
	return math.Abs(float64(errorsA)/a-float64(errorsB)/b) / math.Sqrt(pooled*(1-pooled)*(1/a+1/b))
}

func TestCRCConventionsDifferByTheirShift(t *testing.T) {
	c := Config{
		Code: must(ldpc.Preset("C4")), Decoder: decoder.Options{Precision: decoder.Int8, MaxIterations: 10},
		CRC: 24, EbN0: []float64{2}, Stop: Stop{MaxFrames: 4000},
	}
	message := whole(c)
	if shift := message.CRCShift(); math.Abs(shift-1.6749) > 1e-4 {
		t.Fatalf("the shift is %g dB, want 10 log10(75/51)", shift)
	}
	c.CRCOverhead, c.EbN0 = true, []float64{2 + message.CRCShift()}
	overhead := whole(c)
	p, q := message.Points[0], overhead.Points[0]
	if !(apart(p.CodewordErrors, p.Frames, q.CodewordErrors, q.Frames) < 4) || overhead.CRCShift() != 0 {
		t.Errorf("got %+v and %+v, want the same noise", p, q)
	}
	// Over 75 bits in place of 51, the rate would be off by half.
	if q.BER != float64(q.BitErrors)/(4000*51) || math.Abs(q.BER/p.BER-1) > 0.25 {
		t.Errorf("the bit error rates are %g and %g, want them alike", p.BER, q.BER)
	}
	// Es/N0 is the same either way.
	for _, r := range []*Result{message, overhead} {
		if trace := written(r.WriteTrace); !strings.Contains(trace, " -1.01 | ") || !strings.Contains(trace, " 3.6749") || !strings.Contains(trace, "(K_info)       = 51\n") {
			t.Errorf("the trace is not in AFF3CT's convention:\n%s", trace)
		}
	}
}

func TestTracesTellTheirConvention(t *testing.T) {
	const rows = "# * Codec ---\n# ** Info. bits (K) = 75\n# Eb/N0 | FRA | BE | FE | BER | FER\n3 | 10 | 5 | 1 | 0.1 | 0.1\n"
	for head, want := range map[string]Decoder{
		"# * Source ---\n# ** Info. bits (K_info) = 51\n# * CRC ---\n# ** Type = 24-LTEA\n# ** Size (in bit) = 24\n": {CRC: 24, CRCOverhead: true},
		"title=C4, CRC-24, OSD 2\n# ** Fingerprint of H = 0123\n":                                                    {CRC: 24},
		"# * \x1b[1mCRC\x1b[0m ---\n# ** \x1b[1mSize (in bit)\x1b[0m = 8\n":                                          {CRC: 8, CRCOverhead: true},
		"title=Polar, CRC-24\n": {},
	} {
		if got := must(Read(strings.NewReader(head + rows))).Decoder; got != want {
			t.Errorf("%q gives %+v, want %+v", head, got, want)
		}
	}
}
