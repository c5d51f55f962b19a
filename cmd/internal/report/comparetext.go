package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Text lays the comparison out for a terminal: the files, a table for each
// workload, and the notes to which its rows refer.
func (c *Comparison) Text() string {
	var out strings.Builder
	header := []string{"code", "decoder"}
	for i, f := range c.Files {
		fmt.Fprintf(&out, "[%d] %s: %s\n", i+1, display.Text(f.Name), display.Text(machineText(f.Machine)))
		header = append(header, fmt.Sprintf("[%d] Mbit/s", i+1), "FER")
		if i > 0 {
			header = append(header, fmt.Sprintf("[%d]/[1]", i+1))
		}
		header = append(header, "spread")
	}
	var notes []string
	out.WriteString(tablesText("Workload", c.Rows, header, &notes))
	if c.Best != nil {
		out.WriteString(tablesText("Best back end against best", c.Best, header, &notes))
	}
	out.WriteString("\nA ratio above 1 is faster than [1]. One within its spread of 1 may be noise.\n")
	for i, note := range notes {
		fmt.Fprintf(&out, "!%d %s\n", i+1, display.Text(note))
	}
	return out.String()
}

// tablesText returns a table for each workload. Back ends that the decoder's name leaves
// open get a column for each file.
func tablesText(title string, rows []ComparedRow, header []string, notes *[]string) string {
	var out strings.Builder
	var backends, workloads []string
	if rows[0].lead.backend != "" {
		for i := range rows[0].Cells {
			backends = append(backends, fmt.Sprintf("[%d]", i+1))
		}
	}
	var codes []bench.CodeInfo
	var names []string
	for _, row := range rows {
		place(&workloads, workloadText(row.lead.workload))
		if place(&codes, row.lead.CodeInfo) == len(names) {
			names = append(names, row.Code)
		}
	}
	names = display.Distinct(names)
	for _, workload := range workloads {
		t := page.Table{Names: 2 + len(backends), Header: slices.Concat(header[:2], backends, header[2:], []string{"notes"})}
		for i, code := range codes {
			for _, row := range rows {
				if row.lead.CodeInfo == code && workloadText(row.lead.workload) == workload {
					t.Add(slices.Concat([]string{names[i], row.Decoder}, row.backendNames()[:len(backends)], row.cellTexts(notes))...)
				}
			}
		}
		fmt.Fprintf(&out, "\n%s: %s\n%s", title, workload, t.Text())
	}
	return out.String()
}

// cellTexts ends with the row's references to notes, which it extends.
func (r ComparedRow) cellTexts(notes *[]string) []string {
	var texts, marks []string
	for i, cell := range r.Cells {
		note := func(text string) {
			marks = append(marks, fmt.Sprintf("!%d", 1+place(notes, fmt.Sprintf("[%d]: %s", i+1, text))))
		}
		mbps, fer, ratio, spread := "-", "-", "-", "-"
		if cell == nil {
			note("this row is missing")
		} else {
			mbps, fer, spread = display.Number(cell.InfoMbps), rateText(cell.FER), display.Percent(cell.Spread)
			if cell.Ratio != nil {
				ratio, spread = display.Number(*cell.Ratio), display.Percent(*cell.RatioSpread)
			}
			if len(cell.Differences) > 0 {
				note("not the same work: " + strings.Join(cell.Differences, "; "))
			}
			if cell.Repeats == 1 {
				note("one repeat, which shows no spread")
			}
		}
		texts = append(texts, mbps, fer)
		if i > 0 {
			texts = append(texts, ratio)
		}
		texts = append(texts, spread)
	}
	return append(texts, strings.Join(marks, " "))
}
