package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

const (
	// autoExactWork admits k = 32 up to rate 1/8.
	autoExactWork = 1 << 34
	// quietExactWork ends too soon to be worth announcing.
	quietExactWork = 1 << 28
)

type weightsFlags struct {
	method string
	search design.WeightSearch
	ebn0   []float64
	asJSON bool
}

func weightsCommand() *cobra.Command {
	var (
		codeFlags cli.CodeFlags
		f         weightsFlags
	)
	cmd := &cobra.Command{
		Use:   "weights",
		Short: "Count codewords by weight, and give the minimum distance",
		Long: `Weights counts a code's codewords by the weight of their transmitted bits. It
enumerates them all for k up to about 32. Otherwise it searches for light ones:
the counts are then lower bounds, and the distance and the gain upper bounds.
Ctrl-C prints what has been found, as bounds, and exits with status 1.`,
		Example: "  ldpc weights --poly 10001000000001011 --n 48 --max-weight 12 --ebn0 4,6\n  ldpc weights --code C4 --time 10s --json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return cli.Usagef("weights takes no argument; give --code %s", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := f.check(cmd); err != nil {
				return err
			}
			code, err := codeFlags.Code()
			if err != nil {
				return err
			}
			return f.run(cmd, code)
		},
	}
	flags := cmd.Flags()
	codeFlags.Register(flags)
	flags.StringVar(&f.method, "method", "auto", "exact, search, or auto for exact where it takes seconds")
	flags.DurationVar(&f.search.Budget, "time", 5*time.Second, "how long a search runs, such as 30s or 5m")
	flags.IntVar(&f.search.Rounds, "rounds", 0, "search this many information sets, repeatably, in place of --time")
	flags.Uint64Var(&f.search.Seed, "seed", 1, "seed of the search")
	flags.IntVar(&f.search.Threads, "threads", 0, "threads; 0 for all cores")
	flags.IntVar(&f.search.MaxWeight, "max-weight", 0, "greatest weight to report; 0 for all, or in a search 4 above the least")
	flags.Float64SliceVar(&f.ebn0, "ebn0", nil, "also give the union bound and the normal approximation at these `dB`, such as 4,6")
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object in place of the table")
	cmd.MarkFlagsMutuallyExclusive("time", "rounds")
	return cmd
}

func (f weightsFlags) check(cmd *cobra.Command) error {
	switch {
	case f.method != "auto" && f.method != "exact" && f.method != "search":
		return cli.Usagef("--method is %q, want auto, exact or search", f.method)
	case f.search.Budget <= 0:
		return cli.Usagef("--time is %v, want a positive time such as 30s", f.search.Budget)
	case cmd.Flags().Changed("rounds") && f.search.Rounds < 1:
		return cli.Usagef("--rounds is %d, want 1 or more", f.search.Rounds)
	case f.search.Threads < 0:
		return cli.Usagef("--threads is %d, want 1 or more, or 0 for all cores", f.search.Threads)
	case f.search.MaxWeight < 0:
		return cli.Usagef("--max-weight is %d, want 0 or more", f.search.MaxWeight)
	}
	for _, db := range f.ebn0 {
		if inRange := db >= -100 && db <= 100; !inRange {
			return cli.Usagef("--ebn0 has %v, want -100 to 100 dB", db)
		}
	}
	return nil
}

func (f weightsFlags) run(cmd *cobra.Command, code *ldpc.Code) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	s, err := f.spectrum(ctx, cmd, code)
	stop()
	switch {
	case errors.Is(err, context.Canceled):
		if s.Lightest == nil {
			return errors.New("interrupted before any codeword was found")
		}
		err = errors.New("interrupted; the result covers the work so far")
	case err != nil:
		return cli.Usage(err)
	}
	if s.Ambiguous {
		warnf(cmd, "a non-zero codeword lies wholly in punctured columns, so two messages are sent alike; puncture fewer")
	}
	r := f.report(code, s)
	if !f.asJSON {
		return errors.Join(r.writeTable(cmd.OutOrStdout()), err)
	}
	out := json.NewEncoder(cmd.OutOrStdout())
	out.SetIndent("", "  ")
	return errors.Join(out.Encode(r), err)
}

