package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/sim/race"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

type searchFlags struct {
	design.PolynomialSearch
	rate          string
	top, simulate int
	frames        int64
	schedule      decoder.Schedule
	asJSON        bool
}

type searchResult struct {
	K          int               `json:"k"`
	Weight     int               `json:"weight"`
	N          int               `json:"n"`
	EbN0       float64           `json:"ebn0_db"`
	Seed       uint64            `json:"seed"`
	Schedule   decoder.Schedule  `json:"schedule,omitempty"` // of the simulation
	Exhaustive bool              `json:"exhaustive"`
	Found      int               `json:"found"`
	Reason     string            `json:"reason,omitempty"`
	Candidates []searchCandidate `json:"candidates"`
}

type searchCandidate struct {
	Taps       []int           `json:"taps"`
	Score      float64         `json:"score"`
	Simulation *searchEstimate `json:"simulation,omitempty"`
	polynomial ldpc.Polynomial
}

type searchEstimate struct {
	Frames         int64   `json:"frames"`
	CodewordErrors int64   `json:"codeword_errors"`
	CER            float64 `json:"cer"`
}

func searchCommand() *cobra.Command {
	var f searchFlags
	cmd := &cobra.Command{
		Use:   "search --k K --weight W",
		Short: "Find primitive Golomb polynomials, best first",
		Long: `Search finds primitive polynomials whose taps are a Golomb ruler, one of each
reciprocal pair. It tests every ruler if there are at most --trials, and a seeded
sample otherwise. It ranks them by a score, lower being better: the wrong bits
that density evolution on H predicts, plus a union bound over light codewords.
--simulate then ranks the best of them by their codeword error rate.`,
		Example: "  ldpc search --k 16 --weight 5\n  ldpc search --k 75 --weight 7 --rate 2/3 --ebn0 4 --simulate 64",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	set := cmd.Flags()
	set.IntVar(&f.Degree, "k", 0, "degree, which is the number of message bits")
	set.IntVar(&f.Weight, "weight", 0, "number of taps")
	set.IntVar(&f.N, "n", 0, "length to rank for (default 2k)")
	set.StringVar(&f.rate, "rate", "", "`rate` to rank for, such as 2/3 or 0.4, in place of --n")
	set.Float64Var(&f.EbN0, "ebn0", 4, "Eb/N0 to rank for, in `dB`")
	set.IntVar(&f.Trials, "trials", 0, "most rulers to test (default 262144, or 16384 above degree 256)")
	set.Uint64Var(&f.Seed, "seed", 1, "seed of the sample and of the simulation")
	set.IntVar(&f.Threads, "threads", 0, "threads, which do not change the result (default all cores)")
	set.IntVar(&f.top, "top", 10, "candidates to print, or 0 for all")
	set.IntVar(&f.simulate, "simulate", 0, "rank this `number` of the best candidates again, by simulation")
	set.Int64Var(&f.frames, "frames", 20000, "frames for each candidate in the first round of --simulate")
	cli.ScheduleVar(set, &f.schedule)
	set.BoolVar(&f.asJSON, "json", false, "print one JSON object in place of the table")
	return cmd
}

func (f *searchFlags) check(given func(flag string) bool) error {
	const maxFrames = 1 << 32
	switch {
	case !given("k") || !given("weight"):
		return cli.Usagef("give --k and --weight, as in --k 75 --weight 7")
	case given("n") && given("rate"):
		return cli.Usagef("--n and --rate each set the length; give one")
	case given("n") && f.N == 0:
		return cli.Usagef("--n is 0, want more than --k")
	case f.top < 0:
		return cli.Usagef("--top is %d, want a positive number, or 0 for all", f.top)
	case f.simulate < 0:
		return cli.Usagef("--simulate is %d, want a number of candidates", f.simulate)
	case f.frames < 1 || f.frames > maxFrames:
		return cli.Usagef("--frames is %d, want 1 to %d", f.frames, int64(maxFrames))
	case given("frames") && f.simulate == 0:
		return cli.Usagef("--frames has no effect without --simulate; give both or neither")
	case given("schedule") && f.simulate == 0:
		return cli.Usagef("--schedule has no effect without --simulate; give both or neither")
	case !given("rate"):
		return nil
	}
	above, below, isFraction := strings.Cut(f.rate, "/")
	if !isFraction {
		below = "1"
	}
	a, errAbove := strconv.ParseFloat(above, 64)
	b, errBelow := strconv.ParseFloat(below, 64)
	if rate := a / b; errAbove != nil || errBelow != nil || !(rate > 0 && rate < 1) {
		return cli.Usagef("--rate is %q, want a number between 0 and 1, such as 2/3 or 0.4", f.rate)
	}
	f.N = int(min(math.Round(float64(f.Degree)*b/a), math.MaxInt32))
	return nil
}

func (f *searchFlags) run(cmd *cobra.Command) error {
	if err := f.check(cmd.Flags().Changed); err != nil {
		return err
	}
	if f.top > 0 {
		f.Keep = max(f.top, f.simulate)
	}
	show := searchProgress(cmd.ErrOrStderr())
	f.Progress = func(done, total int) { show("testing rulers", done, total) }
	ranking, err := design.SearchPolynomials(cmd.Context(), f.PolynomialSearch)
	if err != nil {
		return cli.Usage(err)
	}
	r := searchResult{
		K: f.Degree, Weight: f.Weight, N: ranking.N, EbN0: f.EbN0, Seed: f.Seed,
		Exhaustive: ranking.Exhaustive, Found: ranking.Found, Reason: ranking.Reason,
		Candidates: make([]searchCandidate, len(ranking.Candidates)),
	}
	if f.simulate > 0 {
		r.Schedule = f.schedule
	}
	for i, c := range ranking.Candidates {
		r.Candidates[i] = searchCandidate{Taps: c.Polynomial.Taps(), Score: c.Score, polynomial: c.Polynomial}
	}
	if err := f.rank(cmd.Context(), r.Candidates[:min(f.simulate, len(r.Candidates))], r.N, show); err != nil {
		return err
	}
	if f.top > 0 {
		r.Candidates = r.Candidates[:min(f.top, len(r.Candidates))]
	}
	if !f.asJSON {
		return r.writeTable(cmd.OutOrStdout())
	}
	out := json.NewEncoder(cmd.OutOrStdout())
	out.SetIndent("", "  ")
	return out.Encode(r)
}

// rank sorts the field by simulation.
func (f *searchFlags) rank(ctx context.Context, field []searchCandidate, n int, show func(string, int, int)) error {
	entrants := slices.Clone(field)
	build := func(i int) (*ldpc.Code, error) { return ldpc.NewSimplex(entrants[i].polynomial, n) }
	standings, err := race.Run(ctx, len(entrants), build, race.Config{
		EbN0: f.EbN0, Seed: f.Seed, Frames: f.frames, Schedule: f.schedule, Threads: f.Threads,
		Progress: func(round, done, total int) { show(fmt.Sprintf("simulating, round %d", round), done, total) },
	})
	for place, s := range standings {
		field[place] = entrants[s.Entrant]
		field[place].Simulation = &searchEstimate{s.Frames, s.CodewordErrors, s.CER()}
	}
	return err
}

// searchProgress returns a function that keeps one line up to date if w is a
// terminal, and blanks it when a stage is done.
func searchProgress(w io.Writer) func(stage string, done, total int) {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return func(string, int, int) {}
	}
	return func(stage string, done, total int) {
		line := fmt.Sprintf("%s: %d of %d", stage, done, total)
		if done == total {
			line = strings.Repeat(" ", len(line)) + "\r"
		}
		_, _ = io.WriteString(w, "\r"+line) // the search is worth finishing without its display
	}
}

