package modem_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops"
	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/modem"
)

// blockSymbols of 64-QAM carry 5G's largest block at rate 2/3.
const blockSymbols = 2112

func BenchmarkDemap(b *testing.B) {
	all := []*modem.Constellation{dvb("8PSK any"), dvb("32APSK 3_4")}
	for _, name := range modem.Names() {
		all = append(all, must(modem.Named(name)))
	}
	for _, backend := range kernels.Backends() {
		for _, c := range all {
			for _, form := range []string{"exact", "max-log", "max-log-gains", "max-log-int8"} {
				b.Run(fmt.Sprint(backend, "/", c.Name(), "/", form), func(b *testing.B) {
					d := must(modem.NewDemapper(c, modem.Options{Backend: backend, MaxLog: form != "exact"}))
					f := transmit(rand.New(rand.NewPCG(1, 1)), c, blockSymbols, 0.05, form == "max-log-gains")
					llr, steps := make([]float32, len(f.bits)), make([]int8, len(f.bits))
					for b.Loop() {
						if form == "max-log-int8" {
							must(0, d.DemapInt8(steps, f.samples, f.variance, f.gains))
						} else {
							must(0, d.Demap(llr, f.samples, f.variance, f.gains))
						}
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/blockSymbols, "ns/symbol")
				})
			}
		}
	}
}

// BenchmarkDemapAndCombine takes a block from samples to a soft buffer, as rate recovery does.
func BenchmarkDemapAndCombine(b *testing.B) {
	const chunk, width = 256, 6
	c := must(modem.Named("64qam"))
	f := transmit(rand.New(rand.NewPCG(1, 1)), c, blockSymbols, 0.05, false)
	for _, backend := range kernels.Backends() {
		b.Run(string(backend), func(b *testing.B) {
			d, soft := must(modem.NewDemapper(c, modem.Options{Backend: backend, MaxLog: true})), symbolops.NewSoft(backend)
			llr, sum, planes := make([]float32, len(f.bits)), make([]float32, len(f.bits)), make([]float32, chunk*width)
			for b.Loop() {
				must(0, d.Demap(llr, f.samples, f.variance, nil))
				for at := 0; at < blockSymbols; at += chunk {
					n := min(chunk, blockSymbols-at)
					if soft.HasNaN(llr[at*width:][:n*width]) {
						b.Fatal("an LLR is not a number")
					}
					soft.Split(planes, chunk, llr[at*width:][:n*width], width)
					for i := range width {
						soft.Combine(sum[i*blockSymbols+at:], planes[i*chunk:][:n])
					}
				}
			}
		})
	}
}
