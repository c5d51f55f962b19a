package main

import (
	"bytes"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/matrixplot"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
)

func infoCommand() *cobra.Command {
	var (
		codeFlags    cli.CodeFlags
		decoderFlags cli.DecoderFlags
		asJSON       bool
		plot         string
	)
	cmd := &cobra.Command{
		Use:   "info",
		Short: "Describe a code",
		Long: `Info gives a code's size, rank, rate, structure, degree distributions, girth,
short cycles and fingerprint, and the kernel that the decoder flags choose for it.
It warns of zero columns, a polynomial that is not primitive, and 4-cycles in a
code that is not built in.`,
		Example: "  ldpc info --code C1\n  ldpc info --code wifi.qc --json --plot h.png",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return cli.Usagef("info takes no argument; give --code %s", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			opts, err := decoderFlags.Options()
			if err != nil {
				return err
			}
			decoderFlags.WarnIfIdle(cmd.ErrOrStderr(), code)
			dec, err := decoder.New(code, opts)
			if err != nil {
				return cli.Usage(err)
			}
			if cmd.Flags().Changed("plot") {
				if err := outfile.Spare("--plot", plot, codeFlags.File()); err != nil {
					return cli.Usage(err)
				}
				if err := writePlot(plot, code); err != nil {
					return err
				}
			}
			d := describe(code, dec)
			warnOfPositions(cmd, &codeFlags, code)
			for _, warning := range d.warnings(codeFlags.IsStandard()) {
				warnf(cmd, "%s", warning)
			}
			if !asJSON {
				return d.writeTable(cmd.OutOrStdout())
			}
			out := json.NewEncoder(cmd.OutOrStdout())
			out.SetIndent("", "  ")
			return out.Encode(d)
		},
	}
	codeFlags.Register(cmd.Flags())
	codeFlags.RegisterDecodeOnly()
	decoderFlags.Register(cmd.Flags())
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object in place of the table")
	cmd.Flags().StringVar(&plot, "plot", "", "draw H in `file`, which ends in .png or .svg")
	return cmd
}

func writePlot(path string, code *ldpc.Code) error {
	var draw func(io.Writer, *ldpc.Code) error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		draw = matrixplot.PNG
	case ".svg":
		draw = matrixplot.SVG
	default:
		return cli.Usagef("--plot is %q, want a file name that ends in .png or .svg", path)
	}
	var picture bytes.Buffer
	if err := draw(&picture, code); err != nil {
		return err
	}
	return outfile.Write(path, picture.Bytes())
}

func warnOfPositions(cmd *cobra.Command, flags *cli.CodeFlags, code *ldpc.Code) {
	if warning := flags.PositionsWarning(code); warning != "" {
		warnf(cmd, "%s", warning)
	}
}
