package ber

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/modem"
	"github.com/simplex-ldpc/ldpc/nr"
)

func named(name string) *modem.Constellation { return must(modem.Named(name)) }

func table(points ...complex64) *modem.Constellation { return must(modem.New(points)) }

// variants has simulations that each differ from all the others, by their labels.
func variants(stop Stop) map[string]Config {
	block := func(c *Config, b nr.Block) {
		b.BaseGraph, b.Z, b.KPrime, b.E = 2, 13, 75, max(b.E, 152)
		c.Code, c.Block = nil, &b
	}
	all := map[string]Config{}
	for label, change := range map[string]func(*Config){
		"C1":                              func(*Config) {},
		"C1, QPSK":                        func(c *Config) { c.Constellation = named("qpsk") },
		"C1, 16-QAM":                      func(c *Config) { c.Constellation = named("16qam") },
		"C1, 16-QAM, max-log":             func(c *Config) { c.Constellation, c.MaxLog = named("16qam"), true },
		"C1, Rayleigh fading":             func(c *Config) { c.Channel = Rayleigh },
		"C1, 4-point":                     func(c *Config) { c.Constellation = table(1, 1i, -1i, -1) },
		"C1, 4-point ":                    func(c *Config) { c.Constellation = table(1, 1i, -1, -1i) },
		"C1, BSC":                         func(c *Config) { c.Channel, c.EbN0, c.Probability = BSC, nil, []float64{0.05, 0} },
		"C1, BEC":                         func(c *Config) { c.Channel, c.EbN0, c.Probability = BEC, nil, []float64{0.1 + 0.2, 0.3, 0.05} },
		"C1, CRC-16":                      func(c *Config) { c.CRC = 16 },
		"C1, CRC-16 as overhead":          func(c *Config) { c.CRC, c.CRCOverhead = 16, true },
		"5G BG2 Z=13 (152,75)":            func(c *Config) { block(c, nr.Block{}) },
		"5G BG2 Z=13 (160,75)":            func(c *Config) { block(c, nr.Block{E: 160}) },
		"5G BG2 Z=13 (152,75) RV 3":       func(c *Config) { block(c, nr.Block{RV: 3}) },
		"5G BG2 Z=13 (152,75) Qm=2":       func(c *Config) { block(c, nr.Block{Qm: 2}) },
		"5G BG2 Z=13 (152,75) Ncb=190":    func(c *Config) { block(c, nr.Block{Ncb: 190}) },
		"5G BG2 Z=13 (152,75) Qm=2, QPSK": func(c *Config) { block(c, nr.Block{}); c.Constellation = named("qpsk") },
	} {
		c := quick(stop)
		change(&c)
		all[label] = c
	}
	return all
}

func TestEveryVariantResumesAndMerges(t *testing.T) {
	for label, c := range variants(Stop{MaxFrames: 270}) {
		want := whole(c)
		if got := strings.Replace(want.Label(), ", i8, 4 iterations", "", 1); got != strings.TrimSpace(label) {
			t.Errorf("%s has the label %q", label, got)
		}
		if len(want.Points) != 2 || want.Points[0].FrameErrors+want.Points[1].FrameErrors == 0 {
			t.Errorf("%s: got %+v, want two points, and errors", label, want.Points)
		}
		merged := must(Merge(shardOf(c, 1, 2), shardOf(c, 0, 2)))
		wantSameCounts(t, merged.Points, want.Points)
		text := written(merged.WriteJSON)
		if got := must(Read(strings.NewReader(text))); !reflect.DeepEqual(got, merged) {
			t.Errorf("%s: read back %+v, want %+v", label, got, merged)
		}
		if strings.Contains(text, "ebn0_db") == c.Channel.Binary() || strings.Contains(text, `"probability"`) != c.Channel.Binary() {
			t.Errorf("%s: the points have the wrong keys:\n%s", label, text)
		}
		// The first release reads version 1, and would overlook whatever is new.
		if old := label == "C1" || label == "C1, CRC-16"; strings.Contains(text, `"version": 1`) != old || strings.Contains(text, `"channel"`) && old {
			t.Errorf("%s has version %d", label, merged.Version)
		}

		c.File, c.Stop.MaxFrames = filepath.Join(t.TempDir(), "r.json"), 30
		whole(c)
		c.Stop.MaxFrames, c.Threads = 270, 3
		wantSameCounts(t, whole(c).Points, want.Points)
	}
}