func (r *searchResult) writeTable(w io.Writer) error {
	if r.Found == 0 {
		verdict := "None found"
		if r.Exhaustive {
			verdict = "None exists"
		}
		_, err := fmt.Fprintf(w, "%s: %s.\n", verdict, r.Reason)
		return err
	}
	scope := fmt.Sprintf("in the sample of seed %d", r.Seed)
	if r.Exhaustive {
		scope = "in all"
	}
	t := table.Table{Left: 6, Rows: [][]string{{"rank", "taps", "score"}}}
	if r.Candidates[0].Simulation != nil {
		rate := "CER"
		if r.Schedule != decoder.Flooding {
			rate = string(r.Schedule) + " CER"
		}
		t.Rows[0] = append(t.Rows[0], rate, "errors", "frames")
	}
	for i, c := range r.Candidates {
		row := []string{strconv.Itoa(i + 1), commaList(c.Taps), fmt.Sprintf("%.3e", c.Score)}
		if s := c.Simulation; s != nil {
			row = append(row, fmt.Sprintf("%.2e", s.CER), fmt.Sprint(s.CodewordErrors), fmt.Sprint(s.Frames))
		}
		t.Add(row...)
	}
	_, err := fmt.Fprintf(w, "%d %s, reciprocals apart; ranked for (%d,%d) at %g dB\n\n%s", r.Found, scope, r.N, r.K, r.EbN0, &t)
	return err
}
