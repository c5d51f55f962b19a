package decoder_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

func Example() {
	code, err := ldpc.Preset("C1")
	if err != nil {
		log.Fatal(err)
	}
	message := bytes.Repeat([]byte{1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 1}, 11)
	sent := make([]byte, code.Transmitted())
	if err := ldpc.NewEncoder(code).Encode(sent, message); err != nil {
		log.Fatal(err)
	}

	llr := make([]float32, len(sent))
	for i, bit := range sent {
		llr[i] = 4 - 8*float32(bit) // positive means 0
	}
	llr[110], llr[117] = -llr[110], 0 // one error and one erasure

	dec, err := decoder.New(code, decoder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	received := make([]byte, code.K())
	result, err := dec.Decode(llr, decoder.Output{Message: received})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Converged, result.Iterations, bytes.Equal(received, message))
	// Output: true 1 true
}

func ExampleDecoder_DecodeBatch() {
	code, err := ldpc.Preset("C4")
	if err != nil {
		log.Fatal(err)
	}
	dec, err := decoder.New(code, decoder.Options{MaxIterations: 20})
	if err != nil {
		log.Fatal(err)
	}

	// The first frame is all zeros, well received. Nothing came of the second.
	llr := make([]float32, 2*code.Transmitted())
	for i := range code.Transmitted() {
		llr[i] = 5
	}
	out := decoder.Output{Message: make([]byte, 2*((code.K()+7)/8)), Packed: true}
	results := make([]decoder.Result, 2)
	if err := dec.DecodeBatch(llr, out, results); err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Converged, r.Iterations)
	}
	// Output:
	// true 1
	// false 20
}

func ExampleBuffer() {
	code, err := ldpc.Preset("C4")
	if err != nil {
		log.Fatal(err)
	}
	dec, err := decoder.New(code, decoder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	buffer, err := decoder.NewBuffer(code)
	if err != nil {
		log.Fatal(err)
	}

	// Two pieces of the all-zero codeword. The first 10 bits never come.
	for _, piece := range []struct{ offset, bits int }{{10, 70}, {80, 50}} {
		if err := buffer.Add(piece.offset, slices.Repeat([]float32{4}, piece.bits)); err != nil {
			log.Fatal(err)
		}
		result, err := dec.DecodePrefix(buffer.LLR(), decoder.Output{})
		fmt.Println(len(buffer.LLR()), result.Converged, err)
	}
	// Output:
	// 80 false <nil>
	// 130 true <nil>
}

func ExampleStream() {
	code, err := ldpc.Preset("C4")
	if err != nil {
		log.Fatal(err)
	}
	stream, err := decoder.NewStream(context.Background(), code, decoder.StreamOptions{Decoder: decoder.Options{Threads: 2}})
	if err != nil {
		log.Fatal(err)
	}
	defer stream.Close()

	go func() {
		defer stream.CloseSend()
		for _, n := range []int{150, 120, 135} {
			if stream.Send(slices.Repeat([]float32{4}, n)) != nil {
				return
			}
		}
	}()
	for {
		frame, err := stream.Receive()
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(frame.Index, frame.Length, frame.Converged)
	}
	// Output:
	// 0 150 true
	// 1 120 true
	// 2 135 true
	// EOF
}

// Hard bits become LLRs through the scale: here each is wrong with probability 0.05.
func ExampleOptions_hardBits() {
	code, err := ldpc.Preset("C1")
	if err != nil {
		log.Fatal(err)
	}
	const p = 0.05
	dec, err := decoder.New(code, decoder.Options{LLRScale: float32(math.Log((1 - p) / p))})
	if err != nil {
		log.Fatal(err)
	}
	received := make([]byte, code.Transmitted()) // the codeword of zeros
	received[60], received[130] = 1, 1           // with two errors
	signs := make([]float32, len(received))
	for i, bit := range received {
		signs[i] = 1 - 2*float32(bit)
	}
	message := make([]byte, code.K())
	result, err := dec.Decode(signs, decoder.Output{Message: message})
	fmt.Println(result.Converged, slices.Max(message), err)
	// Output: true 0 <nil>
}
