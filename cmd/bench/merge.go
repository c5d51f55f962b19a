package main

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

func newMergeCommand() *cobra.Command {
	var output curveOutput
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the shards of an error-rate simulation",
		Long: `Join the shards of an error-rate simulation, or earlier merges of them.

No shard is counted twice. Missing and unfinished shards are named on standard
error. With one file, this converts it to another --format.`,
		Example: "  bench merge c4-*.json --out c4.json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			write, err := output.writer(cmd.Flags())
			if err != nil {
				return err
			}
			merged, err := mergeFiles(cmd, paths)
			if err != nil {
				return err
			}
			if output.file != "" {
				if err := merged.WriteFile(output.file); err != nil {
					return asUsage(err)
				}
			}
			for _, line := range merged.Warnings() {
				warn(cmd, line)
			}
			return write(merged, cmd.OutOrStdout())
		},
	}
	output.register(cmd.Flags(), "also save the result as JSON in this `file`")
	return cmd
}

func mergeFiles(cmd *cobra.Command, paths []string) (*ber.Result, error) {
	var results []*ber.Result
	holder := map[int]string{}
	for _, path := range paths {
		r, err := ber.ReadFile(path)
		if err != nil {
			return nil, cli.Usage(err)
		}
		results = append(results, r)
		// Trying each file on the first finds the names for the message.
		if _, err := ber.Merge(results[0], r); err != nil {
			if len(results) > 1 {
				path = paths[0] + " and " + path
			}
			return nil, cli.Usagef("%s: %w", path, err)
		}
		for _, s := range r.Shards {
			if other, ok := holder[s.Index]; ok {
				cmd.PrintErrf("note: shard %d is in both %s and %s, and is counted once\n", s.Index, display.Text(other), display.Text(path))
			}
			holder[s.Index] = path
		}
	}
	merged, err := ber.Merge(results...)
	return merged, asUsage(err)
}

// asUsage gives refused settings and files the exit status of bad usage.
func asUsage(err error) error {
	if _, ok := errors.AsType[*bench.ConfigError](err); ok {
		return cli.Usage(err)
	}
	return err
}

// curveOutput holds the flags that say where an error-rate result goes.
type curveOutput struct {
	json         bool
	format, file string
}

func (o *curveOutput) register(set *pflag.FlagSet, outUsage string) {
	set.BoolVar(&o.json, "json", false, "print one JSON object in place of the table")
	set.StringVar(&o.format, "format", "table", "`form` of standard output: table, json, csv or trace (AFF3CT's)")
	set.StringVar(&o.file, "out", "", outUsage)
}

func (o *curveOutput) writer(set *pflag.FlagSet) (func(*ber.Result, io.Writer) error, error) {
	if o.json {
		if set.Changed("format") && o.format != "json" {
			return nil, cli.Usagef("--json contradicts --format %s: give one of them", o.format)
		}
		o.format = "json"
	}
	if set.Changed("out") && (o.file == "" || o.file == "-") {
		return nil, cli.Usagef("--out is %q, want the name of a file; --json prints to standard output", o.file)
	}
	if strings.EqualFold(filepath.Ext(o.file), ".csv") {
		return nil, cli.Usagef("--out %s would hold JSON, the form that can be resumed and merged: for CSV, redirect the output of --format csv", o.file)
	}
	switch o.format {
	case "table":
		return (*ber.Result).WriteText, nil
	case "json":
		return (*ber.Result).WriteJSON, nil
	case "csv":
		return (*ber.Result).WriteCSV, nil
	case "trace":
		return (*ber.Result).WriteTrace, nil
	}
	return nil, cli.Usagef("--format is %q, want table, json, csv or trace", o.format)
}
