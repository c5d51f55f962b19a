package bench

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/textio/display"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

// WriteText writes the report as tables for people to read.
func (r *Report) WriteText(w io.Writer) error {
	if err := r.checkWrite(w); err != nil {
		return err
	}
	sections := []string{machineText(r.Machine)}
	sections = append(sections, throughputText(r.Throughput)...)
	if len(r.Encoders) > 0 {
		sections = append(sections, encoderText(r.Encoders))
	}
	if len(r.Fits) > 0 {
		sections = append(sections, pointsText(r.Fits), fitsText(r.Fits))
		sections = append(sections, relativeFitsText(r.Fits)...)
	}
	_, err := io.WriteString(w, strings.Join(sections, "\n"))
	return err
}

func machineText(m Machine) string {
	var backends []string
	for _, b := range m.Backends {
		backends = append(backends, string(b))
	}
	t := table.Table{Left: 2}
	t.Add("CPU", fmt.Sprintf("%s, %s", cmp.Or(m.CPU, "unknown"), display.Count(m.Cores, "logical core")))
	t.Add("Caches", fmt.Sprintf("L1d %s, L2 %s, L3 %s", cacheSize(m.L1DBytes), cacheSize(m.L2Bytes), cacheSize(m.L3Bytes)))
	t.Add("Features", cmp.Or(strings.Join(m.Features, " "), "none detected"))
	t.Add("Go", fmt.Sprintf("%s %s/%s", m.Go, m.OS, m.Arch))
	t.Add("Back ends", strings.Join(backends, " "))
	return t.String()
}

func cacheSize(bytes int) string {
	switch {
	case bytes == 0:
		return "unknown"
	case bytes%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%d KiB", bytes>>10)
}

func stoppingRule(w Workload) string {
	if w.EarlyStop {
		return fmt.Sprintf("Early stop, at most %s, at Eb/N0 = %g dB", display.Count(w.MaxIterations, "iteration"), w.EbN0)
	}
	return fmt.Sprintf("Exactly %s, at Eb/N0 = %g dB", display.Count(w.MaxIterations, "iteration"), w.EbN0)
}

// groupBy splits rows by key, keeping the order of first appearance.
func groupBy(rows []Result, key func(Result) string) [][]Result {
	var groups [][]Result
	for _, r := range rows {
		i := slices.IndexFunc(groups, func(g []Result) bool { return key(g[0]) == key(r) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

// throughputText returns a table for each stopping rule and thread count. The
// peers and the textbook decoder join the first table of their stopping rule.
func throughputText(m Throughput) []string {
	var sections []string
	groups := groupBy(m.Results, func(r Result) string { return fmt.Sprintln(stoppingRule(r.Workload), r.Workload.Threads) })
	for _, r := range m.others() {
		i := slices.IndexFunc(groups, func(g []Result) bool { return stoppingRule(g[0].Workload) == stoppingRule(r.Workload) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], r)
	}
	for _, rows := range groups {
		w := rows[0].Workload
		title := stoppingRule(w) + ", " + display.Count(w.Threads, "thread")
		if w.Threads > 1 {
			title += " (latency and the reference: 1 thread)"
		}
		sections = append(sections, title+"\n"+speedText(rows)+ratioText(rows))
	}
	return sections
}

// speedText adds the frame error rate beside peers, since some give only the message.
func speedText(rows []Result) string {
	t := table.Table{Left: 4}
	t.Add("", "", "", "", "message", "", "ns/edge", "times", "mean", "latency", "latency", "", "", "frame", "frame", "codeword")
	t.Add("code", "back end", "arithmetic", "kernel", "Mb/s", "spread", "/iter", "ref.", "iters", "p50 us", "p99 us", "batch", "frames", "errors", "err. rate", "err. rate")
	for _, r := range slices.Concat(groupBy(rows, func(r Result) string { return r.Fingerprint })...) {
		iterations := "-"
		if r.MeanIterations != 0 {
			iterations = fmt.Sprintf("%.2f", r.MeanIterations)
		}
		t.Add(r.Code, string(r.Backend), arithmeticText(r.Arithmetic), kernelText(r),
			display.Number(r.InfoMbps), display.Percent(r.Spread), optional(r.NSPerEdgeIteration), optional(r.Speedup),
			iterations, optional(r.LatencyMedianNS/1e3), optional(r.LatencyP99NS/1e3), strconv.Itoa(r.Workload.Batch),
			strconv.Itoa(r.Frames), strconv.Itoa(r.FrameErrors), fmt.Sprintf("%.1e", r.FER), fmt.Sprintf("%.1e", r.CER))
	}
	if !slices.ContainsFunc(rows, func(r Result) bool { return r.Backend == peerBackend }) {
		for i, cells := range t.Rows {
			t.Rows[i] = slices.Delete(cells, len(cells)-2, len(cells)-1)
		}
	}
	return t.String()
}

func arithmeticText(a Arithmetic) string {
	return fmt.Sprintf("%s %s%s", a.Precision, a.Algorithm, a.Suffix())
}

func encoderText(encoders []EncoderResult) string {
	t := table.Table{Left: 2}
	t.Add("code", "decoder", "encode ns", "spread", "message Mb/s", "iteration ns", "encode/iteration")
	for _, e := range encoders {
		t.Add(e.Code, fmt.Sprintf("%s %s", e.Decoder.Backend, arithmeticText(e.Decoder)),
			display.Number(e.NSPerFrame), display.Percent(e.Spread), display.Number(e.InfoMbps),
			display.Number(e.IterationNS), fmt.Sprintf("%.2f", ratio(e.NSPerFrame, e.IterationNS)))
	}
	return "Encoding one frame, beside one decoding iteration\n" + t.String()
}
