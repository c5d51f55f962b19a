package ber_test

import (
	"context"
	"fmt"
	"log"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/modem"
	"github.com/simplex-ldpc/ldpc/nr"
)

func ExampleRun() {
	code, err := ldpc.Preset("C1")
	if err != nil {
		log.Fatal(err)
	}
	result, err := ber.Run(context.Background(), ber.Config{Code: code, EbN0: []float64{3}, Stop: ber.Stop{MaxFrames: 2000}})
	if err != nil {
		log.Fatal(err)
	}
	p := result.Points[0]
	fmt.Println(result.Label(), p.Frames, p.FER < 0.03)
	// Output: C1 2000 true
}

func ExampleRun_fading() {
	qam, err := modem.Named("16qam")
	if err != nil {
		log.Fatal(err)
	}
	result, err := ber.Run(context.Background(), ber.Config{
		Block:   &nr.Block{BaseGraph: 2, Z: 64, KPrime: 512, E: 1024},
		Channel: ber.Rayleigh, Constellation: qam,
		EbN0: []float64{9}, Stop: ber.Stop{MaxFrames: 100},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Label(), result.Points[0].FrameErrors)
	// Output: 5G BG2 Z=64 (1024,512) Qm=4, 16-QAM, Rayleigh fading 0
}
