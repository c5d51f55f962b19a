package paper

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/cmd/internal/report"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/design"
)

// The limits at effort 1.
const (
	frameErrors  = 400 // of a point
	searchBudget = 3 * time.Second
)

// sweep is the points of one curve, and the most frames for each at effort 1.
type sweep struct {
	name                   string // of the preset, and of the result's file
	from, to, step, frames float64
	note                   string // added to the name in legends
}

const wifiName = "Wi-Fi"

var sweeps = []sweep{
	{"C1", 0, 6.5, 0.5, 1e7, ""},
	{"C2", 0, 5.5, 0.5, 4e6, ""},
	{"C3", 0, 5.5, 0.5, 5e5, ""},
	{"C4", 1, 6, 0.5, 1e7, ""},
	{"AR3A", 1, 5, 0.5, 5e6, " (reconstruction)"},
	{"ARJA", 1, 5, 0.5, 5e6, " (reconstruction)"},
	{"S150", 1, 6, 0.5, 1e7, ""},
	{"L1944", 0.75, 2.25, 0.25, 5e5, ""},
	{wifiName, 0.75, 2.25, 0.25, 5e5, " (1944,972)"},
}

// code returns nil for the Wi-Fi code if that was not given.
func (c Config) code(name string) (*ldpc.Code, error) {
	if name == wifiName {
		return c.WiFi, nil
	}
	return ldpc.Preset(name)
}

var errFloor = errors.New("a point had no errors")

// simulate ends a curve at its first point with no errors, since later points
// would only repeat that bound.
func (c Config) simulate(ctx context.Context, s sweep, code *ldpc.Code) (*ber.Result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	last := s.to
	config := ber.Config{
		Code: code.WithName(s.name + s.note), Decoder: decoder.Options{Schedule: c.Schedule},
		Seed: c.Seed, Threads: c.Threads, Command: c.Command,
		Stop: ber.Stop{FrameErrors: int64(max(frameErrors*c.Effort, 50)), MaxFrames: int64(max(s.frames*c.Effort, 16))},
		Progress: func(p ber.Progress) {
			if !p.Last || ctx.Err() != nil {
				return
			}
			c.Progress(fmt.Sprintf("%s at %g dB: %d errors in %d frames", s.name, p.Point.EbN0, p.Point.FrameErrors, p.Point.Frames))
			if p.Point.CodewordErrors == 0 {
				last = p.Point.EbN0
				cancel(errFloor)
			}
		},
	}
	for ebn0 := s.from; ebn0 <= s.to; ebn0 += s.step { // the steps are exact in binary
		config.EbN0 = append(config.EbN0, ebn0)
	}
	result, err := ber.Run(ctx, config)
	if err != nil && !errors.Is(err, errFloor) {
		return nil, fmt.Errorf("simulating %s: %w", s.name, err)
	}
	result.Points = slices.DeleteFunc(result.Points, func(p ber.Point) bool { return p.EbN0 > last })
	return result, nil
}

// view is one figure of error rates.
type view struct {
	name, title string
	rate        string // "ber" or "cer"
	curves      []string
	normal      bool // draws the normal approximation of the first curve
}

// section has one figure for each view, and the counts behind them.
func (r *Report) section(title string, views []view, paragraphs ...string) page.Section {
	section := page.Section{Title: title, Paragraphs: paragraphs}
	for _, v := range views {
		var inputs []report.Input
		for i, name := range v.curves {
			if curve := r.Curves[name]; curve != nil {
				inputs = append(inputs, report.Input{Name: name, Curve: curve, Normal: v.normal && i == 0})
			}
		}
		all := report.ErrorRates(inputs)
		for _, f := range all.Figures {
			if f.Name == v.rate {
				f.Name, f.Title = v.name, v.title
				if v.rate == "ber" {
					dropUpperBounds(&f)
				}
				section.Figures = append(section.Figures, f)
			}
		}
		for _, t := range all.Tables {
			t.Folded = true
			section.Tables = append(section.Tables, t)
		}
	}
	return section
}

// dropUpperBounds is for bit error rates, whose only bound is that of the frame
// error rate, far above the curve.
func dropUpperBounds(f *figure.Figure) {
	f.Caption = "Wrong message bits over message bits. Bit errors come in bursts, so they get no interval. Points with no errors are only in the tables."
	for i, s := range f.Series {
		f.Series[i].Points = slices.DeleteFunc(s.Points, func(p figure.Point) bool { return p.UpperBound })
	}
}

func (c Config) lightestTable(ctx context.Context, names ...string) (page.Table, error) {
	t := page.Table{
		Title: "Lightest codewords found: bounds from a search, which may miss some", Names: 5,
		Header: []string{"Code", "(n,k)", "Minimum distance", "Asymptotic gain (dB)", "A(w)"},
	}
	for _, name := range names {
		code, err := c.code(name)
		if err != nil {
			return t, err
		}
		if code == nil {
			continue
		}
		c.Progress(name + ": searching for light codewords")
		budget := max(time.Duration(float64(searchBudget)*c.Effort), 20*time.Millisecond)
		spectrum, err := design.SearchWeights(ctx, code, design.WeightSearch{Seed: c.Seed, Budget: budget, Threads: c.Threads})
		if err != nil {
			return t, fmt.Errorf("searching %s: %w", name, err)
		}
		size := fmt.Sprintf("(%d,%d)", code.Transmitted(), code.K())
		if d := spectrum.MinDistance(); d > 0 {
			t.Add(name, size, fmt.Sprintf("≤ %d", d), fmt.Sprintf("≤ %.2f", design.CodingGain(code, d)), report.Lightest(spectrum, 3))
		} else {
			t.Add(name, size, "unknown", "unknown", "none found in "+budget.String())
		}
	}
	return t, nil
}
