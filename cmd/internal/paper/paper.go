// Package paper recomputes the tables and figures of Battaglioni and
// Cancellieri's paper, compares them with the printed values, and measures the
// project's own codes in the same way.
package paper

import (
	"context"
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/cmd/internal/report"
	"github.com/simplex-ldpc/ldpc/decoder"
)

// Config says how much Run computes.
type Config struct {
	Effort   float64 // scales the limits on errors, frames and search time
	Seed     uint64
	Schedule decoder.Schedule // the paper's is flooding
	Threads  int              // 0 means all cores
	WiFi     *ldpc.Code       // the (1944,972) code of IEEE 802.11n, or nil
	Command  []string         // recorded in the results
	Progress func(line string)
}

// Report is a page and the simulations that it shows.
type Report struct {
	Page   page.Page
	Curves map[string]*ber.Result // by the code's name
}

// Run computes everything that the report shows.
func Run(ctx context.Context, c Config) (*Report, error) {
	tables, err := analysis(ctx, c.Threads)
	if err != nil {
		return nil, err
	}
	r := &Report{Curves: map[string]*ber.Result{}}
	var inputs []report.Input
	for _, s := range sweeps {
		code, err := c.code(s.name)
		if err != nil {
			return nil, err
		}
		if code == nil {
			continue
		}
		if r.Curves[s.name], err = c.simulate(ctx, s, code); err != nil {
			return nil, err
		}
		inputs = append(inputs, report.Input{Name: s.name, Curve: r.Curves[s.name]})
	}
	lightest, err := c.lightestTable(ctx, "S150", "C4", "L1944", wifiName)
	if err != nil {
		return nil, err
	}

	about := page.Section{Title: "About", Paragraphs: []string{
		`This page recomputes M. Battaglioni and G. Cancellieri, "Punctured Binary Simplex Codes as LDPC codes" (2022). ` +
			"Every number that is not called printed was computed in this run.",
		fmt.Sprintf("Simulations send random messages as BPSK over additive white Gaussian noise, and decode by sum-product for up to %d iterations. "+
			"The effort is %g and the seed %d.", inputs[0].Curve.Decoder.MaxIterations, c.Effort, c.Seed),
	}}
	if c.Schedule == decoder.Layered {
		about.Paragraphs = append(about.Paragraphs, "The schedule is layered. The paper's is flooding, so its error rates differ from these.")
	}
	theirs := r.section("Error rates", []view{
		{"paper-ber", "Bit error rate of C1, C2 and C3", "ber", []string{"C1", "C2", "C3"}, false},
		{"paper-cer", "Codeword error rate of C4, AR3A and ARJA", "cer", []string{"C4", "AR3A", "ARJA"}, false},
	}, "AR3A and ARJA are reconstructions: our own lifts of the standard protographs to (128,64). "+
		"The matrices behind the paper's curves are not available, and their error rates may differ.")
	ours := r.section("Beyond the paper: our codes", []view{
		{"s150", "Codeword error rate of S150 and C4", "cer", []string{"S150", "C4"}, true},
		{"l1944", "Codeword error rate of L1944", "cer", []string{"L1944", wifiName}, true},
	}, "These codes are not in the paper. S150 is a punctured simplex code of C4's size. L1944 is a simplex code lifted with a shift for each edge. "+
		"The normal approximation is about the least error rate that any code of the same size can have.")
	if c.WiFi == nil {
		ours.Paragraphs = append(ours.Paragraphs, "To see the Wi-Fi (1944,972) code beside L1944, give --wifi wifi-n1944-r1_2.")
	}
	ours.Tables = slices.Insert(ours.Tables, 0, lightest)
	r.Page = page.Page{
		Title:    "Punctured binary simplex codes as LDPC codes, recomputed",
		Sections: slices.Concat([]page.Section{about}, tables, []page.Section{theirs, ours, report.Sources(inputs)}),
	}
	return r, nil
}
