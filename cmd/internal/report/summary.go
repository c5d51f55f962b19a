package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

const (
	screenColumns = 100
	// nameColumns is what a code's name may take of a line of prose.
	nameColumns = 30
)

// Summary returns the first screen of a report that has results: the machine,
// the rows with the back end and the stopping rule of the first result, a line
// that compares back ends, and the first fit.
func Summary(r *bench.Report) string {
	lead, m := r.Results[0], r.Machine
	system := fmt.Sprintf(", %s, %s %s/%s", display.Count(m.Cores, "core"), m.Go, m.OS, m.Arch)
	cpu := display.ClipWidth(display.Text(cmp.Or(m.CPU, "unknown CPU")), max(screenColumns-len(system), nameColumns))
	sections := []string{wrap(cpu + system)}

	// Flags such as --threads 1,2 add rows, which get a table for each setting.
	var titles []string
	var groups [][]bench.Result
	for _, row := range r.Results {
		if row.Backend != lead.Backend || !sameStop(row, lead) {
			continue
		}
		i := place(&titles, summaryTitle(row))
		if i == len(groups) {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], row)
	}
	for i, rows := range groups {
		sections = append(sections, wrap(titles[i])+summaryTable(rows))
	}
	sections[len(sections)-1] += backendsLine(r, lead)
	if len(r.Fits) > 0 {
		sections = append(sections, fitSummary(r.Fits[0]))
	}
	return strings.Join(sections, "\n") + "Add --verbose for every back end, the encoder and the model's points.\n"
}

func sameStop(a, b bench.Result) bool {
	return a.Workload.EarlyStop == b.Workload.EarlyStop && a.Workload.MaxIterations == b.Workload.MaxIterations
}

func summaryTitle(r bench.Result) string {
	title := fmt.Sprintf("Back end %s: %s%s", r.Backend, workloadText(r.Workload), r.Suffix())
	if r.TableDriven {
		title += ", table-driven"
	}
	return title
}

func precisionAndRule(a bench.Arithmetic) string {
	return fmt.Sprintf("%s %s", a.Precision, a.Algorithm)
}

// summaryTable gives the codes' names the room that the figures leave.
func summaryTable(rows []bench.Result) string {
	var codes []bench.CodeInfo
	for _, r := range rows {
		place(&codes, r.CodeInfo)
	}
	for room := screenColumns; ; room-- {
		names := make([]string, len(codes))
		for i, c := range codes {
			names[i] = display.ClipWidth(display.Text(c.Code), room)
		}
		t := table.Table{Left: 2}
		t.Add("code", "arithmetic", "Mb/s", "latency us", "p99 us", "iters", "frame errors", "error rate")
		for i, name := range display.Distinct(names) {
			for _, r := range rows {
				if r.CodeInfo == codes[i] {
					t.Add(name, precisionAndRule(r.Arithmetic), display.Number(r.InfoMbps),
						display.Number(r.LatencyMedianNS/1e3), display.Number(r.LatencyP99NS/1e3), fmt.Sprintf("%.2f", r.MeanIterations),
						fmt.Sprintf("%d/%d", r.FrameErrors, r.Frames), fmt.Sprintf("%.1e", r.FER))
				}
			}
		}
		text := t.String()
		if header, _, _ := strings.Cut(text, "\n"); len(header) <= screenColumns || room == 1 {
			return text
		}
	}
}

// backendsLine is empty if there is nothing to compare lead with.
func backendsLine(r *bench.Report, lead bench.Result) string {
	var speeds []string
	for _, row := range r.Results {
		backend := row.Backend
		row.Backend, row.Workload.Batch = lead.Backend, lead.Workload.Batch // the batch may follow the layout
		if row.CodeInfo == lead.CodeInfo && row.Arithmetic == lead.Arithmetic && row.Workload == lead.Workload && row.TableDriven == lead.TableDriven {
			speeds = append(speeds, fmt.Sprintf("%s %s", backend, display.Number(row.InfoMbps)))
		}
	}
	textbook := func(x bench.Result) bool {
		return x.CodeInfo == lead.CodeInfo && x.Schedule == lead.Schedule && sameStop(x, lead)
	}
	if i := slices.IndexFunc(r.References, textbook); i >= 0 {
		speeds = append(speeds, "textbook f64 "+display.Number(r.References[i].InfoMbps))
	}
	if len(speeds) < 2 {
		return ""
	}
	rest := fmt.Sprintf(", %s%s: %s", precisionAndRule(lead.Arithmetic), lead.Suffix(), strings.Join(speeds, ", "))
	const start = "Mb/s on "
	return "\n" + wrap(start+display.ClipWidth(display.Text(lead.Code), max(screenColumns-len(start)-len(rest), nameColumns/3))+rest)
}

func fitSummary(f bench.Fit) string {
	t := table.Table{Left: 2}
	f.Strength = bench.Strength{} // for which the line has no room
	t.Add(fmt.Sprintf("Model of %s", display.Count(len(f.Points), "code")), "ns an iteration, "+precisionAndRule(f.Arithmetic)+f.Suffix(), "R^2", "worst residual")
	add := func(name string, intercept, perEdge, perCheck, r2, worst float64) {
		formula := display.Number(intercept) + term(perEdge, "edges") + term(perCheck, "checks")
		t.Add(name, formula, fmt.Sprintf("%.4f", r2), display.Percent(worst))
	}
	add("least-squares line", f.InterceptNS, f.SlopeNSPerEdge, 0, f.R2, f.WorstResidual)
	for _, r := range relativeFits(f) {
		add(r.name, r.InterceptNS, r.NSPerEdge, r.NSPerCheck, r.R2, r.WorstResidual)
	}
	return t.String()
}

func term(coefficient float64, name string) string {
	sign := " + "
	switch {
	case coefficient == 0:
		return ""
	case coefficient < 0:
		sign = " - "
	}
	return sign + display.Number(math.Abs(coefficient)) + " " + name
}

// wrap breaks a line at spaces to fit the screen.
func wrap(line string) string {
	var lines []string
	for word := range strings.FieldsSeq(line) {
		if last := len(lines) - 1; last >= 0 && uniseg.StringWidth(lines[last]+" "+word) <= screenColumns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n") + "\n"
}
