package main

import (
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/sim/channel"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// noisyFile writes frames of C1 at 3 dB as f32.
func noisyFile(tb testing.TB, frames int) (path string, llr []float32) {
	source := must(channel.NewSource(must(ldpc.Preset("C1")), 3, 1))
	sent := source.NewBatch(frames)
	must(0, source.Fill(sent, 0, frames))
	path = filepath.Join(tb.TempDir(), "llr.f32")
	must(0, os.WriteFile(path, must(binary.Append(nil, binary.LittleEndian, sent.LLR)), 0o600))
	return path, sent.LLR
}

// BenchmarkDecode runs the whole command on a file.
func BenchmarkDecode(b *testing.B) {
	const frames = 1 << 17
	path, _ := noisyFile(b, frames)
	for _, schedule := range []string{"flooding", "layered"} {
		for _, format := range []string{"packed", "text"} {
			b.Run(schedule+"/"+format, func(b *testing.B) {
				for b.Loop() {
					cmd := decodeCommand()
					cmd.SetArgs([]string{"--code=C1", "--algo=min-sum", "--schedule", schedule, "--input-format=f32", "--output-format", format, path})
					cmd.SetOut(io.Discard)
					cmd.SetErr(io.Discard)
					must(0, cmd.Execute())
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*frames), "ns/frame")
			})
		}
	}
}
