package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/paper"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

func newPaperCommand() *cobra.Command {
	var out, wifi string
	var c paper.Config
	cmd := &cobra.Command{
		Use:   "paper --out DIR",
		Short: "Recompute the paper's tables and figures",
		Long: `Recompute the tables and figures of Battaglioni and Cancellieri, "Punctured
Binary Simplex Codes as LDPC codes" (2022), and measure S150 and L1944.

DIR gets index.html, which needs no other file, each figure as SVG and each
error-rate curve as JSON. Files of those names are replaced. It takes a few
minutes, with progress on standard error.`,
		Example: "  bench paper --out paper\n  bench paper --out quick --effort 0.01",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			switch {
			case out == "":
				return cli.Usagef("--out is missing, want a folder such as --out paper")
			case !(c.Effort > 0 && c.Effort <= 1e6):
				return cli.Usagef("--effort is %g, want above 0 and at most 1e6", c.Effort)
			case c.Threads < 0:
				return cli.Usagef("--threads is %d, want 1 or more, or 0 for all cores", c.Threads)
			}
			if cmd.Flags().Changed("wifi") {
				if c.WiFi, err = readMatrix(cmd, "wifi", wifi); err != nil {
					return err
				}
				if n, k := c.WiFi.Transmitted(), c.WiFi.K(); n != 1944 || k != 972 {
					return cli.Usagef("--wifi %q is a (%d,%d) code, want the (1944,972) code of IEEE 802.11n", wifi, n, k)
				}
			}
			if err := prepareFolder(out); err != nil {
				return cli.Usagef("--out is %q, want a folder that can be written: %w", out, err)
			}
			c.Command = append([]string{cmd.Root().Name()}, os.Args[1:]...)
			c.Progress = func(line string) { cmd.PrintErrln(display.Text(line)) }
			result, err := paper.Run(cmd.Context(), c)
			if err != nil {
				return asUsage(err)
			}
			files, err := renderPaper(result, out)
			if err != nil {
				return err
			}
			return writeFiles(cmd, files, []string{wifi})
		},
	}
	set := cmd.Flags()
	set.StringVarP(&out, "out", "o", "", "write to this `folder`, which is made if need be")
	set.Float64Var(&c.Effort, "effort", 1, "`factor` on the errors and frames of each point, and on the time of each search")
	set.StringVar(&wifi, "wifi", "", "wifi-n1944-r1_2, or a matrix `file` of that code, to show beside L1944")
	cli.ScheduleVar(set, &c.Schedule)
	set.Uint64Var(&c.Seed, "seed", 1, "`seed` of the messages, the noise and the searches")
	set.IntVar(&c.Threads, "threads", 0, "`number` of threads (default all cores)")
	return cmd
}

// prepareFolder finds out before a long run whether its results can be kept.
func prepareFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	probe, err := os.MkdirTemp(path, "probe")
	if err != nil {
		return err
	}
	return os.Remove(probe)
}

func renderPaper(r *paper.Report, folder string) ([]reportFile, error) {
	files, err := renderReport(&r.Page, filepath.Join(folder, "index.html"))
	if err != nil {
		return nil, err
	}
	for _, f := range r.Page.Figures() {
		svg, err := f.SVG()
		if err != nil {
			return nil, err
		}
		files = append(files, reportFile{filepath.Join(folder, f.Name+".svg"), svg})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Curves)) {
		var text bytes.Buffer
		if err := r.Curves[name].WriteJSON(&text); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		files = append(files, reportFile{filepath.Join(folder, "paper-"+strings.ToLower(name)+".json"), text.Bytes()})
	}
	return files, nil
}
