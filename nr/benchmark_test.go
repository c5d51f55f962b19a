package nr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/crc"
	"github.com/simplex-ldpc/ldpc/modem"
)

func eachDecoder(b *testing.B, run func(*testing.B, decoder.Options)) {
	for _, o := range []decoder.Options{fastest, {Schedule: decoder.Layered, Precision: decoder.Int8}, {Schedule: decoder.Layered}, {}} {
		o.MaxIterations = 20
		o = must(o.Resolve())
		b.Run(fmt.Sprint(o.Schedule, "/", o.Algorithm, "/", o.Precision), func(b *testing.B) { run(b, o) })
	}
}

// stopwatch adds up the times of steps that take turns, so that noise meets them alike.
type stopwatch struct {
	last   time.Time
	totals [3]time.Duration
}

func (w *stopwatch) lap(step int) {
	now := time.Now()
	w.totals[step], w.last = w.totals[step]+now.Sub(w.last), now
}

// BenchmarkFrontEnd sets max-log demapping of 64-QAM and rate recovery against decoding, for
// the largest block at rate 2/3, with the stop on its CRC.
func BenchmarkFrontEnd(b *testing.B) {
	for _, esn0 := range []float64{13.8, 15} { // on the waterfall, and well above it
		b.Run(fmt.Sprint(esn0, "dB"), func(b *testing.B) { frontEnd(b, esn0) })
	}
}

func frontEnd(b *testing.B, esn0 float64) {
	rng, qam := rand.New(rand.NewPCG(1, 1)), must(modem.Named("64qam"))
	tb := Transport{A: 8424, Rate: 683, G: 12672, Qm: 6}
	variance, s := math.Pow(10, -esn0/10), must(tb.segment())
	sent, llr, frames := make([]byte, tb.G), make([]float32, tb.G), make([][]complex64, 500)
	for i := range frames {
		frames[i] = make([]complex64, tb.G/6)
		check(b, shared.Encode(sent, randomBits(rng, tb.A), tb))
		check(b, qam.Map(frames[i], sent))
		for j := range frames[i] {
			frames[i][j] += complex64(complex(rng.NormFloat64(), rng.NormFloat64()) * complex(math.Sqrt(variance/2), 0))
		}
	}
	eachDecoder(b, func(b *testing.B, o decoder.Options) {
		demapper, t := must(modem.NewDemapper(qam, modem.Options{MaxLog: true})), must(NewReceiver(o)).threads[0]
		block, iterations, failed := softBlock{llr: t.llr, message: make([]byte, bytesFor(s.kPrime))}, 0, 0
		w := stopwatch{last: time.Now()}
		for i := 0; b.Loop(); i++ {
			check(b, demapper.Demap(llr, frames[i%len(frames)], float32(variance), nil))
			w.lap(0)
			if block.rows = 0; t.ops.HasNaN(llr) {
				b.Fatal("an LLR is NaN")
			}
			soft := t.add(&block, &s.geometry, received{floats: llr}, 0)
			w.lap(1)
			t.decoder.decode(&block, shape{s.mother, block.rows, crc.NR24A()}, soft)
			w.lap(2)
			if iterations += block.result.Iterations; !block.passed {
				failed++
			}
		}
		for i, unit := range []string{"ns/demap", "ns/recover", "ns/decode"} {
			b.ReportMetric(float64(w.totals[i])/float64(b.N), unit)
		}
		b.ReportMetric(float64(w.totals[0]+w.totals[1])/float64(w.totals[2]), "front/decode")
		b.ReportMetric(float64(iterations)/float64(b.N), "iterations")
		b.ReportMetric(float64(failed)/float64(b.N), "BLER")
	})
}

// BenchmarkIteration sets an iteration at rate 8/9 against one at rate 1/3. The blocks are
// noise, so they all fail. The time is the difference that ten more iterations make, each with
// its test for a stop.
func BenchmarkIteration(b *testing.B) {
	rng := rand.New(rand.NewPCG(2, 2))
	llr := noisy(rng, randomBits(rng, 25344), 0)
	eachDecoder(b, func(b *testing.B, o decoder.Options) {
		var receivers [2][2]*Receiver
		for i := range 4 {
			o.MaxIterations = 2 + i%2*10
			receivers[i/2][i%2] = must(NewReceiver(o))
		}
		watches := [2]stopwatch{}
		for b.Loop() {
			for rate, g := range []int{9504, 25344} {
				watches[rate].last = time.Now()
				for i, r := range receivers[rate] {
					if result := must(r.Decode(llr[:g], Transport{A: 8424, Rate: 900, G: g}, nil, Output{})); result.Iterations != 2+10*i {
						b.Fatalf("noise gives %+v", result)
					}
					watches[rate].lap(i)
				}
			}
		}
		each := func(w stopwatch) float64 { return float64(w.totals[1]-w.totals[0]) / float64(10*b.N) }
		b.ReportMetric(each(watches[0]), "ns/at8:9")
		b.ReportMetric(each(watches[1]), "ns/at1:3")
		b.ReportMetric(each(watches[0])/each(watches[1]), "ratio")
	})
}

// BenchmarkSlots decodes transport blocks of one size, and of two sizes in turn.
func BenchmarkSlots(b *testing.B) {
	for _, a := range []int{184, 3824, 8424, 102416} {
		rng := rand.New(rand.NewPCG(3, 3))
		sizes, llrs := [2]Transport{{A: a, Rate: 512, G: 2 * (a + 24)}, {A: a, Rate: 512, G: 2*(a+24) + 800*(1+a/8448)}}, [2][]float32{}
		for i, tb := range sizes {
			llrs[i] = transmit(b, rng, randomBits(rng, a), tb, -0.5)
		}
		for _, turns := range []int{1, 2} {
			b.Run(fmt.Sprintf("A=%d/sizes=%d", a, turns), func(b *testing.B) {
				r, out, iterations := must(NewReceiver(fastest)), Output{Message: make([]byte, bytesFor(a)), Packed: true}, 0.0
				for i := 0; b.Loop(); i++ {
					result := must(r.Decode(llrs[i%turns], sizes[i%turns], nil, out))
					if iterations += float64(result.Iterations) / float64(result.Blocks); !result.Passed {
						b.Fatal("a block failed")
					}
				}
				b.ReportMetric(float64(a*b.N)/b.Elapsed().Seconds()/1e6, "Mb/s")
				b.ReportMetric(iterations/float64(b.N), "iterations")
			})
		}
	}
}

func BenchmarkEncode(b *testing.B) {
	tb := Transport{A: 102416, Rate: 683, G: 153648, Qm: 6}
	message, sent := pack(randomBits(rand.New(rand.NewPCG(4, 4)), tb.A)), make([]byte, tb.G/8)
	for b.Loop() {
		check(b, shared.EncodePacked(sent, message, tb))
	}
	b.ReportMetric(float64(tb.A*b.N)/b.Elapsed().Seconds()/1e6, "Mb/s")
}
