package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/protograph"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

type liftFlags struct {
	code            cli.CodeFlags
	search          design.LiftSearch
	protograph, out string
	json            bool
}

// liftReport has no count of cycles where that would take too long.
type liftReport struct {
	N           int    `json:"n"`
	K           int    `json:"k"`
	Girth       int    `json:"girth"`
	FourCycles  *int64 `json:"four_cycles"`
	SixCycles   *int64 `json:"six_cycles"`
	Seed        uint64 `json:"seed"`
	Fingerprint string `json:"fingerprint"`
}

func liftCommand() *cobra.Command {
	var f liftFlags
	cmd := &cobra.Command{
		Use:   "lift --z Z --out FILE.qc",
		Short: "Find a lift with few short cycles",
		Long: `Lift chooses a circulant for each edge of a code or a protograph: first against
4-cycles, then 6-cycles, then longer cycles through light columns. It writes a
.qc file and reports the cycles that are left. The same seed gives the same lift.`,
		Example: "  ldpc lift --code C1 --z 7 --out c1x7.qc\n" +
			"  ldpc lift --protograph '0 1 1 0 2; 1 1 0 1 2; 1 2 0 1 1' --puncture 4 --z 32 --out ar3a.qc",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	set := cmd.Flags()
	f.code.Register(set)
	set.Lookup("z").Usage = "`size` of the lift: the number of copies of the base"
	set.StringVar(&f.protograph, "protograph", "", "`table` of edge counts in place of a code, such as '1 2 1; 2 1 1', or a file with a row a line")
	set.StringVar(&f.out, "out", "", "the .qc `file` to write")
	set.Uint64Var(&f.search.Seed, "seed", 1, "`seed` of the search")
	set.IntVar(&f.search.Restarts, "restarts", 0, "try this `number` of further seeds, and keep the best lift by a weight search")
	set.BoolVar(&f.json, "json", false, "print one JSON object in place of the table")
	return cmd
}

func (f *liftFlags) run(cmd *cobra.Command) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	lifted, err := f.lift(cmd)
	if err != nil {
		if cmd.Context().Err() != nil {
			return err
		}
		return cli.Usage(err)
	}
	code := lifted.Code
	omitted, err := matrixfile.Omitted(code, matrixfile.QC)
	if err != nil {
		return cli.Usage(err)
	}
	for _, part := range omitted {
		cmd.PrintErrf("ldpc: warning: the qc file cannot hold %s\n", part)
	}
	for _, caution := range matrixfile.Cautions(code, matrixfile.QC) {
		warnf(cmd, "%s", caution)
	}
	var file bytes.Buffer
	if err := matrixfile.Write(&file, code, matrixfile.QC); err != nil {
		return err
	}
	if err := outfile.Write(f.out, file.Bytes()); err != nil {
		return err
	}
	if code.Rank() < code.Checks() {
		cmd.PrintErrf("ldpc: warning: H has rank %d with %d rows, which raises k to %d\n", code.Rank(), code.Checks(), code.K())
	}
	return f.report(cmd, lifted)
}

// check refuses what it can before the search takes its time.
func (f *liftFlags) check(cmd *cobra.Command) error {
	switch {
	case !cmd.Flags().Changed("z"):
		return cli.Usagef("--z is missing; give the size of the lift, such as --z 8")
	case f.out == "":
		return cli.Usagef("--out is missing; give the file to write, such as --out lifted.qc")
	}
	if folder, err := os.Stat(filepath.Dir(f.out)); err != nil || !folder.IsDir() {
		return cli.Usagef("--out: there is no folder %s; create it first", filepath.Dir(f.out))
	}
	if out, err := os.Stat(f.out); err == nil {
		if out.IsDir() {
			return cli.Usagef("--out %s is a folder, want a file", f.out)
		}
		for _, flag := range []string{"code", "protograph"} {
			if in, err := os.Stat(cmd.Flag(flag).Value.String()); err == nil && os.SameFile(in, out) {
				return cli.Usagef("--out %s is the file that --%s reads; give another name", f.out, flag)
			}
		}
	}
	return nil
}

func (f *liftFlags) lift(cmd *cobra.Command) (design.Lifted, error) {
	if cmd.Flags().Changed("message-positions") {
		return design.Lifted{}, errors.New("--message-positions does not carry over to a lift; give it to the commands that use the lifted code")
	}
	f.search.Z = f.code.Z()
	if !cmd.Flags().Changed("protograph") {
		base, err := f.code.CodeIgnoringZ()
		if err != nil {
			return design.Lifted{}, err
		}
		return design.Lift(cmd.Context(), base, f.search)
	}
	for _, flag := range []string{"code", "taps", "poly", "n", "lift", "shifts", "shorten", "read-as", "variable"} {
		if cmd.Flags().Changed(flag) {
			return design.Lifted{}, fmt.Errorf("--%s does not apply to --protograph; give only one", flag)
		}
	}
	counts, err := protograph.Read(f.protograph)
	if err != nil {
		return design.Lifted{}, fmt.Errorf("--protograph: %w", err)
	}
	var punctured []int
	if flag := cmd.Flag("puncture"); flag.Changed {
		if punctured, err = columns.Parse(flag.Value.String(), len(counts[0])); err != nil {
			return design.Lifted{}, fmt.Errorf("--puncture: %w", err)
		}
	}
	return design.LiftProtograph(cmd.Context(), counts, punctured, f.search)
}

func (f *liftFlags) report(cmd *cobra.Command, lifted design.Lifted) error {
	code := lifted.Code
	r := liftReport{N: code.N(), K: code.K(), Girth: design.Girth(code), Seed: lifted.Seed, Fingerprint: code.Fingerprint().String()}
	count := func(cycles func(*ldpc.Code) (int64, bool), field **int64) string {
		n, ok := cycles(code)
		if !ok {
			return "not counted"
		}
		*field = &n
		return strconv.FormatInt(n, 10)
	}
	four, six := count(design.FourCycles, &r.FourCycles), count(design.SixCycles, &r.SixCycles)
	if r.Girth == 4 {
		cmd.PrintErrln("ldpc: warning: 4-cycles are left; try a larger --z")
	}
	if f.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(r)
	}
	girth := strconv.Itoa(r.Girth)
	if r.Girth == 0 {
		girth = "no cycle"
	}
	facts := table.Table{Left: 2, Rows: [][]string{
		{"n", fmt.Sprint(r.N)}, {"k", fmt.Sprint(r.K)}, {"girth", girth}, {"4-cycles", four}, {"6-cycles", six},
		{"seed", fmt.Sprint(r.Seed)}, {"fingerprint", r.Fingerprint},
	}}
	_, err := fmt.Fprint(cmd.OutOrStdout(), &facts)
	return err
}
