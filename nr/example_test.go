package nr_test

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/modem"
	"github.com/simplex-ldpc/ldpc/nr"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A transport block goes out in 64-QAM at an Es/N0 that is too low for its rate, and passes
// once a retransmission has been combined with it.
func Example() {
	const noiseVariance = 0.08 // 11 dB
	qam, err := modem.Named("64qam")
	check(err)
	demapper, err := modem.NewDemapper(qam, modem.Options{MaxLog: true})
	check(err)
	transmitter := nr.NewTransmitter()
	receiver, err := nr.NewReceiver(decoder.Options{Schedule: decoder.Layered, Algorithm: decoder.MinSum, MaxIterations: 20})
	check(err)

	tb := nr.Transport{A: 8456, Rate: 666, G: 13038, Qm: 6}
	rng, message, got := rand.New(rand.NewPCG(1, 2)), make([]byte, tb.A), make([]byte, tb.A)
	for i := range message {
		message[i] = byte(rng.IntN(2))
	}
	sent, samples, llr := make([]byte, tb.G), make([]complex64, tb.G/tb.Qm), make([]float32, tb.G)
	var soft nr.SoftBuffer // one for each HARQ process
	for _, tb.RV = range []int{0, 2} {
		check(transmitter.Encode(sent, message, tb))
		check(qam.Map(samples, sent))
		for i := range samples {
			samples[i] += complex64(complex(rng.NormFloat64(), rng.NormFloat64()) * complex(math.Sqrt(noiseVariance/2), 0))
		}
		check(demapper.Demap(llr, samples, noiseVariance, nil))
		result, err := receiver.Decode(llr, tb, &soft, nr.Output{Message: got})
		check(err)
		fmt.Printf("version %d: %d of %d code blocks failed; passed: %t; right: %t\n", tb.RV, result.Failed, result.Blocks, result.Passed, bytes.Equal(got, message))
	}
	// Output:
	// version 0: 2 of 2 code blocks failed; passed: false; right: false
	// version 2: 0 of 2 code blocks failed; passed: true; right: true
}

func ExampleTransport_Blocks() {
	blocks, err := nr.Transport{A: 8456, Rate: 666, G: 13038, Qm: 6}.Blocks()
	check(err)
	for _, b := range blocks {
		fmt.Printf("%+v\n", b)
	}
	// Output:
	// {BaseGraph:1 Z:208 KPrime:4264 E:6516 RV:0 Qm:6 Ncb:0}
	// {BaseGraph:1 Z:208 KPrime:4264 E:6522 RV:0 Qm:6 Ncb:0}
}
