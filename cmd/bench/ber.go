package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/internal/sim/patience"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
)

type berFlags struct {
	code    cli.CodeFlags
	block   cli.BlockFlags
	decoder cli.DecoderFlags
	coding  *pflag.FlagSet // the flags of those three
	channel channelFlags
	output  curveOutput

	config                 ber.Config
	shard                  string
	frameErrors, maxFrames frameCount
	timeLimit              pointTime
}

func newBERCommand() *cobra.Command {
	f := berFlags{frameErrors: 100, coding: pflag.NewFlagSet("coding", pflag.ContinueOnError)}
	cmd := &cobra.Command{
		Use:   "ber --code NAME --ebn0 FROM:TO:STEP",
		Short: "Simulate error rates over AWGN, fading or a binary channel",
		Long: `Simulate error rates of random messages, on all cores. The channel is BPSK over
AWGN unless --modulation or --channel says otherwise. In place of a code, --bg, --z,
--kprime and --e choose a rate-matched 5G block, whose --qm follows the modulation.

A point ends at the first of its limits. The counts for a seed depend neither on
the threads nor on interruptions. With --out, the result is saved as it grows,
and the same command resumes it.`,
		Example: `  bench ber --code C1 --ebn0 1:4:0.5
  bench ber --code C4 --ebn0 6 --max-frames 1e9 --shard 0/8 --out c4-0.json
  bench ber --bg 2 --z 64 --kprime 512 --e 1024 --modulation 16qam --channel rayleigh --ebn0 5:7:1
  bench ber --code C4 --channel bsc --probability 0.02:0.08:0.02`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.code.Register(f.coding)
	f.block.Register(f.coding)
	f.coding.Lookup("z").Usage += ", or the lifting size of a 5G code block"
	qm := f.coding.Lookup("qm")
	qm.Usage, qm.DefValue = qm.Usage+" (default those of --modulation)", "0" // which the help does not show
	f.decoder.Register(f.coding)
	f.coding.IntVar(&f.config.CRC, "crc", 0, "end each message in a CRC of this many `bits` (8, 16, 24 or 32), and let the decoder use it")
	f.coding.BoolVar(&f.config.CRCOverhead, "crc-overhead", false, "leave the CRC's bits out of Eb/N0 and the error counts, as AFF3CT does")
	set := cmd.Flags()
	f.channel.register(set)
	set.AddFlagSet(f.coding)
	f.output.register(set, "save the result as JSON in this `file` as it grows, and resume from it")
	set.BoolVar(&f.config.Uncoded, "uncoded", false, "send the messages without a code")
	set.IntVar(&f.config.UncodedBits, "frame-bits", 0, "`length` of an uncoded frame (default 1024)")
	set.Var(&f.frameErrors, "frame-errors", "end a point at this many frame errors; off if 0, or if --max-frames is given without it")
	set.Var(&f.maxFrames, "max-frames", "end a point at exactly this many frames, such as 1e6")
	set.Var(&f.timeLimit, "time-limit", "end a point after this time, such as 90s or 2h")
	set.Uint64Var(&f.config.Seed, "seed", 1, "`seed` of the messages and the noise")
	set.IntVar(&f.config.Threads, "threads", 0, "`number` of threads (default all cores)")
	set.StringVar(&f.shard, "shard", "0/1", "simulate share `I/N` of the frames, with I from 0 to N-1")
	return cmd
}

func (f *berFlags) configure(cmd *cobra.Command) (c ber.Config, err error) {
	c = f.config
	c.File, c.Command = f.output.file, append([]string{cmd.Root().Name()}, os.Args[1:]...)
	c.Stop = ber.Stop{FrameErrors: int64(f.frameErrors), MaxFrames: int64(f.maxFrames), Seconds: time.Duration(f.timeLimit).Seconds()}
	if f.maxFrames > 0 && !cmd.Flags().Changed("frame-errors") {
		c.Stop.FrameErrors = 0
	}
	if c.Shard, c.ShardCount, err = parseShard(f.shard); err != nil {
		return c, err
	}
	if err := f.channel.configure(cmd, &c); err != nil {
		return c, err
	}
	err = f.configureCoding(cmd, &c)
	return c, err
}

func (f *berFlags) configureCoding(cmd *cobra.Command, c *ber.Config) (err error) {
	switch sized := cmd.Flags().Changed("frame-bits"); {
	case sized && (!c.Uncoded || c.UncodedBits < 1):
		return cli.Usagef("--frame-bits is %d, want at least 1, and --uncoded with it", c.UncodedBits)
	case c.Uncoded:
		f.coding.VisitAll(func(flag *pflag.Flag) {
			// The demapper has a back end too.
			if flag.Changed && flag.Name != "backend" {
				err = cli.Usagef("--uncoded has no code and no decoder: leave out --%s", flag.Name)
			}
		})
	case c.CRCOverhead && c.CRC == 0:
		return cli.Usagef("--crc-overhead says how the bits of a CRC count: give --crc with it")
	}
	if err != nil {
		return err
	}
	if c.Decoder, err = f.decoder.Options(); err != nil || c.Uncoded {
		return err
	}
	if f.block.Given() {
		return f.configureBlock(cmd, c)
	}
	if c.Code, err = f.code.Code(); err == nil {
		f.decoder.WarnIfIdle(cmd.ErrOrStderr(), c.Code)
	}
	return err
}

func (f *berFlags) configureBlock(cmd *cobra.Command, c *ber.Config) error {
	if name := firstChanged(f.coding, "code", "taps", "poly", "n", "lift", "shifts", "puncture", "shorten", "message-positions", "redundant-checks"); name != "" {
		return cli.Usagef("a 5G block is set by --bg, --z, --kprime, --e, --rv, --qm and --ncb alone: leave out --%s", name)
	}
	block, err := f.block.Block()
	if !cmd.Flags().Changed("qm") {
		block.Qm = 0 // that of the modulation
	}
	c.Block = &block
	return err
}

func (f *berFlags) run(cmd *cobra.Command) error {
	write, err := f.output.writer(cmd.Flags())
	if err != nil {
		return err
	}
	ctx, stop := cli.Interruptible(cmd.Context())
	defer stop()
	if err := outfile.Spare("--out", f.output.file, f.code.File(), f.channel.file()); err != nil {
		return cli.Usage(err)
	}
	c, err := patience.Call(ctx, func() (ber.Config, error) { return f.configure(cmd) })
	if err != nil {
		return f.explain(ctx, err)
	}
	display := curveDisplay{}
	if f.output.format == "table" {
		display.table = cmd.OutOrStdout()
	}
	if file, ok := cmd.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		display.terminal = file
	}
	c.Progress = display.show
	c.Warn = func(message string) { display.erase(); warn(cmd, message) }

	result, err := ber.Run(ctx, c)
	if result == nil {
		return f.explain(ctx, asUsage(err))
	}
	if errors.Is(err, ber.ErrNotSaved) {
		err = errors.Join(err, rescue(cmd, result))
	} else {
		err = f.explain(ctx, err)
	}
	if display.table == nil {
		return errors.Join(err, write(result, cmd.OutOrStdout()))
	}
	return errors.Join(err, display.err)
}

