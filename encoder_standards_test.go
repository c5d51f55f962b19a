package ldpc_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

// standard is a file in the folder of standards of the corpus, with the number
// of its first columns to puncture.
type standard struct {
	name, path string
	punctured  int
}

var standards = []standard{
	{"BG1-384", "qc/nr-bg1-z384.qc", 0},
	{"BG1-384-punctured", "qc/nr-bg1-z384.qc", 768},
	{"BG2-52", "qc/nr-bg2-z52.qc", 0},
	{"WiFi-648-r5_6", "tables/wifi/n648-r5_6.qc", 0},
	{"WiFi-1944-r1_2", "tables/wifi/n1944-r1_2.qc", 0},
	{"WiMAX-2304-r3_4B", "tables/wimax/r3_4B.qc", 0},
	{"AR4JA-1024-r1_2", "tables/ccsds/ar4ja-k1024-r1_2.circ", 0},
	{"AR4JA-4096-r1_2", "tables/ccsds/ar4ja-k4096-r1_2.circ", 0},
	{"AR4JA-16384-r1_2", "tables/ccsds/ar4ja-k16384-r1_2.circ", 0},
	{"CCSDS-TC-128", "tables/ccsds/tc-n128.circ", 0},
	{"CCSDS-TC-512", "tables/ccsds/tc-n512.circ", 0},
	{"CCSDS-C2", "tables/ccsds/c2.circ", 0},
	{"DVB-S2-normal-r1_2", "tables/dvb-s2/normal-r1_2.txt", 0},
	{"DVB-S2-short-r8_9", "tables/dvb-s2/short-r8_9.txt", 0},
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (s standard) code(t testing.TB) *ldpc.Code {
	path := filepath.Join(corpus.Dir(t), "standards", s.path)
	punctured := make([]int, s.punctured)
	for i := range punctured {
		punctured[i] = i
	}
	if filepath.Ext(path) == ".qc" {
		return must(must(matrixfile.ReadFile(path, matrixfile.Options{})).Puncture(punctured))
	}
	var lines [][]int
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		var numbers []int
		for _, field := range strings.Fields(line) {
			numbers = append(numbers, must(strconv.Atoi(field)))
		}
		lines = append(lines, numbers)
	}
	head, body := lines[0], lines[1:]
	if filepath.Ext(path) == ".txt" {
		return ldpc.StaircaseCode(360, head[2], body)
	}
	circulants := make([]ldpc.Circulant, len(body))
	for i, l := range body {
		circulants[i] = ldpc.Circulant{Row: l[0], Column: l[1], Shift: l[2]}
	}
	return must(ldpc.NewQuasiCyclic(head[1], head[0], head[2], circulants))
}

func TestStandardsEncodeByBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for _, s := range standards {
		t.Run(s.name, func(t *testing.T) {
			if !ldpc.CompareEncoders(t, rng, s.code(t)) {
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
	for _, s := range standards {
		b.Run(s.name, func(b *testing.B) { benchmarkCode(b, func() *ldpc.Code { return s.code(b) }) })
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
