package main

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/nr"
)

func nrDecodeCommand() *cobra.Command {
	var (
		sizes        nrFlags
		decoderFlags cli.DecoderFlags
		flags        = decodeFlags{output: "message"}
	)
	cmd := &cobra.Command{
		Use:   "decode [FILE]",
		Short: "Turn the LLRs of rate-matched bits into messages",
		Long: `Decode reads LLRs from FILE or standard input, and writes a message for each block, in
the formats of ldpc decode. With --retransmit it reads and combines a frame for each
transmission. Blocks that fail are counted on standard error. A block with a NaN is
written as zeros and makes the exit status 2.
` + nrSizes,
		Example: `  ldpc nr decode --bg 2 --z 64 --kprime 512 --e 1024 llrs.txt
  ldpc nr decode --tbs 8456 --rate 666 --g 13038 --qm 6 --schedule layered --algo min-sum llrs.txt`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, sizeErr := sizes.frames()
			opts, optionErr := decoderFlags.Options()
			_, flagErr := flags.check()
			read, softErr := flags.soft.apply(cmd, &flags.stream, &opts)
			if err := cmp.Or(sizeErr, optionErr, flagErr, softErr); err != nil {
				return err
			}
			if err := flags.stream.checkFormats(read, bitFormats); err != nil {
				return err
			}
			if opts.Threads = flags.threads; opts.RedundantChecks {
				warnf(cmd, "the codes of 5G have no redundant checks, so --redundant-checks changes nothing")
			}
			r, err := nr.NewReceiver(opts)
			if err != nil {
				return cli.Usage(err)
			}
			if flags.stream.input == frameio.Int8 {
				return receiveAs(cmd, args, s, flags, opts, nrType[int8]{(*frameio.Reader).ReadInt8, flipInt8, r.DecodeInt8, r.DecodeBlockInt8})
			}
			floats, flip := flags.soft.floats()
			return receiveAs(cmd, args, s, flags, opts, nrType[float32]{floats, flip, r.Decode, r.DecodeBlock})
		},
	}
	sizes.register(cmd.Flags())
	decoderFlags.Register(cmd.Flags())
	flags.stream.register(cmd, "`format` of the LLRs: "+llrFormats.read().String(), "`format` of the messages: "+bitFormats.String())
	cmd.Flags().BoolVar(&flags.flipSign, "flip-sign", false, "a positive LLR means bit 1, as in GNU Radio and Sionna")
	flags.soft.register(cmd.Flags())
	cmd.Flags().StringVar(&flags.status, "status", "", statusHelp)
	cmd.Flags().IntVar(&flags.threads, "threads", 1, "`number` of threads that share the code blocks of a transport block")
	return cmd
}

// nrType is what differs between float32 and int8 input.
type nrType[T float32 | int8] struct {
	read            func(*frameio.Reader, []T) error
	flip            func([]T)
	decodeTransport func([]T, nr.Transport, *nr.SoftBuffer, nr.Output) (nr.Result, error)
	decodeBlock     func([]T, nr.Block, *nr.SoftBuffer, nr.Output) (decoder.Result, error)
}

// reception decodes a stream, block by block.
type reception[T float32 | int8] struct {
	nrType[T]
	nrFrames
	cmd      *cobra.Command
	flipSign bool
	soft     nr.SoftBuffer
	// llr has all the transmissions of a block.
	llr  []T
	bits []byte

	blocks, failed, withNaN int
	lookout                 *lookout[T]
	status                  *statusFile
}

func receiveAs[T float32 | int8](cmd *cobra.Command, args []string, s nrFrames, flags decodeFlags, opts decoder.Options, t nrType[T]) error {
	status, err := createStatus(cmd, args, flags.status, "")
	if err != nil {
		return err
	}
	r := &reception[T]{
		nrType: t, nrFrames: s, cmd: cmd, flipSign: flags.flipSign, lookout: newLookout[T](cmd, flags), status: status,
		bits: make([]byte, s.message),
	}
	err = status.close(flags.stream.filter(cmd, args, r.next, func(*frameio.Writer) error { return status.flush() }))
	if r.failed > 0 && s.isBlock() {
		notef(cmd, "%d of %d code blocks did not converge", r.failed, r.blocks)
	} else if r.failed > 0 {
		notef(cmd, "%d of %d transport blocks failed their CRC", r.failed, r.blocks)
	}
	r.lookout.end(r.failed, r.blocks, opts, s.retry)
	if err == nil && r.withNaN > 0 {
		return cli.Usagef("%d of %d blocks had a NaN; their output is all zeros", r.withNaN, r.blocks)
	}
	return err
}

// retry returns a function that reports whether the transmissions of a block decode.
func (s nrFrames) retry(o decoder.Options) func(llr []float32) bool {
	receiver, err := nr.NewReceiver(o)
	r := &reception[float32]{nrType: nrType[float32]{decodeTransport: receiver.Decode, decodeBlock: receiver.DecodeBlock}, nrFrames: s}
	return func(llr []float32) bool {
		var result decoder.Result
		r.soft.Reset()
		for i := 0; i < len(s.versions) && err == nil; i++ {
			r.setVersion(s.versions[i])
			result, err = r.decode(llr[i*s.sent:][:s.sent])
		}
		return result.Converged
	}
}

// next reads all the frames of a block, and writes its message.
func (r *reception[T]) next(in *frameio.Reader, out *frameio.Writer) error {
	r.soft.Reset()
	var outcome decoder.Result
	for i, rv := range r.versions {
		r.llr = slices.Grow(r.llr[:i*r.sent], r.sent)[:(i+1)*r.sent]
		llr := r.llr[i*r.sent:]
		err := r.read(in, llr)
		if errors.Is(err, io.EOF) && i > 0 {
			return cli.Usagef("the input ends after %d of the %d frames of block %d; with --retransmit each block has a frame for each transmission", i, len(r.versions), r.blocks+1)
		} else if err != nil {
			return err
		}
		r.lookout.see(in, llr)
		if r.setVersion(rv); r.flipSign {
			r.flip(llr)
		}
		result, err := r.decode(llr)
		result.Iterations, result.Err = result.Iterations+outcome.Iterations, cmp.Or(outcome.Err, err)
		outcome = result
		if nan, ok := errors.AsType[*decoder.NaNError](err); ok {
			noteNaN(r.cmd, in.Position(), nan, r.sent)
		} else if err != nil {
			return err
		}
	}
	if r.blocks++; outcome.Err != nil {
		r.withNaN++
		outcome = decoder.Result{Err: outcome.Err}
		clear(r.bits)
	} else if !outcome.Converged {
		r.failed++
		r.lookout.Add(r.llr)
	}
	r.status.add(&outcome)
	return out.WriteBits(r.bits)
}

// decode counts a transport block as converged if its CRCs hold.
func (r *reception[T]) decode(llr []T) (decoder.Result, error) {
	if r.isBlock() {
		return r.decodeBlock(llr, r.block, &r.soft, nr.Output{Message: r.bits})
	}
	result, err := r.decodeTransport(llr, r.transport, &r.soft, nr.Output{Message: r.bits})
	return decoder.Result{Converged: result.Passed, Iterations: result.Iterations, Unsatisfied: result.Unsatisfied}, err
}
