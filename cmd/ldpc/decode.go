package main

import (
	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// maxThreads keeps a mistyped --threads from taking all memory.
const maxThreads = 1024

// decodeFlags are the flags of decode that neither choose the code nor are
// shared with bench.
type decodeFlags struct {
	stream   streamFlags
	output   string
	flipSign bool
	threads  int
	soft     softFlags
	status   string
	// matrix is the path of the code's file, if it has one.
	matrix string
}

func decodeCommand() *cobra.Command {
	var (
		codeFlags    cli.CodeFlags
		decoderFlags cli.DecoderFlags
		flags        decodeFlags
	)
	cmd := &cobra.Command{
		Use:   "decode [FILE]",
		Short: "Turn LLRs into messages",
		Long: `Decode reads log-likelihood ratios, one for each transmitted bit, from FILE or
standard input. A positive LLR favours bit 0, inf is a certain bit, and 0 is an
erasure. Text has a frame a line, or one value a line. The format f32 is raw
little-endian float32, and i8 is raw int8 in steps of 1/2.

Every frame gets a frame of output. Those that do not converge are counted on
standard error. A frame with a NaN is written as zeros and makes the exit status 2.`,
		Example: `  echo -4 3 1 -5 -2 6 | ldpc decode --poly 1101
  ldpc decode --code C1 --output llr llrs.txt
  ldpc decode --code C1 --input-format f32 --flip-sign --output-format packed llrs.f32`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			opts, err := decoderFlags.Options()
			if err != nil {
				return err
			}
			written, err := flags.check()
			if err != nil {
				return err
			}
			read, err := flags.soft.apply(cmd, &flags.stream, &opts)
			if err != nil {
				return err
			}
			if err := flags.stream.check(code, read, written); err != nil {
				return err
			}
			if flags.output == "message" {
				warnOfPositions(cmd, &codeFlags, code)
			}
			if code.K() == 0 && flags.output == "message" {
				return cli.Usagef("--decode-only does not find the message; give --output codeword or --output llr, or list it with --message-positions")
			}
			opts.Threads = flags.threads
			decoderFlags.WarnIfIdle(cmd.ErrOrStderr(), code)
			dec, err := decoder.New(code, opts)
			if err != nil {
				return cli.Usage(err)
			}
			flags.matrix = codeFlags.File()
			return decodeStream(cmd, args, code, dec, flags)
		},
	}
	set := cmd.Flags()
	codeFlags.Register(set)
	codeFlags.RegisterDecodeOnly()
	decoderFlags.Register(set)
	flags.stream.register(cmd, "`format` of the LLRs: "+llrFormats.read().String(),
		"`format` of the output: "+bitFormats.String()+" for bits; "+llrFormats.String()+" for LLRs")
	set.StringVar(&flags.output, "output", "message", "`what` to write: message, codeword or llr (the posteriors)")
	set.BoolVar(&flags.flipSign, "flip-sign", false, "a positive LLR means bit 1, in and out, as in GNU Radio and Sionna")
	flags.soft.register(set)
	set.StringVar(&flags.status, "status", "", statusHelp)
	set.IntVar(&flags.threads, "threads", 1, "`number` of threads that share the frames")
	return cmd
}

// check also returns the formats that suit --output.
func (f decodeFlags) check() (formats, error) {
	if f.threads < 1 || f.threads > maxThreads {
		return formats{}, cli.Usagef("--threads is %d, want 1 to %d", f.threads, maxThreads)
	}
	switch f.output {
	case "message", "codeword":
		return bitFormats, nil
	case "llr":
		return llrFormats, nil
	}
	return formats{}, cli.Usagef("--output is %q, want message, codeword or llr", f.output)
}
