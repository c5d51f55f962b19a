// Package report turns result files into the sections of a page, and compares
// the speeds in several of them.
package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/internal/textio"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

const maxFileBytes = 1 << 28

// Input is one result file. Either Curve or Speed is set.
type Input struct {
	Name  string
	Curve *ber.Result
	Speed *bench.Report
	// Bound, if set by [FindBounds], is drawn beside Curve.
	Bound *Bound
	// Normal draws the normal approximation for the size of Curve's code.
	Normal bool
}

// ReadFiles tells the kinds of file apart by content. Inputs get distinct
// names: those of their files, with the folders only where those are needed.
func ReadFiles(paths []string) ([]Input, error) {
	inputs := make([]Input, len(paths))
	names := make([]string, len(paths))
	for i, path := range paths {
		if err := inputs[i].read(path); err != nil {
			return nil, fmt.Errorf("%s: %s", display.Text(path), display.Text(err.Error()))
		}
		names[i] = filepath.Base(path)
		if slices.ContainsFunc(paths, func(other string) bool { return other != path && filepath.Base(other) == names[i] }) {
			names[i] = path
		}
	}
	for i, name := range display.Distinct(names) {
		inputs[i].Name = name
	}
	return inputs, nil
}

func (in *Input) read(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // only read
	text, err := textio.ReadAll(f, maxFileBytes)
	if err != nil {
		return err
	}
	var header struct{ Format string }
	switch text = bytes.TrimSpace(text); {
	case len(text) == 0:
		return errors.New("the file is empty, want results that bench wrote with --json, or an AFF3CT trace")
	case text[0] == '{':
		if err := json.Unmarshal(text, &header); err != nil {
			return fmt.Errorf("the JSON is damaged or cut short (%w): copy or measure it again", err)
		}
		if header.Format != bench.Format && header.Format != ber.Format {
			return fmt.Errorf("the format is %.40q, want %q or %q", header.Format, bench.Format, ber.Format)
		}
	}
	if header.Format == bench.Format {
		in.Speed, err = bench.ReadReport(bytes.NewReader(text))
		return err
	}
	if in.Curve, err = ber.Read(bytes.NewReader(text)); err != nil {
		if header.Format == "" {
			return fmt.Errorf("neither results saved with --json nor a sound AFF3CT trace: %w", err)
		}
		return err
	}
	if !slices.ContainsFunc(in.Curve.Points, func(p ber.Point) bool { return p.Frames > 0 }) {
		return errors.New("no frames have been counted: let bench ber run for longer")
	}
	return nil
}

// Page overlays the error-rate curves that share an axis, and gives each speed report its own
// sections.
func Page(inputs []Input) *page.Page {
	p := &page.Page{Title: "LDPC decoder report"}
	for _, curves := range byAxis(inputs) {
		p.Sections = append(p.Sections, ErrorRates(curves))
	}
	for _, in := range inputs {
		if in.Speed == nil {
			continue
		}
		if len(speedRows(in.Speed)) > 0 {
			p.Sections = append(p.Sections, Throughput(in))
		}
		if len(in.Speed.Fits) > 0 {
			p.Sections = append(p.Sections, Model(in))
		}
	}
	p.Sections = append(p.Sections, Sources(inputs))
	return p
}

// Sources lists the machine and the command behind each input.
func Sources(inputs []Input) page.Section {
	t := page.Table{Title: "Files", Names: 4, Header: []string{"File", "Machine", "Command", "Notes"}}
	for _, in := range inputs {
		switch c := in.Curve; {
		case c == nil:
			t.Add(in.Name, machineText(in.Speed.Machine), shellquote.Join(in.Speed.Command...), "started "+in.Speed.Started.Format(time.RFC3339))
		case c.Format == ber.TraceFormat:
			t.Add(in.Name, "", shellquote.Join(c.Command...), "AFF3CT trace")
		default:
			machines := []string{machineText(c.Machine)}
			for _, m := range c.OtherMachines {
				machines = append(machines, machineText(m))
			}
			notes := fmt.Sprintf("seed %d", c.Seed)
			if c.ShardCount > 1 {
				notes += fmt.Sprintf(", %d of %d shards", len(c.Shards), c.ShardCount)
			}
			if c.Code.Fingerprint != "" {
				notes += fmt.Sprintf(", fingerprint %.16s", c.Code.Fingerprint)
			}
			t.Add(in.Name, strings.Join(machines, "; "), shellquote.Join(c.Command...), notes)
		}
	}
	return page.Section{Title: "Sources", Tables: []page.Table{t}}
}

func machineText(m bench.Machine) string {
	if m.CPU == "" {
		m.CPU = "unknown CPU"
	}
	return fmt.Sprintf("%s, %s, %s %s/%s, build %s", m.CPU, display.Count(m.Cores, "core"), m.Go, m.OS, m.Arch, m.Build)
}

// place returns the index of item in the list, which it extends if need be.
func place[T comparable](list *[]T, item T) int {
	if i := slices.Index(*list, item); i >= 0 {
		return i
	}
	*list = append(*list, item)
	return len(*list) - 1
}
