package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
)

// fixedIterations is the length of the default workload without early stop.
const fixedIterations = 10

func newThroughputCommand() *cobra.Command {
	f := throughputFlags{everyArithmetic: true}
	cmd := &cobra.Command{
		Use:   "throughput",
		Short: "Measure speed, latency and error rate",
		Long: `Measure speed, latency and error rate on noisy random codewords, beside the
textbook decoder and the encoder.

Without a code flag it covers C1 to C4, and without --backend, --algo or
--precision every back end, algorithm or precision.
Without --iters or --no-early-stop it runs two workloads: early stop within 100
iterations, and exactly 10 iterations.`,
		Example: `  bench throughput --code C1 --backend auto --ebn0 2
  bench throughput --iters 5 --no-early-stop --json
  bench throughput --code C1 --code my.alist --table-driven --threads 1,2
  bench throughput --code my.qc --schedule layered --batch 1
  bench throughput --code C1 --peer itpp=./itpp-peer`,
		Args: cobra.NoArgs,
		RunE: reporting(&f.commonFlags, f.measureThroughput),
	}
	f.register(cmd.Flags(), 10*time.Second)
	f.peers.register(cmd.Flags())
	return cmd
}

type throughputFlags struct {
	commonFlags
	ebn0            float64
	frames, batch   int
	threads         []int
	codeNames       codeList
	peers           peerFlags
	tableDriven     bool
	everyArithmetic bool // on every back end and under both workloads
	noReference     bool
}

func (f *throughputFlags) register(set *pflag.FlagSet, duration time.Duration) {
	f.commonFlags.register(set, duration)
	algo := set.Lookup("algo")
	algo.Usage, algo.DefValue = algo.Usage+" (default each in turn)", ""
	set.Lookup("precision").Usage = "`type` of the messages: f32 or i8 (default each in turn)"
	set.Float64Var(&f.ebn0, "ebn0", 3, "Eb/N0 of the channel, in `dB`")
	set.IntVar(&f.frames, "frames", 0, "distinct noisy frames of each code (default about 2^19/n)")
	set.IntVar(&f.batch, "batch", 0, "`frames` in a timed call; 1 is frame by frame (default 64, or all with several threads or layered lanes)")
	set.IntSliceVar(&f.threads, "threads", []int{1}, "goroutines that share a batch; a `list` such as 1,2 measures each")
	set.BoolVar(&f.tableDriven, "table-driven", false, "add rows that ignore the generated kernels")
	f.codeNames.wrap(set.Lookup("code"))
	set.BoolVar(&f.noReference, "no-reference", false, "leave out the slow textbook decoder")
}

func (f *throughputFlags) measureThroughput(report *bench.Report) error {
	for i, threads := range f.threads {
		if threads < 1 {
			return cli.Usagef("--threads is %d, want 1 or more", threads)
		}
		if slices.Contains(f.threads[:i], threads) {
			return cli.Usagef("--threads has %d twice; give each count once", threads)
		}
	}
	if f.set.Changed("frames") && f.frames < 1 {
		return cli.Usagef("--frames is %d, want 1 or more", f.frames)
	}
	if f.set.Changed("batch") && f.batch < 1 {
		return cli.Usagef("--batch is %d, want 1 or more", f.batch)
	}
	codes, err := f.codes()
	if err != nil {
		return err
	}
	decoders, err := f.rows()
	if err != nil {
		return err
	}
	for _, code := range codes {
		f.decoder.WarnIfIdle(os.Stderr, code)
	}
	for _, o := range decoders { // show the cost of stronger decoding beside the plain rows
		if o.RedundantChecks || o.OSD {
			o.RedundantChecks, o.OSD, o.OSDOrder, o.OSDCandidates = false, false, 0, 0
			decoders = append(decoders, o)
		}
	}
	peers, err := f.peers.parse()
	if err != nil {
		return err
	}
	ctx := context.Background()
	if len(peers) > 0 { // they and their files must not outlive an interrupt
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
	}
	if !f.set.Changed("iters") && !f.set.Changed("no-early-stop") {
		for _, o := range decoders {
			if f.everyArithmetic || o.Algorithm == decoders[0].Algorithm && o.Precision == decoders[0].Precision {
				o.MaxIterations, o.NoEarlyStop = fixedIterations, true
				decoders = append(decoders, o)
			}
		}
	}
	report.Throughput, err = bench.MeasureThroughputContext(ctx, bench.ThroughputConfig{
		Codes: codes, Decoders: decoders, Reference: !f.noReference, Peers: peers,
		EbN0: f.ebn0, Seed: f.seed, Frames: f.frames, Batch: f.batch, Timing: f.timing,
	})
	return err
}
