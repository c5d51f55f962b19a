package ber

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// traceDecoders has AFF3CT's names for the schedules.
var traceDecoders = map[decoder.Schedule]string{decoder.Flooding: "BP_FLOODING", decoder.Layered: "BP_HORIZONTAL_LAYERED"}

// colourCodes are what AFF3CT sets its headings in, unless told not to.
var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]*m")

// readTrace reads what AFF3CT prints, with or without the [metadata] section of
// its reference files. The columns differ between versions, so they are found
// by their headings.
func readTrace(text string) (*Result, error) {
	r := &Result{Format: TraceFormat}
	head := traceHead{values: map[string]string{}}
	var headings []string
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(colourCodes.ReplaceAllString(text, ""))
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		cells := traceCells(strings.TrimPrefix(line, "#"))
		switch {
		case slices.Contains(cells, "FRA") && slices.Contains(cells, "FER"):
			if !slices.Contains(cells, "Eb/N0") && !slices.Contains(cells, "EP") {
				return nil, fmt.Errorf("line %d: the trace has no Eb/N0 or EP column: only curves over Eb/N0 or a probability can be read", i+1)
			}
			headings = cells
		case headings == nil:
			head.read(line)
		case line != "" && line[0] != '#' && !strings.HasPrefix(line, "(WW)") && !strings.HasPrefix(line, "(II)"):
			if err := r.readTraceRow(headings, cells); err != nil {
				return nil, fmt.Errorf("line %d: %w", i+1, err)
			}
		}
	}
	switch {
	case headings == nil:
		return nil, errors.New("neither the JSON of bench ber nor an AFF3CT trace, which has the headings Eb/N0 | FRA | BE | FE | BER | FER")
	case len(r.Points) == 0:
		return nil, errors.New("the AFF3CT trace has no rows below its headings")
	}
	if err := head.describe(r, r.Points[0].binary); err != nil {
		return nil, err
	}
	return r, nil
}

func traceCells(line string) []string {
	cells := strings.Split(strings.ReplaceAll(line, "||", "|"), "|")
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func (r *Result) readTraceRow(headings, cells []string) error {
	if len(cells) != len(headings) {
		return fmt.Errorf("the row has %d columns, want %d: remove it, or start it with #", len(cells), len(headings))
	}
	level := "Eb/N0"
	if !slices.Contains(headings, level) {
		level = "EP"
	}
	var v [6]float64
	for i, name := range [...]string{level, "FRA", "BE", "FE", "BER", "FER"} {
		column := slices.Index(headings, name)
		if column < 0 {
			return fmt.Errorf("the trace has no %s column", name)
		}
		// AFF3CT marks an interrupted point with an x at the end of the row.
		x, err := strconv.ParseFloat(strings.TrimSuffix(cells[column], " x"), 64)
		isCount := i >= 1 && i <= 3
		if err != nil || !(math.Abs(x) <= maxFrames) || i > 0 && x < 0 || isCount && x != math.Trunc(x) {
			return fmt.Errorf("%s is %q, want a number such as 100 or 1.5e-03, whole for a count", name, cells[column])
		}
		v[i] = x
	}
	p := emptyPoint(v[0], level == "EP")
	p.Frames, p.BitErrors, p.FrameErrors, p.BER = int64(v[1]), int64(v[2]), int64(v[3]), v[4]
	if p.Probability < 0 || p.Probability > 1 {
		return fmt.Errorf("EP is %g, want a probability from 0 to 1", p.Probability)
	}
	if p.FrameErrors > p.Frames || p.FrameErrors > p.BitErrors || p.BER > 1 {
		return fmt.Errorf("the counts contradict each other: FRA %d, BE %d, FE %d, BER %g", p.Frames, p.BitErrors, p.FrameErrors, p.BER)
	}
	if p.FrameErrors == 0 {
		p.BER = 0 // AFF3CT prints the rates that one error would give
	} else if err := checkRate("FER", v[5], p.FrameErrors, v[1]); err != nil {
		return err
	}
	p.FER = float64(p.FrameErrors) / max(v[1], 1)
	p.FERInterval = interval(p.FrameErrors, p.Frames)
	p.Unfinished = strings.HasSuffix(cells[len(cells)-1], " x")
	if column := slices.Index(headings, "ET/RT"); column >= 0 {
		var h, m, s uint32
		if _, err := fmt.Sscanf(cells[column], "%dh%d'%d", &h, &m, &s); err == nil {
			p.Seconds = float64(h)*3600 + float64(m)*60 + float64(s)
		}
	}
	i, found := findPoint(r.Points, p.Level())
	if found {
		return fmt.Errorf("a second row at %s: keep one curve in a file", p.LevelText())
	}
	r.Points = slices.Insert(r.Points, i, p)
	return nil
}