// explain says how to go on, if err is an interrupt.
func (f *berFlags) explain(ctx context.Context, err error) error {
	switch cause := context.Cause(ctx); {
	case cause == nil || !errors.Is(err, cause):
		return err
	case f.output.file == "" || outfile.IsStream(f.output.file):
		return fmt.Errorf("interrupted (%w): give --out FILE to be able to resume", err)
	}
	return fmt.Errorf("interrupted (%w): the same command resumes from %s", err, f.output.file)
}

// rescue puts counts that could not be saved where a job's log keeps them, and returns
// the cure.
func rescue(cmd *cobra.Command, r *ber.Result) error {
	var text strings.Builder
	if err := r.WriteJSON(&text); err != nil {
		return err
	}
	cmd.PrintErr(text.String())
	return errors.New("copy the JSON above, from standard error, into a file to resume or merge it")
}

// curveDisplay prints rows as their points finish, and a line of progress
// between them. Either writer may be nil.
type curveDisplay struct {
	table    io.Writer
	terminal *os.File
	headed   bool
	drawn    int   // width of the progress line on the screen
	err      error // of writing the table
}

func (d *curveDisplay) erase() {
	if d.drawn > 0 {
		_, _ = fmt.Fprintf(d.terminal, "\r%*s\r", d.drawn, "")
		d.drawn = 0
	}
}

func (d *curveDisplay) show(p ber.Progress) {
	d.erase()
	if !d.headed {
		d.print(p.Result.TableHead())
		d.headed = true
	}
	if p.Last {
		d.print(p.Point.TableRow())
	} else if d.terminal != nil {
		line := progressLine(p)
		// A line that wraps could not be erased.
		if width, _, err := term.GetSize(int(d.terminal.Fd())); err == nil && width > 1 {
			line = line[:min(len(line), width-1)]
		}
		d.drawn, _ = d.terminal.WriteString(line)
	}
}

func (d *curveDisplay) print(text string) {
	if d.table != nil && d.err == nil {
		_, d.err = io.WriteString(d.table, text)
	}
}

func progressLine(p ber.Progress) string {
	left := "time left unknown"
	if seconds := p.Point.Seconds * (1/p.Fraction - 1); seconds < 1e9 {
		left = (time.Duration(math.Ceil(seconds)) * time.Second).String() + " left"
	}
	return fmt.Sprintf("%s: %.0f%%, %s, %d errors in %d frames, FER %.2e",
		p.Point.LevelText(), 100*p.Fraction, left, p.Point.FrameErrors, p.Point.Frames, p.Point.FER)
}

func parseShard(text string) (index, count int, err error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || count < 1 {
		return 0, 0, cli.Usagef("--shard is %q, want I/N with I from 0 to N-1, such as 0/8", text)
	}
	return index, count, nil
}

// frameCount is a flag that also takes 1e9, and reads 010 as ten.
type frameCount int64

func (c *frameCount) String() string { return strconv.FormatInt(int64(*c), 10) }
func (*frameCount) Type() string     { return "number" }

func (c *frameCount) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x < 0 || x >= 1<<53 || x != math.Trunc(x) {
		return errors.New("want a whole number from 0 to 9e15, such as 100 or 1e6")
	}
	*c = frameCount(x)
	return nil
}

// pointTime is a flag for a duration, in which a bare number is seconds.
type pointTime time.Duration

func (t *pointTime) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

func (*pointTime) Type() string { return "duration" }

func (t *pointTime) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("want a time such as 90s, 10m or 2h, or 0 for no limit")
	}
	*t = pointTime(d)
	return nil
}
