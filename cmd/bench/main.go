// Command bench measures the speed of the LDPC decoder on this machine.
//
// With no arguments it prints one screen: the speed, latency and error rate of
// the codes C1 to C4 in each arithmetic, and the fit of the complexity model. The
// subcommands throughput and model go into one half each. docs/bench.md gives the
// method and the JSON keys.
package main

import (
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/report"
)

func main() { os.Exit(cli.Main(newRootCommand())) }

func newRootCommand() *cobra.Command {
	var f throughputFlags
	var verbose bool
	f.writeText = func(r *bench.Report, w io.Writer) error {
		if verbose {
			return r.WriteText(w)
		}
		_, err := io.WriteString(w, report.Summary(r))
		return err
	}
	root := &cobra.Command{
		Use:   "bench",
		Short: "Measure the LDPC decoder on this machine",
		Long: `Measure the LDPC decoder on this machine.

With no command, print one screen: each arithmetic on the best back end, a line
that compares back ends, and the fit of the model. --verbose prints the tables of
both "throughput" and "model". The code flags choose the code of the first; the
model keeps its standard sweep.`,
		RunE: reporting(&f.commonFlags, func(r *bench.Report) error {
			codes, err := bench.WeightSweep()
			if err != nil {
				return err
			}
			model := f.commonFlags
			model.timing.Duration = f.timing.Duration / 5 * 2
			f.timing.Duration -= model.timing.Duration
			if err := f.measureThroughput(r); err != nil {
				return err
			}
			r.Results = firstArithmeticFirst(r.Results)
			return model.measureModel(r, codes)
		}),
	}
	f.register(root.Flags(), 4*time.Second)
	root.Flags().BoolVar(&verbose, "verbose", false, "print every table in place of the one screen")
	root.AddCommand(newThroughputCommand(), newModelCommand(), newBERCommand(), newMergeCommand())
	root.AddCommand(newReportCommand(), newCompareCommand(), newPaperCommand())
	return root
}

// reporting returns a command body that fills a report and prints it.
func reporting(f *commonFlags, measure func(*bench.Report) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, _ []string) error {
		if f.timing.Repeats < 1 {
			return cli.Usagef("--repeats is %d, want 1 or more", f.timing.Repeats)
		}
		if f.timing.Duration < 0 {
			return cli.Usagef("--time is %v, want 0 or more", f.timing.Duration)
		}
		write, err := f.writer()
		if err != nil {
			return err
		}
		r := bench.NewReport(append([]string{cmd.Root().Name()}, os.Args[1:]...)...)
		if err := measure(r); err != nil {
			if _, ok := errors.AsType[*bench.ConfigError](err); ok {
				return cli.Usage(err)
			}
			return err
		}
		return write(r, cmd.OutOrStdout())
	}
}
