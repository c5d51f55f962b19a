package main

import (
	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
)

func encodeCommand() *cobra.Command {
	var (
		codeFlags cli.CodeFlags
		stream    streamFlags
	)
	cmd := &cobra.Command{
		Use:   "encode [FILE]",
		Short: "Turn messages into transmitted bits",
		Long: `Encode reads messages of k bits from FILE or standard input, and writes the
transmitted bits of each. By default a frame is a line of 0s and 1s. The format
bytes has a byte a bit, and packed has eight bits a byte, top bit first, with each
frame padded by zeros to whole bytes.`,
		Example: "  echo 101 | ldpc encode --poly 1101\n  ldpc encode --code C1 --n 363 messages.txt",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			if err := stream.check(code, bitFormats, bitFormats); err != nil {
				return err
			}
			warnOfPositions(cmd, &codeFlags, code)
			encoder := ldpc.NewEncoder(code)
			message, sent := make([]byte, code.K()), make([]byte, code.Transmitted())
			return stream.filter(cmd, args, func(in *frameio.Reader, out *frameio.Writer) error {
				if err := in.ReadBits(message); err != nil {
					return err
				}
				if err := encoder.Encode(sent, message); err != nil {
					return err
				}
				return out.WriteBits(sent)
			}, (*frameio.Writer).Flush)
		},
	}
	codeFlags.Register(cmd.Flags())
	stream.register(cmd, "`format` of the messages: "+bitFormats.read().String(), "`format` of the transmitted bits: "+bitFormats.String())
	return cmd
}
