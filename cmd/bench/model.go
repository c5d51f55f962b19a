package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
)

// modelSets lists the shared flags whose values the model chooses itself.
var modelSets = []string{"n", "iters", "no-early-stop"}

func newModelCommand() *cobra.Command {
	var f commonFlags
	cmd := &cobra.Command{
		Use:   "model",
		Short: "Fit the time of an iteration to the size of the code",
		Long: `Fit the time of one iteration to a + b*n*<wc>, where <wc> = w(1-R) is the average
column weight, and print measured against predicted times. Then fit it to edges
and checks by relative residuals, without and with the idle lanes of a last vector.

It sweeps the row weight w from 3 to 11 and the rate R from 3/4 to 1/4. Given a
code, it sweeps the rate of that code alone. Without --backend it fits every
back end.`,
		Example: `  bench model --backend auto
  bench model --code C3 --json`,
		Args: cobra.NoArgs,
		RunE: reporting(&f, func(report *bench.Report) error {
			for _, name := range modelSets {
				if f.set.Changed(name) {
					return cli.Usagef("the model sets lengths and iterations itself; leave out --%s", name)
				}
			}
			codes, err := f.sweep()
			if err != nil {
				return err
			}
			return f.measureModel(report, codes)
		}),
	}
	f.register(cmd.Flags(), 4*time.Second)
	for _, name := range modelSets {
		cmd.Flags().Lookup(name).Hidden = true
	}
	return cmd
}

func (f *commonFlags) sweep() ([]*ldpc.Code, error) {
	if !f.code.Given() {
		return bench.WeightSweep()
	}
	code, err := f.code.Code()
	if err != nil {
		return nil, err
	}
	return bench.RateSweep(code)
}

func (f *commonFlags) measureModel(report *bench.Report, codes []*ldpc.Code) error {
	decoders, err := f.decoders()
	if err != nil {
		return err
	}
	report.Fits, err = bench.MeasureModel(bench.ModelConfig{Codes: codes, Decoders: decoders, Seed: f.seed, Timing: f.timing})
	return err
}
