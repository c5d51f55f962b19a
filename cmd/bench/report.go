package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	reports "github.com/simplex-ldpc/ldpc/cmd/internal/report"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/internal/textio/outfile"
	"github.com/simplex-ldpc/ldpc/matrixfile"
	"github.com/simplex-ldpc/ldpc/standard"
)

func newReportCommand() *cobra.Command {
	var out string
	var target float64
	var overlays overlayFlags
	cmd := &cobra.Command{
		Use:   "report FILE...",
		Short: "Draw results as an HTML page, or as SVG or PNG figures",
		Long: `Draw results as one self-contained HTML page, or as SVG or PNG figures.

A file is the JSON of "ber", "throughput" or "model", or an AFF3CT trace. All
error-rate curves over Eb/N0 are overlaid, as are those of bsc and those of bec.

With --out NAME.svg or NAME.png the first figure goes to that file and the rest
beside it, as NAME-fer.svg and so on. Their paths are printed.`,
		Example: "  bench report c1.json c4.json speed.json --out report.html\n  bench report c1.json --out c1.png",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			inputs, err := reports.ReadFiles(paths)
			if err != nil {
				return cli.Usage(err)
			}
			if err := overlays.apply(cmd, inputs); err != nil {
				return err
			}
			paths = slices.Concat(paths, overlays.codes)
			p := reports.Page(inputs)
			if cmd.Flags().Changed("target-fer") {
				targets := reports.Targets(inputs, target)
				if !(target > 0 && target < 1) || targets == nil {
					return cli.Usagef("--target-fer is %g, want a rate between 0 and 1, such as 1e-3, and a file from bench ber", target)
				}
				p.Sections = append(targets, p.Sections...)
			}
			if out == "" || out == "-" {
				return p.WriteHTML(cmd.OutOrStdout())
			}
			if err := spareInputs(out, paths); err != nil {
				return err
			}
			files, err := renderReport(p, out)
			if err != nil {
				return err
			}
			return writeFiles(cmd, files, paths)
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to this .html, .svg or .png `PATH` (default: HTML on standard output)")
	cmd.Flags().Float64Var(&target, "target-fer", 0, "first show where each curve passes this frame error `rate`, such as 1e-3")
	cmd.Flags().BoolVar(&overlays.union, "union-bound", false, "draw each code's union bound beside its curve")
	cmd.Flags().BoolVar(&overlays.normal, "normal-approximation", false, "draw the normal approximation for each size of code")
	cmd.Flags().StringArrayVar(&overlays.codes, "code", nil, "matrix `file` of a curve's code, for --union-bound; may be repeated")
	return cmd
}

type overlayFlags struct {
	union, normal bool
	codes         []string
}

func (f *overlayFlags) apply(cmd *cobra.Command, inputs []reports.Input) error {
	if len(f.codes) > 0 && !f.union {
		return cli.Usagef("--code gives the matrix for a union bound: add --union-bound")
	}
	if (f.union || f.normal) && !slices.ContainsFunc(inputs, func(in reports.Input) bool { return in.Curve != nil }) {
		return cli.Usagef("--union-bound and --normal-approximation need error rates: give a file from bench ber")
	}
	for i := range inputs {
		inputs[i].Normal = f.normal
	}
	for _, line := range reports.NormalWarnings(inputs) {
		warn(cmd, line)
	}
	if !f.union {
		return nil
	}
	var codes []*ldpc.Code
	for _, path := range f.codes {
		code, err := readMatrix(cmd, "code", path)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(inputs, func(in reports.Input) bool {
			return in.Curve != nil && in.Curve.Code.Fingerprint == code.Fingerprint().String()
		}) {
			warn(cmd, fmt.Sprintf("--code %s is not used: no result has its fingerprint %.16s", path, code.Fingerprint()))
		}
		codes = append(codes, code)
	}
	if err := reports.FindBounds(cmd.Context(), inputs, codes); err != nil {
		return err
	}
	for _, in := range inputs {
		if in.Bound != nil && in.Bound.Missing != nil {
			warn(cmd, fmt.Sprintf("%s has no union bound: %v", in.Name, in.Bound.Missing))
		}
	}
	return nil
}

func readMatrix(cmd *cobra.Command, flag, path string) (*ldpc.Code, error) {
	if cli.MeansStandard(flag, path) {
		return standard.Code(path)
	}
	code, err := matrixfile.ReadFile(path, matrixfile.Options{Warn: func(message string) { warn(cmd, message) }})
	if err != nil {
		return nil, cli.Usagef("--%s: %s", flag, display.Text(err.Error()))
	}
	return code, nil
}

func warn(cmd *cobra.Command, message string) { cmd.PrintErrln("warning:", display.Text(message)) }

type reportFile struct {
	path string
	data []byte
}

// renderReport returns one file or more, of the kind that out's extension names.
func renderReport(p *page.Page, out string) ([]reportFile, error) {
	ext := filepath.Ext(out)
	render := (*figure.Figure).SVG
	switch strings.ToLower(ext) {
	case ".html", ".htm":
		var html bytes.Buffer
		err := p.WriteHTML(&html)
		return []reportFile{{out, html.Bytes()}}, err
	case ".png":
		render = (*figure.Figure).PNG
	case ".svg":
	default:
		return nil, cli.Usagef("--out is %q, want a name that ends in .html, .svg or .png", out)
	}
	var files []reportFile
	uses := map[string]int{}
	for i, f := range p.Figures() {
		name := f.Name
		if uses[f.Name]++; uses[f.Name] > 1 {
			name += "-" + strconv.Itoa(uses[f.Name])
		}
		file := reportFile{path: out}
		if i > 0 {
			file.path = strings.TrimSuffix(out, ext) + "-" + name + ext
		}
		var err error
		if file.data, err = render(&f); err != nil {
			return nil, cli.Usage(err)
		}
		files = append(files, file)
	}
	if len(files) == 0 {
		return nil, cli.Usagef("the files hold nothing to draw, want error rates, decoder speeds or a model")
	}
	return files, nil
}

// writeFiles prints each path. It writes nothing if any of them is an input.
func writeFiles(cmd *cobra.Command, files []reportFile, inputs []string) error {
	for _, file := range files {
		if err := spareInputs(file.path, inputs); err != nil {
			return err
		}
	}
	for _, file := range files {
		if err := outfile.Write(file.path, file.data); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(cmd.OutOrStdout(), display.Text(file.path)); err != nil {
			return err
		}
	}
	return nil
}

func spareInputs(out string, inputs []string) error {
	return cli.Usage(outfile.Spare("--out", out, inputs...))
}
