package main

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	reports "github.com/simplex-ldpc/ldpc/cmd/internal/report"
)

func newCompareCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Set the throughput of several machines or builds side by side",
		Long: `Set results of "bench throughput --json" side by side, as ratios to the first
file with their spread. Notes flag codes and workloads that differ, and rows
that a file lacks.`,
		Example: "  bench compare laptop.json server.json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			inputs, err := reports.ReadFiles(paths)
			if err != nil {
				return cli.Usage(err)
			}
			comparison, err := reports.Compare(inputs)
			if err != nil {
				return cli.Usage(err)
			}
			if asJSON {
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				return encoder.Encode(comparison)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), comparison.Text())
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}
