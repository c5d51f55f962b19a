package main

import (
	"cmp"
	"errors"
	"io"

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
			if err := cmp.Or(sizeErr, optionErr, flagErr, flags.stream.checkFormats(llrFormats, bitFormats)); err != nil {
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
				return receiveAs(cmd, args, s, flags, nrType[int8]{(*frameio.Reader).ReadInt8, flipInt8, r.DecodeInt8, r.DecodeBlockInt8})
			}
			return receiveAs(cmd, args, s, flags, nrType[float32]{(*frameio.Reader).ReadLLRs, flipFloat32, r.Decode, r.DecodeBlock})
		},
	}
	sizes.register(cmd.Flags())
	decoderFlags.Register(cmd.Flags())
	flags.stream.register(cmd, "`format` of the LLRs: "+llrFormats.read().String(), "`format` of the messages: "+bitFormats.String())
	cmd.Flags().BoolVar(&flags.flipSign, "flip-sign", false, "a positive LLR means bit 1, as in GNU Radio and Sionna")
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
	llr      []T
	bits     []byte

	blocks, failed, withNaN int
	warnedOfHardBits        bool
}

func receiveAs[T float32 | int8](cmd *cobra.Command, args []string, s nrFrames, flags decodeFlags, t nrType[T]) error {
	r := &reception[T]{nrType: t, nrFrames: s, cmd: cmd, flipSign: flags.flipSign, llr: make([]T, s.sent), bits: make([]byte, s.message)}
	err := flags.stream.filter(cmd, args, r.next, (*frameio.Writer).Flush)
	if r.failed > 0 && s.isBlock() {
		notef(cmd, "%d of %d code blocks did not converge", r.failed, r.blocks)
	} else if r.failed > 0 {
		notef(cmd, "%d of %d transport blocks failed their CRC", r.failed, r.blocks)
	}
	if err == nil && r.withNaN > 0 {
		return cli.Usagef("%d of %d blocks had a NaN; their output is all zeros", r.withNaN, r.blocks)
	}
	return err
}

// next reads all the frames of a block, and writes its message.
func (r *reception[T]) next(in *frameio.Reader, out *frameio.Writer) error {
	r.soft.Reset()
	good, hasNaN := false, false
	for i, rv := range r.versions {
		err := r.read(in, r.llr)
		if errors.Is(err, io.EOF) && i > 0 {
			return cli.Usagef("the input ends after %d of the %d frames of block %d; with --retransmit each block has a frame for each transmission", i, len(r.versions), r.blocks+1)
		} else if err != nil {
			return err
		}
		if !r.warnedOfHardBits {
			r.warnedOfHardBits = warnOfHardBits(r.cmd, in, r.llr)
		}
		if r.setVersion(rv); r.flipSign {
			r.flip(r.llr)
		}
		good, err = r.decode()
		if nan, ok := errors.AsType[*decoder.NaNError](err); ok {
			hasNaN = true
			noteNaN(r.cmd, in.Position(), nan, r.sent)
		} else if err != nil {
			return err
		}
	}
	if r.blocks++; hasNaN {
		r.withNaN++
		clear(r.bits)
	} else if !good {
		r.failed++
	}
	return out.WriteBits(r.bits)
}

func (r *reception[T]) decode() (good bool, err error) {
	if r.isBlock() {
		result, err := r.decodeBlock(r.llr, r.block, &r.soft, nr.Output{Message: r.bits})
		return result.Converged, err
	}
	result, err := r.decodeTransport(r.llr, r.transport, &r.soft, nr.Output{Message: r.bits})
	return result.Passed, err
}
