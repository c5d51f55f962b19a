package trial

import (
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// BenchmarkStages sets the cost of making and counting frames beside that of the
// int8 decoder, on C1 at 3 dB.
func BenchmarkStages(b *testing.B) {
	check := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	code, err := ldpc.Preset("C1")
	check(err)
	var w Worker
	check(w.Prepare(Setup{Code: code, Decoder: decoder.Options{Precision: decoder.Int8}}, 3))
	check(w.Simulate(b.Context(), []Span{{Frames: BlockFrames}}))
	for _, stage := range []struct {
		name string
		run  func()
	}{
		{"source", func() { check(w.source.Fill(w.sent, 0, BlockFrames)) }},
		{"decode", func() { check(w.decode(BlockFrames)) }},
		{"count", func() { w.count(new(Counts), 0, BlockFrames) }},
	} {
		b.Run(stage.name, func(b *testing.B) {
			for b.Loop() {
				stage.run()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*BlockFrames), "ns/frame")
		})
	}
}
