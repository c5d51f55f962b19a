package bench

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// WriteGo writes the report in Go's benchmark format, for benchstat: a line for
// each repeat of each decoder, and a line for each encoder and each point of
// the model. One operation is one frame, or in the model one iteration.
func (r *Report) WriteGo(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	var text strings.Builder
	m := r.Machine
	fmt.Fprintf(&text, "goos: %s\ngoarch: %s\ncpu: %s\n", display.Text(m.OS), display.Text(m.Arch), display.Text(m.CPU))
	for _, row := range slices.Concat(r.Results, r.others()) {
		for _, ns := range row.RepeatNS {
			fmt.Fprintf(&text, "%s 1 %.6g ns/op %.6g Mb/s", display.Text(benchmarkName(row)), ns, ratio(1e3*float64(row.K), ns))
			if row.MeanIterations != 0 {
				fmt.Fprintf(&text, " %.6g ns/edge/iter", ratio(ns, row.MeanIterations*float64(row.Edges)))
			}
			fmt.Fprintf(&text, " %.6g FER\n", row.FER)
		}
	}
	for _, e := range r.Encoders {
		fmt.Fprintf(&text, "BenchmarkEncode/code=%s 1 %.6g ns/op\n", namePart(e.Code), e.NSPerFrame)
	}
	for _, f := range r.Fits {
		for _, p := range f.Points {
			name := fmt.Sprintf("BenchmarkIteration/w=%.3g/n=%d/arithmetic=%s-%s%s/backend=%s",
				p.RowWeight, p.N, f.Precision, f.Algorithm, strings.ReplaceAll(f.scheduleSuffix(), " ", ""), f.Backend)
			fmt.Fprintf(&text, "%s 1 %.6g ns/op\n", display.Text(name), p.MeasuredNS)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// benchmarkName ends in a word, because benchstat reads a last "-2" as GOMAXPROCS.
func benchmarkName(r Result) string {
	stop := fmt.Sprint(r.Workload.MaxIterations)
	if r.Workload.EarlyStop {
		stop = "early" + stop
	}
	arithmetic, kernel := fmt.Sprintf("%s-%s%s", r.Precision, r.Algorithm, strings.ReplaceAll(r.Suffix(), " ", "")), "default"
	if r.Backend == peerBackend {
		arithmetic = namePart(r.Kernel.Name)
	}
	if r.TableDriven {
		kernel = "table"
	}
	return fmt.Sprintf("BenchmarkDecode/code=%s/ebn0=%g/stop=%s/arithmetic=%s/backend=%s/threads=%d/kernel=%s",
		namePart(r.Code), r.Workload.EbN0, stop, arithmetic, r.Backend, r.Workload.Threads, kernel)
}

// namePart replaces the characters that have a meaning in a benchmark's name.
func namePart(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || !unicode.IsPrint(c) || strings.ContainsRune("/=-", c) {
			return '_'
		}
		return c
	}, name)
}
