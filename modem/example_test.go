package modem_test

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/modem"
)

// From bits to symbols, and from noisy samples to LLRs and back to bits.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	code, err := ldpc.Preset("C1") // (242,121)
	check(err)
	qpsk, err := modem.Named("qpsk")
	check(err)

	rng, message := rand.New(rand.NewPCG(1, 1)), make([]byte, code.K())
	for i := range message {
		message[i] = byte(rng.IntN(2))
	}
	sent, samples := make([]byte, code.Transmitted()), make([]complex64, code.Transmitted()/2)
	check(ldpc.NewEncoder(code).Encode(sent, message))
	check(qpsk.Map(samples, sent))

	const n0 = 0.4 // E|noise|^2, of which each axis has half: Es/N0 is 4 dB
	for i := range samples {
		samples[i] += complex64(complex(rng.NormFloat64(), rng.NormFloat64()) * complex(math.Sqrt(n0/2), 0))
	}

	demapper, err := modem.NewDemapper(qpsk, modem.Options{})
	check(err)
	dec, err := decoder.New(code, decoder.Options{})
	check(err)
	llr, received := make([]float32, code.Transmitted()), make([]byte, code.K())
	check(demapper.Demap(llr, samples, n0, nil))
	result, err := dec.Decode(llr, decoder.Output{Message: received})
	check(err)
	fmt.Println(result.Converged, bytes.Equal(received, message))
	// Output: true true
}

// The second sample has faded and turned by a right angle, and the third is lost.
func ExampleDemapper_Demap() {
	qam, _ := modem.Named("16qam")
	demapper, _ := modem.NewDemapper(qam, modem.Options{MaxLog: true})
	samples, gains := []complex64{0.9 - 0.3i, 0.15 + 0.45i, 0.2}, []complex64{1, 0.5i, 0}
	llr := make([]float32, len(samples)*qam.BitsPerSymbol())
	if err := demapper.Demap(llr, samples, 0.1, gains); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n%.1f\n", llr[:4], llr[4:8])
	fmt.Println("erased:", llr[8] == 0)
	// Output:
	// [14.8 -3.8 -3.4 4.2]
	// [3.7 -0.9 -0.8 1.1]
	// erased: true
}

// With real BPSK and noise of variance σ², the LLR is 2y/σ².
func ExampleNew() {
	const sigma = 0.5
	bpsk, _ := modem.New([]complex64{1, -1})
	demapper, _ := modem.NewDemapper(bpsk, modem.Options{})
	llr := make([]float32, 2)
	if err := demapper.Demap(llr, []complex64{0.75, -1.25}, 2*sigma*sigma, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", llr)
	// Output: [6.0 -10.0]
}

func ExampleRead() {
	c, err := modem.Read(strings.NewReader("label,re,im\n00,1,0\n01,0,1\n11,-1,0\n10,0,-1\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.BitsPerSymbol(), c.Energy(), c.Points())
	// Output: 2 1 [(1+0i) (0+1i) (0-1i) (-1+0i)]
}