func TestVariantsNeverMix(t *testing.T) {
	all := variants(Stop{MaxFrames: 1})
	results := map[string]*Result{}
	for label, c := range all {
		results[label] = whole(c)
	}
	for label, r := range results {
		path := filepath.Join(t.TempDir(), "r.json")
		must(0, os.WriteFile(path, []byte(written(r.WriteJSON)), 0o600))
		for other, c := range all {
			if other == label {
				continue
			}
			_, err := Merge(r, results[other])
			wantRefusal(t, err, "the settings differ")
			if strings.HasPrefix(label, "C1") && strings.HasPrefix(other, "C1") {
				c.File = path
				_, err = Run(t.Context(), c)
				wantRefusal(t, err, "holds other settings")
			}
		}
	}
}

func TestEqualSettingsHaveOneDescription(t *testing.T) {
	base := quick(Stop{MaxFrames: 40})
	a, b, c, d, e, f := base, base, base, base, base, base
	a.Channel, a.Constellation, a.MaxLog = AWGN, named("bpsk"), true
	b.Constellation, c.Constellation = named("16qam"), table(named("16qam").Points()...)
	d.Code, d.Block = nil, &nr.Block{BaseGraph: 2, Z: 13, KPrime: 75, E: 150}
	e.Code, e.Block = nil, &nr.Block{BaseGraph: 2, Z: 13, KPrime: 75, E: 150, Qm: 1, Ncb: 650}
	f.EbN0, base.EbN0, a.EbN0 = []float64{math.Copysign(0, -1)}, []float64{0}, []float64{0}
	for _, pair := range [][2]Config{{base, a}, {b, c}, {d, e}, {base, f}} {
		x, y := whole(pair[0]), whole(pair[1])
		wantSameCounts(t, x.Points, y.Points)
		if diff := difference(x, y); diff != "" || x.Label() != y.Label() || x.Points[0].LevelText() != y.Points[0].LevelText() {
			t.Errorf("%s and %s differ: %s", x.Label(), y.Label(), diff)
		}
	}
}

func TestTracesAndCSVKeepTheChannel(t *testing.T) {
	for label, c := range variants(Stop{MaxFrames: 20}) {
		r := whole(c)
		back, want := must(Read(strings.NewReader(written(r.WriteTrace)))), r.Channel
		if want.Points != nil {
			want.Modulation, want.Points = "user", nil
		} else if back.Label() != r.Label() {
			t.Errorf("%s: the trace has the label %q", label, back.Label())
		}
		p, q := back.Points[1], r.Points[1]
		if !reflect.DeepEqual(back.Channel, want) || back.Payload() != r.Payload() || back.CRCShift() != 0 ||
			math.Abs(p.Level()-q.Level()-r.CRCShift()) > 1e-4 || p.FrameErrors != q.FrameErrors {
			t.Errorf("%s: the trace gives %+v, want %+v", label, back, r)
		}
		rows := must(csv.NewReader(strings.NewReader(written(r.WriteCSV))).ReadAll())
		cell := func(name string) string { return rows[2][slices.Index(rows[0], name)] }
		if cell("ebn0_db")+cell("probability") != number(q.Level()) || (cell("ebn0_db") == "") != c.Channel.Binary() || cell("channel") != string(r.Channel.spelledOut().Kind) {
			t.Errorf("%s: the CSV has %q", label, rows)
		}
	}
}

// Saved counts stand for frames, so a change here needs a new format version.
func TestFramesOfEachChannelArePinned(t *testing.T) {
	for i, c := range []struct {
		Config
		bitErrors int64
	}{
		{Config{Constellation: named("64qam"), MaxLog: true, EbN0: []float64{6}}, 1640},
		{Config{Channel: Rayleigh, EbN0: []float64{6}}, 1057},
		{Config{Channel: BSC, Probability: []float64{0.1}}, 2045},
		{Config{Channel: BEC, Probability: []float64{0.1}}, 1089},
	} {
		c.Uncoded, c.UncodedBits, c.Stop.MaxFrames = true, 1001, 20
		if got := whole(c.Config).Points[0].BitErrors; got != c.bitErrors {
			t.Errorf("case %d has %d bit errors, want %d", i, got, c.bitErrors)
		}
	}
}

