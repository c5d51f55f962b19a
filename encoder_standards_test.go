package ldpc_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/standard"
)

var standards = []string{
	"nr-bg1-z384", "nr-bg2-z52", "wifi-n648-r5_6", "wifi-n1944-r1_2", "wimax-n2304-r3_4B",
	"ccsds-ar4ja-k1024-r1_2", "ccsds-ar4ja-k4096-r1_2", "ccsds-ar4ja-k16384-r1_2", "ccsds-tc-n128", "ccsds-tc-n512",
	"ccsds-c2-n8176", "ccsds-c2-n8160", "dvb-s2-normal-r1_2", "dvb-s2-short-r8_9",
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestStandardsEncodeByBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for _, name := range standards {
		t.Run(name, func(t *testing.T) {
			if !ldpc.CompareEncoders(t, rng, must(standard.Code(name))) {
				t.Error("the block solver is not chosen")
			}
		})
	}
}

func BenchmarkBlocks(b *testing.B) {
	b.Run("L1944", func(b *testing.B) {
		l1944 := must(ldpc.Preset("L1944"))
		circulants, _ := l1944.Circulants(27)
		benchmarkCode(b, func() *ldpc.Code { return must(ldpc.NewQuasiCyclic(36, 72, 27, circulants)) })
	})
	for _, name := range standards {
		b.Run(name, func(b *testing.B) { benchmarkCode(b, func() *ldpc.Code { return must(standard.Code(name)) }) })
	}
}

func benchmarkCode(b *testing.B, build func() *ldpc.Code) {
	c := build()
	rng := rand.New(rand.NewPCG(8, 10))
	// The messages vary, or the branches of a dense gap would be learnt.
	const messages = 256
	bits, packed, dst := make([]byte, c.K()+messages), make([]byte, c.K()+messages), make([]byte, c.Transmitted())
	for i := range bits {
		bits[i], packed[i] = byte(rng.IntN(2)), byte(rng.IntN(256))
	}
	run := func(name string, encode func(dst, message []byte) error, dst, source []byte, size int) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if err := encode(dst, source[i%messages:][:size]); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(c.K())*float64(b.N)/b.Elapsed().Seconds()/1e6, "Mb/s")
		})
	}
	e := ldpc.NewEncoder(c)
	run("bytes", e.Encode, dst, bits, c.K())
	run("packed", e.EncodePacked, dst[:(len(dst)+7)/8], packed, (c.K()+7)/8)
	run("without", ldpc.NewEncoderWithoutBlocks(c).EncodePacked, dst[:(len(dst)+7)/8], packed, (c.K()+7)/8)
	b.Run("new", func(b *testing.B) {
		for b.Loop() {
			ldpc.NewEncoder(c)
		}
	})
	// One operation builds the code, and its first encoder prepares the program.
	b.Run("first", func(b *testing.B) {
		var first time.Duration
		for b.Loop() {
			fresh := build()
			start := time.Now()
			ldpc.NewEncoder(fresh)
			first += time.Since(start)
		}
		b.ReportMetric(float64(first)/float64(b.N), "encoder-ns")
	})
}
