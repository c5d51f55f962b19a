package main

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/frameio"
	"github.com/simplex-ldpc/ldpc/nr"
)

const nrSizes = `
Give either a code block, by --bg, --z, --kprime and --e, or a transport block, by
--tbs, --rate and --g. A transport block has the standard's CRCs, and a code block none.`

func nrCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "nr",
		Short: "Encode and decode the blocks of 5G NR",
		Long:  "These commands are the channel coding of 3GPP TS 38.212, with rate matching and\nwithout scrambling.\n" + nrSizes,
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return cli.Usagef("nr needs a command, encode or decode") },
	}
	cmd.AddCommand(nrEncodeCommand(), nrDecodeCommand())
	return cmd
}

// nrFlags describe a block, and its transmissions.
type nrFlags struct {
	set        *pflag.FlagSet
	block      cli.BlockFlags
	transport  nr.Transport
	retransmit []int
}

func (f *nrFlags) register(set *pflag.FlagSet) {
	f.set = set
	f.block.Register(set)
	set.IntVar(&f.transport.A, "tbs", 0, "message `bits` of a transport block")
	set.Float64Var(&f.transport.Rate, "rate", 0, "target code `rate` of a transport block in 1024ths, such as 682.5")
	set.IntVar(&f.transport.G, "g", 0, "`bits` that are sent for a transport block")
	set.IntVar(&f.transport.Layers, "layers", 1, "`number` of MIMO layers of a transport block, 1 to 4")
	set.IntVar(&f.transport.TBSLBRM, "tbs-lbrm", 0, "`size` that limits a transport block's circular buffers (default no limit)")
	set.IntSliceVar(&f.retransmit, "retransmit", nil, "redundancy `versions` of further frames that each block has, such as 2,3,1")
}

// nrFrames is what the flags say. One of block and transport is zero.
type nrFrames struct {
	block     nr.Block
	transport nr.Transport
	// versions has the redundancy version of each frame of a block.
	versions      []int
	message, sent int
}

func (f *nrFlags) frames() (nrFrames, error) {
	blockOnly, transportOnly := []string{"bg", "z", "kprime", "e", "ncb"}, []string{"tbs", "rate", "g", "layers", "tbs-lbrm"}
	b, t := slices.IndexFunc(blockOnly, f.set.Changed), slices.IndexFunc(transportOnly, f.set.Changed)
	var s nrFrames
	var err error
	switch {
	case b >= 0 && t >= 0:
		err = cli.Usagef("--%s is for a code block and --%s for a transport block; describe only one", blockOnly[b], transportOnly[t])
	case b >= 0:
		s.block, err = f.block.Block()
	case t >= 0:
		s.transport = f.transport
		s.transport.RV, s.transport.Qm = f.block.Shared()
		err = cmp.Or(cli.Require(f.set, "a transport block needs --tbs, --rate and --g", "tbs", "rate", "g"), cli.NonZero(f.set, "qm", "layers"))
	default:
		err = cli.Usagef("no block is described; give --bg, --z, --kprime and --e, or --tbs, --rate and --g")
	}
	s.versions = append([]int{s.block.RV + s.transport.RV}, f.retransmit...)
	s.message, s.sent = s.block.KPrime+s.transport.A, s.block.E+s.transport.G
	for _, rv := range s.versions {
		if s.setVersion(rv); err == nil && s.isBlock() {
			err = s.block.Validate()
		} else if err == nil {
			err = s.transport.Validate()
		}
	}
	return s, cli.Usage(err)
}

func (s *nrFrames) isBlock() bool     { return s.block.BaseGraph != 0 }
func (s *nrFrames) setVersion(rv int) { s.block.RV, s.transport.RV = rv, rv }

func nrEncodeCommand() *cobra.Command {
	var (
		flags  nrFlags
		stream streamFlags
	)
	cmd := &cobra.Command{
		Use:   "encode [FILE]",
		Short: "Turn messages into rate-matched bits",
		Long: `Encode reads messages from FILE or standard input, and writes the bits that are sent
for each, in the formats of ldpc encode. With --retransmit it writes a frame for each
transmission.
` + nrSizes,
		Example: "  ldpc nr encode --bg 2 --z 64 --kprime 512 --e 1024 messages.txt\n  ldpc nr encode --tbs 8456 --rate 666 --g 13038 --qm 6 messages.txt",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := flags.frames()
			if err := cmp.Or(err, stream.checkFormats(bitFormats, bitFormats)); err != nil {
				return err
			}
			t, message, sent := nr.NewTransmitter(), make([]byte, s.message), make([]byte, s.sent)
			return stream.filter(cmd, args, func(in *frameio.Reader, out *frameio.Writer) error {
				err := in.ReadBits(message)
				for i := 0; i < len(s.versions) && err == nil; i++ {
					if s.setVersion(s.versions[i]); s.isBlock() {
						err = t.EncodeBlock(sent, message, s.block)
					} else {
						err = t.Encode(sent, message, s.transport)
					}
					if err == nil {
						err = out.WriteBits(sent)
					}
				}
				return err
			}, (*frameio.Writer).Flush)
		},
	}
	flags.register(cmd.Flags())
	stream.register(cmd, "`format` of the messages: "+bitFormats.String(), "`format` of the sent bits: "+bitFormats.String())
	return cmd
}
