package main

import (
	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

func exportCommand() *cobra.Command {
	var (
		codeFlags cli.CodeFlags
		name      string
	)
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write the parity-check matrix",
		Long: `Export writes H to standard output. An alist also holds the message positions,
and a .qc file the punctured columns. A warning names what the format cannot hold.`,
		Example: "  ldpc export --code C1 > c1.alist\n  ldpc export --code base.txt --z 384 --puncture 0-767 --format qc",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			format := matrixfile.Format(name)
			omitted, err := matrixfile.Omitted(code, format)
			if err != nil {
				return cli.Usagef("--format: %w", err)
			}
			for _, part := range omitted {
				cmd.PrintErrf("ldpc: warning: the %s file cannot hold %s\n", format, part)
			}
			for _, caution := range matrixfile.Cautions(code, format) {
				warnf(cmd, "%s", caution)
			}
			return matrixfile.Write(cmd.OutOrStdout(), code, format)
		},
	}
	codeFlags.Register(cmd.Flags())
	codeFlags.RegisterDecodeOnly()
	cmd.Flags().StringVar(&name, "format", string(matrixfile.Alist), "`name` of the format: alist, qc, qc-sums (with sums of circulants), dvb (an address table) or mtx (Matrix Market)")
	return cmd
}
