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
	if flags.stream.input == frameio.Int8 {
		return decodeAs(cmd, args, code, flags, dec, llrType[int8]{(*frameio.Reader).ReadInt8, flipInt8, dec.DecodeBatchInt8})
	}
	read, flip := flags.soft.floats()
	return decodeAs(cmd, args, code, flags, dec, llrType[float32]{read, flip, dec.DecodeBatch})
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
	lookout                                 *lookout[T]
	status                                  *statusFile
}

func decodeAs[T float32 | int8](cmd *cobra.Command, args []string, code *ldpc.Code, flags decodeFlags, dec *decoder.Decoder, t llrType[T]) error {
	status, err := createStatus(cmd, args, flags.status, flags.matrix)
	if err != nil {
		return err
	}
	limit := batchLimit(code, dec)
	b := &batch[T]{
		llrType: t, cmd: cmd, flags: flags, lookout: newLookout[T](cmd, flags), status: status,
		limit: limit, sent: code.Transmitted(), width: code.N(),
		llr: make([]T, limit*code.Transmitted()),
	}
	if flags.output == "message" {
		b.width = code.K()
	}
	if flags.stream.output == frameio.Packed {
		b.width = (b.width + 7) / 8
	}
	err = status.close(flags.stream.filter(cmd, args, b.add, b.drain))
	if b.unconverged > 0 {
		notef(cmd, "%d of %d frames did not converge", b.unconverged, b.frames)
	}
	if b.reordered > 0 {
		notef(cmd, "%d of them are the best codeword that ordered-statistics decoding found", b.reordered)
	}
	b.lookout.end(b.unconverged, b.frames, dec.Options(), func(o decoder.Options) func([]float32) bool {
		plain, err := decoder.New(code, o)
		return func(llr []float32) bool {
			if err != nil {
				return false
			}
			result, _ := plain.Decode(llr, decoder.Output{}) // which has the error too
			return result.Converged
		}
	})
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
	if b.lookout.see(in, frame); b.flags.flipSign {
		b.flip(frame)
	}
	b.positions = append(b.positions, in.Position())
	if len(b.positions) < b.limit {
		return nil
	}
	return b.drain(out)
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
		b.status.add(&b.results[i])
		if nan, ok := errors.AsType[*decoder.NaNError](result.Err); ok {
			b.withNaN++
			noteNaN(b.cmd, positions[i], nan, b.sent)
		} else if !result.Converged {
			b.unconverged++
			b.lookout.Add(llr[i*b.sent:][:b.sent])
			if result.Stage == decoder.OrderedStatistics {
				b.reordered++
			}
		}
	}
	if err := b.status.flush(); err != nil {
		return err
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