func (f weightsFlags) spectrum(ctx context.Context, cmd *cobra.Command, code *ldpc.Code) (design.Spectrum, error) {
	work := design.ExactWork(code)
	if f.method == "exact" || f.method == "auto" && work <= autoExactWork {
		if work > quietExactWork {
			notef(cmd, "enumerating 2^%d codewords; --method search gives bounds sooner", code.K())
		}
		return design.ExactWeights(ctx, code, f.search.Threads)
	}
	if f.search.Rounds == 0 {
		notef(cmd, "searching for light codewords for %v", f.search.Budget)
	}
	return design.SearchWeights(ctx, code, f.search)
}

type weightsReport struct {
	Code        string `json:"code"`
	K           int    `json:"k"`
	Transmitted int    `json:"transmitted"`
	Distance    int    `json:"dmin"`
	Exact       bool   `json:"exact"`
	// Gain is absent when the distance is 0.
	Gain     *float64      `json:"gain_db,omitempty"`
	Weights  map[int]int64 `json:"weights"`
	Lightest []int         `json:"lightest"`
	Bounds   []boundsPoint `json:"bounds,omitempty"`
}

type boundsPoint struct {
	EbN0      float64 `json:"ebn0_db"`
	UnionBER  float64 `json:"union_ber"`
	UnionCER  float64 `json:"union_cer"`
	NormalCER float64 `json:"normal_cer"`
}

func (f weightsFlags) report(code *ldpc.Code, s design.Spectrum) weightsReport {
	r := weightsReport{
		Code: code.Name(), K: code.K(), Transmitted: code.Transmitted(),
		Distance: s.MinDistance(), Exact: s.Exact, Weights: s.Counts,
	}
	if most := f.search.MaxWeight; most > 0 {
		maps.DeleteFunc(s.Counts, func(weight int, _ int64) bool { return weight > max(most, r.Distance) })
	}
	if r.Distance > 0 {
		r.Gain = new(design.CodingGain(code, r.Distance))
	}
	for column, bit := range s.Lightest {
		if bit != 0 {
			r.Lightest = append(r.Lightest, column)
		}
	}
	for _, db := range f.ebn0 {
		r.Bounds = append(r.Bounds, boundsPoint{
			db, design.UnionBoundBER(code, s, 0, db), design.UnionBoundCER(code, s, 0, db),
			design.NormalApproximation(code.Transmitted(), code.K(), db),
		})
	}
	return r
}

func (r weightsReport) writeTable(w io.Writer) error {
	facts := table.Table{Left: 2}
	row := func(name, format string, args ...any) { facts.Add(name, fmt.Sprintf(format, args...)) }
	counts, atMost, atLeast := "exact", "", ""
	if !r.Exact {
		counts, atMost, atLeast = "lower bounds: there may be more codewords, and lighter ones", "at most ", "at least "
	}
	row("code", "%s: %d message bits in %d", r.Code, r.K, r.Transmitted)
	row("counts", "%s", counts)
	row("minimum distance", "%s%d", atMost, r.Distance)
	if r.Gain != nil {
		row("asymptotic gain", "%s%.2f dB", atMost, *r.Gain)
	}
	row("lightest codeword", "ones in columns %s", commaList(r.Lightest))
	weights := table.Table{LastLeft: true, Rows: [][]string{{"weight", "codewords"}}}
	for _, weight := range slices.Sorted(maps.Keys(r.Weights)) {
		weights.Add(fmt.Sprint(weight), atLeast+fmt.Sprint(r.Weights[weight]))
	}
	text := facts.String() + "\n" + weights.String()
	if len(r.Bounds) > 0 {
		bounds := table.Table{LastLeft: true, Rows: [][]string{{"Eb/N0, dB", "union BER", "union CER", "normal approximation, CER"}}}
		for _, p := range r.Bounds {
			bounds.Add(fmt.Sprint(p.EbN0), fmt.Sprintf("%.3e", p.UnionBER), fmt.Sprintf("%.3e", p.UnionCER), fmt.Sprintf("%.3e", p.NormalCER))
		}
		text += "\nThe union bounds sum only the codewords above.\n" + bounds.String()
	}
	_, err := io.WriteString(w, text)
	return err
}
