package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// speedRow is what decoders, references and peers have in common.
type speedRow struct {
	bench.CodeInfo
	bench.Errors
	decoder      string
	schedule     decoder.Schedule // empty for a peer
	workload     bench.Workload
	mbps, spread float64
	iterations   float64
	repeats      int
	backend      kernels.Backend // set where decoder does not name it
}

func speedRows(r *bench.Report) []speedRow {
	var rows []speedRow
	for _, x := range slices.Concat(r.Results, r.References) {
		rows = append(rows, resultRow(x))
	}
	for _, x := range r.Peers {
		rows = append(rows, speedRow{x.CodeInfo, x.Errors, "peer " + x.Peer, "", x.Workload, x.InfoMbps, x.Spread, x.MeanIterations, x.Repeats, ""})
	}
	return rows
}

func resultRow(x bench.Result) speedRow {
	name := arithmeticText(x.Arithmetic)
	if x.TableDriven {
		name += " table-driven"
	}
	return speedRow{x.CodeInfo, x.Errors, name, x.Schedule, x.Workload, x.InfoMbps, x.Spread, x.MeanIterations, x.Repeats, ""}
}

func arithmeticText(a bench.Arithmetic) string {
	return fmt.Sprintf("%s %s %s%s", a.Backend, a.Algorithm, a.Precision, a.Suffix())
}

func workloadText(w bench.Workload) string {
	rule := "exactly"
	if w.EarlyStop {
		rule = "at most"
	}
	return fmt.Sprintf("%s %s, %g dB, %s", rule, display.Count(w.MaxIterations, "iteration"), w.EbN0, display.Count(w.Threads, "thread"))
}

// Throughput has a figure and a table for each workload of in.Speed.
func Throughput(in Input) page.Section {
	section := page.Section{Title: "Throughput: " + in.Name, Paragraphs: []string{machineText(in.Speed.Machine)}}
	rows := speedRows(in.Speed)
	var workloads, decoders []string
	for _, row := range rows {
		place(&workloads, workloadText(row.workload))
		place(&decoders, row.decoder)
	}
	for _, workload := range workloads {
		group := slices.DeleteFunc(slices.Clone(rows), func(r speedRow) bool { return workloadText(r.workload) != workload })
		f, t := speedViews(group, decoders)
		f.Title, t.Title = "Throughput: "+workload, "Speed and errors: "+workload
		section.Figures, section.Tables = append(section.Figures, f), append(section.Tables, t)
	}
	return section
}

// speedViews styles each decoder by its index in decoders.
func speedViews(rows []speedRow, decoders []string) (figure.Figure, page.Table) {
	f := figure.Figure{
		Name: "throughput",
		Caption: "Median of the repeats. A bar is as long as their interquartile range, where that exceeds the marker. " +
			"Decoders differ in error rate too: see the table.",
		X: figure.Axis{Label: "Throughput (Mbit/s of message bits)", Log: true},
	}
	t := page.Table{Names: 2, Header: []string{"Code", "Decoder", "Mbit/s", "Spread", "FER", "Frame errors", "CER", "Mean iterations", "Batch"}}
	var codes []bench.CodeInfo
	for _, row := range rows {
		if place(&codes, row.CodeInfo) == len(f.Rows) {
			f.Rows = append(f.Rows, row.Code)
		}
	}
	f.Rows = display.Distinct(f.Rows)
	var shown []string
	for y, code := range codes {
		for _, row := range rows {
			if row.CodeInfo != code {
				continue
			}
			i := place(&shown, row.decoder)
			if i == len(f.Series) {
				f.Series = append(f.Series, figure.Series{Label: row.decoder, Kind: figure.Markers, Style: slices.Index(decoders, row.decoder)})
			}
			half := row.mbps * row.spread / 2
			f.Series[i].Points = append(f.Series[i].Points, figure.Point{X: row.mbps, Y: float64(y), Low: row.mbps - half, High: row.mbps + half})
			iterations := "unknown"
			if row.iterations > 0 {
				iterations = display.Number(row.iterations)
			}
			t.Add(f.Rows[y], row.decoder, display.Number(row.mbps), display.Percent(row.spread),
				rateText(row.FER), fmt.Sprintf("%d of %d", row.FrameErrors, row.Frames), rateText(row.CER), iterations, strconv.Itoa(row.workload.Batch))
		}
	}
	return f, t
}
