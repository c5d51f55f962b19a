package main

import (
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// Limits on a batch. Kernels with a frame in each lane need some thousands of
// frames on each thread, since their lanes fall idle at the end of a call.
const (
	framesPerThread      = 512
	lanesFramesPerThread = 2048
	valuesPerThread      = 1 << 22
	maxBatchValues       = 1 << 25
)

// batchLimit returns the most frames for a call.
func batchLimit(code *ldpc.Code, dec *decoder.Decoder) int {
	threads, k := dec.Options().Threads, dec.Kernel()
	frames, values := framesPerThread, min(threads, maxBatchValues/valuesPerThread)*valuesPerThread
	if k.BatchLayout == "lanes" {
		frames, values = lanesFramesPerThread, min(4*values, maxBatchValues)
	}
	return max(min(threads*frames, values/code.N()), 1)
}

// llrType is what differs between float32 and int8 input.
type llrType[T float32 | int8] struct {
	read   func(*frameio.Reader, []T) error
	flip   func([]T)
	decode func([]T, decoder.Output, []decoder.Result) error
}

func decodeStream(cmd *cobra.Command, args []string, code *ldpc.Code, dec *decoder.Decoder, flags decodeFlags) error {
	limit := batchLimit(code, dec)
	if flags.stream.input == frameio.Int8 {
		return decodeAs(cmd, args, code, flags, limit, llrType[int8]{(*frameio.Reader).ReadInt8, flipInt8, dec.DecodeBatchInt8})
	}
	return decodeAs(cmd, args, code, flags, limit, llrType[float32]{(*frameio.Reader).ReadLLRs, flipFloat32, dec.DecodeBatch})
}

func flipFloat32(llr []float32) {
	for i, v := range llr {
		llr[i] = 0 - v // unlike -v, leaves no negative zero
	}
}

func flipInt8(llr []int8) {
	for i, v := range llr {
		llr[i] = -max(v, -math.MaxInt8) // -128 is its own negative
	}
}

// batch gathers frames until it is full or the input pauses.
type batch[T float32 | int8] struct {
	llrType[T]
	cmd   *cobra.Command
	flags decodeFlags
	limit int // frames
	sent  int // LLRs in a frame of input
	width int // values in a frame of output, or bytes if it is packed

	// llr has room for limit frames, of which the first have positions.
	llr       []T
	positions []frameio.Position
	results   []decoder.Result
	bits      []byte
	posterior []float32

	frames, unconverged, reordered, withNaN int
	warnedOfHardBits                        bool
}

func decodeAs[T float32 | int8](cmd *cobra.Command, args []string, code *ldpc.Code, flags decodeFlags, limit int, t llrType[T]) error {
	b := &batch[T]{
		llrType: t, cmd: cmd, flags: flags,
		limit: limit, sent: code.Transmitted(), width: code.N(),
		llr: make([]T, limit*code.Transmitted()),
	}
	if flags.output == "message" {
		b.width = code.K()
	}
	if flags.stream.output == frameio.Packed {
		b.width = (b.width + 7) / 8
	}
	err := flags.stream.filter(cmd, args, b.add, b.drain)
	if b.unconverged > 0 {
		notef(cmd, "%d of %d frames did not converge", b.unconverged, b.frames)
	}
	if b.reordered > 0 {
		notef(cmd, "%d of them are the best codeword that ordered-statistics decoding found", b.reordered)
	}
	if err == nil && b.withNaN > 0 {
		return cli.Usagef("%d of %d frames had a NaN; their output is all zeros", b.withNaN, b.frames)
	}
	return err
}

func (b *batch[T]) add(in *frameio.Reader, out *frameio.Writer) error {
	before := len(b.positions)
	frame := b.llr[before*b.sent:][:b.sent]
	if err := b.read(in, frame); err != nil {
		return err
	}
	if len(b.positions) < before { // a pause drained the batch while this frame was read
		frame = b.llr[:copy(b.llr, frame)]
	}
	if !b.warnedOfHardBits {
		b.warnedOfHardBits = warnOfHardBits(b.cmd, in, frame)
	}
	if b.flags.flipSign {
		b.flip(frame)
	}
	b.positions = append(b.positions, in.Position())
	if len(b.positions) < b.limit {
		return nil
	}
	return b.drain(out)
}

// warnOfHardBits reports whether it did. It spares a frame of zeros alone, which is how
// a lost one is written.
func warnOfHardBits[T float32 | int8](cmd *cobra.Command, in *frameio.Reader, llr []T) bool {
	if slices.ContainsFunc(llr, func(v T) bool { return v != 0 && v != 1 }) || !slices.Contains(llr, 1) {
		return false
	}
	warnf(cmd, "%v has only 0s and 1s, like hard bits; they are read as LLRs, where 0 is an erasure and the sign gives the bit", in.Position())
	return true
}

func noteNaN(cmd *cobra.Command, frame frameio.Position, nan *decoder.NaNError, llrs int) {
	notef(cmd, "%v has NaN as LLR %d of %d, want a number; write 0 for an erased bit", frame, nan.Position+1, llrs)
}

// drain decodes and writes the frames that were gathered.
func (b *batch[T]) drain(out *frameio.Writer) error {
	llr, positions := b.llr[:len(b.positions)*b.sent], b.positions
	if len(positions) == 0 {
		return nil
	}
	b.positions = positions[:0]
	b.results = resize(b.results, len(positions))
	output := b.output(len(positions) * b.width)
	if err := b.decode(llr, output, b.results); err != nil && !errors.As(err, new(*decoder.NaNError)) {
		return err
	}
	b.frames += len(positions)
	for i, result := range b.results {
		if nan, ok := errors.AsType[*decoder.NaNError](result.Err); ok {
			b.withNaN++
			noteNaN(b.cmd, positions[i], nan, b.sent)
		} else if !result.Converged {
			b.unconverged++
			if result.Stage == decoder.OrderedStatistics {
				b.reordered++
			}
		}
	}
	if b.flags.output != "llr" && b.flags.stream.output != frameio.Text {
		return out.WriteRaw(b.bits)
	}
	for i := range positions {
		if err := b.write(out, i*b.width, (i+1)*b.width); err != nil {
			return err
		}
	}
	return nil
}

func (b *batch[T]) output(size int) decoder.Output {
	if b.flags.output == "llr" {
		b.posterior = resize(b.posterior, size)
		return decoder.Output{Posterior: b.posterior}
	}
	b.bits = resize(b.bits, size)
	packed := b.flags.stream.output == frameio.Packed
	if b.flags.output == "message" {
		return decoder.Output{Message: b.bits, Packed: packed}
	}
	return decoder.Output{Codeword: b.bits, Packed: packed}
}

func (b *batch[T]) write(out *frameio.Writer, from, to int) error {
	if b.flags.output != "llr" {
		return out.WriteBits(b.bits[from:to])
	}
	if b.flags.flipSign {
		flipFloat32(b.posterior[from:to])
	}
	return out.WriteLLRs(b.posterior[from:to])
}

func resize[T byte | float32 | decoder.Result](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
