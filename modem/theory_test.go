package modem_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/modem"
)

// squareBER is the exact bit error rate of Gray-labelled square QAM, by Cho and Yoon's formula.
// tail(x) is the mean of erfc(|gain| sqrt(x)).
func squareBER(axisBits int, esn0 float64, tail func(float64) float64) (rate float64) {
	side := 1 << axisBits
	for k := 1; k <= axisBits; k++ {
		for i := range side - side>>k {
			weight := (1 - 2*(i<<(k-1)/side%2)) * (1<<(k-1) - (i<<k+side)/(2*side))
			rate += float64(weight) * tail(float64((2*i+1)*(2*i+1))*1.5*esn0/float64(side*side-1))
		}
	}
	return rate / float64(side*axisBits)
}

func TestUncodedErrorRatesMatchTheory(t *testing.T) {
	const symbols = 100_000
	tails := map[bool]func(float64) float64{
		false: func(x float64) float64 { return math.Erfc(math.Sqrt(x)) },
		true:  func(x float64) float64 { return 1 - math.Sqrt(x/(1+x)) },
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for axisBits, name := range modem.Names() {
		c, esn0 := must(modem.Named(name)), []float64{2, 4, 20, 80, 300}[axisBits]
		for _, fading := range []bool{false, true} {
			want := tails[fading](esn0) / 2
			if axisBits > 0 {
				want = squareBER(axisBits, esn0, tails[fading])
			}
			f := transmit(rng, c, symbols, float32(1/esn0), fading)
			llr := make([]float32, len(f.bits))
			for _, backend := range kernels.Backends() {
				succeed(t, must(modem.NewDemapper(c, modem.Options{Backend: backend, MaxLog: true})).Demap(llr, f.samples, f.variance, f.gains))
				var wrong mean
				for i := 0; i < len(llr); i += c.BitsPerSymbol() {
					wrong.add(errorsIn(llr[i:][:c.BitsPerSymbol()], f.bits[i:]) / float64(c.BitsPerSymbol()))
				}
				t.Logf("%s, %s, fading %t: %.5f, theory %.5f", backend, name, fading, wrong.value(), want)
				if !wrong.near(want) {
					t.Error("that is too far from theory")
				}
			}
		}
	}
}

func errorsIn(llr []float32, bits []byte) (n float64) {
	for i, x := range llr {
		if (x < 0) != (bits[i] == 1) {
			n++
		}
	}
	return n
}

// mean is that of independent trials.
type mean struct{ n, sum, squares float64 }

func (m *mean) add(x float64)  { m.n, m.sum, m.squares = m.n+1, m.sum+x, m.squares+x*x }
func (m *mean) value() float64 { return m.sum / m.n }

// near allows four standard errors.
func (m *mean) near(want float64) bool {
	return math.Abs(m.value()-want) < 4*math.Sqrt((m.squares/m.n-m.value()*m.value())/m.n)
}

// An LLR x claims that its sign is wrong with probability 1/(1+e^|x|). Those claims add up
// to the errors that happen only if the scale is right.
func TestLLRsAreCalibrated(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, c := range constellations()[:8] {
		for _, fading := range []bool{false, true} {
			m := c.BitsPerSymbol()
			f := transmit(rng, c, 40_000/m, 3/float32(len(c.Points())), fading)
			llr := make([]float32, len(f.bits))
			for _, backend := range kernels.Backends() {
				d := must(modem.NewDemapper(c, modem.Options{Backend: backend}))
				for _, factor := range []float32{1, 0.7, 1.4} {
					succeed(t, d.Demap(llr, f.samples, factor*f.variance, f.gains))
					var surprise mean
					for i := 0; i < len(llr); i += m {
						excess := errorsIn(llr[i:][:m], f.bits[i:])
						for _, x := range llr[i:][:m] {
							excess -= 1 / (1 + math.Exp(math.Abs(float64(x))))
						}
						surprise.add(excess)
					}
					if surprise.near(0) != (factor == 1) {
						t.Errorf("%s, %s, fading %t, %v times the variance: %.4f unforeseen errors a symbol", backend, c.Name(), fading, factor, surprise.value())
					}
				}
			}
		}
	}
}
