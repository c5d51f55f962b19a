package ber

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/internal/textio/display"
)

// Merge joins shards of one simulation, and earlier merges of them. Where a
// shard appears more than once, each point is taken from the copy that got
// furthest. Results that do not belong together give a *bench.ConfigError.
// See [Result.Missing] and [Result.Unfinished] for what the merge lacks.
func Merge(results ...*Result) (*Result, error) {
	if len(results) == 0 {
		return nil, refuse("nothing to merge: give at least one result")
	}
	for _, r := range results {
		if r == nil || r.Format != Format || len(r.Shards) == 0 {
			return nil, refuse("only the JSON results of bench ber can be merged: an AFF3CT trace does not say which frames it counted")
		}
		if diff := difference(results[0], r); diff != "" {
			return nil, refuse("the settings differ: %s; merge only shards of one command", diff)
		}
	}
	m := *results[0]
	m.OtherMachines, m.Backends = slices.Clone(m.OtherMachines), slices.Clone(m.Backends)
	for _, r := range results {
		m.addProvenance(r)
	}
	// Rounding can tell two float32 back ends apart, and nothing else can.
	exact := len(m.Backends) <= 1
	shards := map[int]Shard{}
	for _, r := range results {
		for _, s := range r.parts() {
			joined, err := m.furthest(shards[s.Index], s, exact)
			if err != nil {
				return nil, err
			}
			shards[s.Index] = joined
		}
	}
	m.Shards = slices.SortedFunc(maps.Values(shards), func(a, b Shard) int { return cmp.Compare(a.Index, b.Index) })
	m.Points = m.sumShards()
	m.Stop = slices.MaxFunc(m.Shards, func(a, b Shard) int { return cmp.Compare(a.frames(), b.frames()) }).Stop
	if len(m.Shards) == 1 {
		m.Shards = []Shard{{Index: m.Shards[0].Index}}
	}
	if err := m.check(); err != nil {
		return nil, &bench.ConfigError{Err: err}
	}
	return &m, nil
}

func (s Shard) frames() (n int64) {
	for _, p := range s.Points {
		n += p.Frames
	}
	return n
}

// furthest joins two copies of a shard, of which a may be empty. At each point
// the frames of one copy begin with those of the other, so if the counts are
// exact, none of the longer copy's can be smaller.
func (r *Result) furthest(a, b Shard, exact bool) (Shard, error) {
	if b.frames() >= a.frames() {
		a.Index, a.Stop = b.Index, b.Stop
	}
	for _, q := range b.Points {
		i := r.pointAt(&a.Points, q.Level())
		short, long := a.Points[i], q
		if short.Frames > long.Frames {
			short, long = long, short
		}
		x, y := short.counts(), long.counts()
		for j := range x {
			if exact && (x[j] > y[j] || x[0] == y[0] && x[j] != y[j]) {
				return a, refuse("two copies of shard %d contradict each other at %s (%d errors in %d frames, and %d in %d): leave one out",
					b.Index, q.LevelText(), short.FrameErrors, short.Frames, long.FrameErrors, long.Frames)
			}
		}
		a.Points[i] = long
	}
	return a, nil
}

// Missing lists the shards that r lacks.
func (r *Result) Missing() []int {
	var missing []int
	rest := r.Shards
	for i := range r.ShardCount {
		if len(rest) > 0 && rest[0].Index == i {
			rest = rest[1:]
		} else {
			missing = append(missing, i)
		}
	}
	return missing
}

// Unfinished lists the shards of r that have yet to finish one of its points.
func (r *Result) Unfinished() []int {
	var list []int
	for _, s := range r.parts() {
		if len(s.Points) < len(r.Points) || slices.ContainsFunc(s.Points, func(p Point) bool { return p.Unfinished }) {
			list = append(list, s.Index)
		}
	}
	return list
}