// The single parity check fails on two erasures, unless both bits are guessed right.
func TestErasuresAreSolvedOrGuessed(t *testing.T) {
	const e, frames = 0.3, 20000
	p := whole(Config{Code: must(ldpc.New(3, [][]int{{0, 1, 2}})), Channel: BEC, Probability: []float64{e}, Stop: Stop{MaxFrames: frames}}).Points[0]
	want := frames * (3*e*e*(1-e)/2 + e*e*e*3/4)
	want += frames * 3 * e * e * (1 - e) / 4 // a guess of 0 0 is also wrong where the third bit is 1
	if math.Abs(float64(p.CodewordErrors)-want) > 4*math.Sqrt(want) || p.Likelier != 0 || p.Undetected != 0 {
		t.Errorf("got %+v, want about %.0f codeword errors, none of them likelier or undetected", p, want)
	}
}

func TestBadChannelsAreRefused(t *testing.T) {
	block := nr.Block{BaseGraph: 2, Z: 64, KPrime: 512, E: 1024}
	for want, change := range map[string]func(*Config){
		"want awgn":              func(c *Config) { c.Channel = "rice" },
		"has no Eb/N0":           func(c *Config) { c.Channel = BSC },
		"has no probability":     func(c *Config) { c.Probability = []float64{0.1} },
		"carries bits":           func(c *Config) { c.Channel, c.Constellation = BEC, named("qpsk") },
		"has no points":          func(c *Config) { c.Constellation = new(modem.Constellation) },
		"no error may ever":      func(c *Config) { c.Channel, c.EbN0, c.Probability = BEC, nil, []float64{0} },
		"no CRC to count":        func(c *Config) { c.CRCOverhead = true },
		"leave it 0":             func(c *Config) { c.UncodedBits = 8 },
		"uncoded frame has -1":   func(c *Config) { c.Code, c.Uncoded, c.UncodedBits = nil, true, -1 },
		"want one of":            func(c *Config) { c.Block = &block },
		"multiple of Qm = 6":     func(c *Config) { c.Code, c.Block, c.Constellation = nil, &block, named("64qam") },
		"for ordered-statistics": func(c *Config) { c.Code, c.Block, c.Decoder.OSD = nil, &block, true },
	} {
		c := quick(Stop{FrameErrors: 1})
		change(&c)
		_, err := Run(t.Context(), c)
		wantRefusal(t, err, want)
	}
	if block.Qm != 0 {
		t.Error("Run changed the caller's block")
	}
}

func TestDamagedChannelsAreRefused(t *testing.T) {
	all := variants(Stop{MaxFrames: 1})
	for _, c := range [][4]string{
		{"C1, BSC", `"version": 2`, `"version": 1`, "needs 2"},
		{"C1, BSC", `"version": 2`, `"version": 3`, "newer bench"},
		{"C1, BSC", `"bsc"`, `"rice"`, "newer bench"},
		{"C1, BSC", `"kind"`, `"memory": 3, "kind"`, "memory"},
		{"C1, BSC", `"probability": 0.05`, `"ebn0_db": 0.05`, "only a probability"},
		{"C1, QPSK", `"ebn0_db": 3,`, `"probability": 0.5,`, "only ebn0_db"},
		{"C1, QPSK", `"qpsk"`, `"1024qam"`, "newer bench"},
		{"C1, 4-point", `"bits_per_symbol": 2`, `"bits_per_symbol": 3`, "contradicts"},
		{"C1, CRC-16 as overhead", `"crc_bits": 16`, `"crc_bits": 121`, "crc_bits is 121"},
		{"5G BG2 Z=13 (152,75)", `"rv"`, `"transmissions": 2, "rv"`, "transmissions"},
	} {
		text := strings.Replace(written(whole(all[c[0]]).WriteJSON), c[1], c[2], 1)
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
	if _, err := Read(strings.NewReader("# EP | FRA | BE | FE | BER | FER\n0.1 | 10 | 5 | 1 | 0.1 | 0.1")); err == nil || !strings.Contains(err.Error(), "which channel") {
		t.Errorf("a trace over EP without a channel gave %v", err)
	}
}