// Warnings says, a line each, why r is not the whole of one simulation.
func (r *Result) Warnings() []string {
	var lines []string
	if list := r.Missing(); list != nil {
		lines = append(lines, fmt.Sprintf("missing shards: %s (of 0-%d)", columns.Format(list), r.ShardCount-1))
	}
	if list := r.Unfinished(); list != nil {
		lines = append(lines, fmt.Sprintf("unfinished shards: %s; run them again to resume", columns.Format(list)))
	}
	var others []int
	for _, s := range r.parts() {
		if s.Stop != r.Stop {
			others = append(others, s.Index)
		}
	}
	if others != nil {
		lines = append(lines, fmt.Sprintf("shards with other limits than the rest: %s; the rates hold, but no single command gives these counts", columns.Format(others)))
	}
	return lines
}

// addProvenance records the machines and back ends of other in r.
func (r *Result) addProvenance(other *Result) {
	for _, m := range append([]bench.Machine{other.Machine}, other.OtherMachines...) {
		same := func(known bench.Machine) bool { return reflect.DeepEqual(known, m) }
		if !same(r.Machine) && !slices.ContainsFunc(r.OtherMachines, same) {
			r.OtherMachines = append(r.OtherMachines, m)
		}
	}
	r.Backends = append(r.Backends, other.Backends...)
	slices.Sort(r.Backends)
	r.Backends = slices.Compact(r.Backends)
}

// difference names the settings that keep the counts of a and b apart, with the
// value of a first. It is empty if there are none.
func difference(a, b *Result) string {
	var list []string
	compare := func(name, x, y string) {
		if x != y {
			list = append(list, fmt.Sprintf("%s is %.80s, not %.80s", name, cmp.Or(display.Text(x), "unset"), cmp.Or(display.Text(y), "unset")))
		}
	}
	x, y := a.Code, b.Code
	if x.Fingerprint != y.Fingerprint || x.N != y.N {
		const code = "%.30s (n = %d, fingerprint %.12q)"
		list = append(list, display.Text(fmt.Sprintf("the code is "+code+", not "+code, x.Name, x.N, x.Fingerprint, y.Name, y.N, y.Fingerprint)))
	} else {
		compare("k", fmt.Sprint(x.K), fmt.Sprint(y.K))
		compare("punctured", x.Punctured, y.Punctured)
		compare("shortened", x.Shortened, y.Shortened)
		if x.Punctured == y.Punctured && x.Shortened == y.Shortened { // only padding or rate matching can still differ
			compare("transmitted", fmt.Sprint(x.Transmitted), fmt.Sprint(y.Transmitted))
		}
		compare("message_positions", x.MessagePositions, y.MessagePositions)
	}
	if x.Block != (Block{}) || y.Block != (Block{}) {
		compare("the 5G block", x.blockText(), y.blockText())
	}
	u, v := a.Channel.spelledOut(), b.Channel.spelledOut()
	compare("the channel", string(u.Kind), string(v.Kind))
	compare("the modulation", u.constellation(), v.constellation())
	compare("the demapper", u.demapper(), v.demapper())
	compare("the seed", fmt.Sprint(a.Seed), fmt.Sprint(b.Seed))
	compare("the number of shards", fmt.Sprint(a.ShardCount), fmt.Sprint(b.ShardCount))
	// Going by the JSON keys covers every setting that Decoder has.
	p, q := a.Decoder.settings(), b.Decoder.settings()
	both := maps.Clone(p)
	maps.Copy(both, q)
	for _, key := range slices.Sorted(maps.Keys(both)) {
		compare(key, string(p[key]), string(q[key]))
	}
	return strings.Join(list, "; ")
}

// blockText is empty for a code that is no 5G block.
func (c Code) blockText() string {
	b := c.Block
	if b == (Block{}) {
		return ""
	}
	return fmt.Sprintf("(bg %d, z %d, e %d, rv %d, qm %d, ncb %d)", b.BaseGraph, b.Z, c.Transmitted, b.RV, b.Qm, b.Ncb)
}

func (d Decoder) settings() map[string]json.RawMessage {
	settings := map[string]json.RawMessage{}
	d.Schedule = cmp.Or(d.Schedule, decoder.Flooding)
	// A struct of plain values always makes the round trip.
	text, _ := json.Marshal(d)
	_ = json.Unmarshal(text, &settings)
	return settings
}
