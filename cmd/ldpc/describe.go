package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/internal/textio/table"
)

// description is the result of info. Scripts depend on its keys.
type description struct {
	Code            string      `json:"code"`
	N               int         `json:"n"`
	K               *int        `json:"k"` // this, rank and rate are nil if unknown
	Checks          int         `json:"checks"`
	Rank            *int        `json:"rank"`
	Edges           int         `json:"edges"`
	Rate            *float64    `json:"rate"`
	Transmitted     int         `json:"transmitted"`
	Punctured       int         `json:"punctured"`
	Shortened       int         `json:"shortened"`
	Z               int         `json:"z"`
	AvgColumnWeight float64     `json:"avg_column_weight"`
	ColumnWeights   map[int]int `json:"column_weights"`
	RowWeights      map[int]int `json:"row_weights"`
	Girth           *int        `json:"girth"`       // nil without a cycle
	FourCycles      *int64      `json:"four_cycles"` // nil if too costly to count
	SixCycles       *int64      `json:"six_cycles"`
	Fingerprint     string      `json:"fingerprint"`
	// MessagePositions lists columns as --message-positions reads them.
	MessagePositions string `json:"message_positions"`
	// HidesSign is set if the complement of every codeword is one too.
	HidesSign bool `json:"hides_sign"`
	*simplexFacts
	Kernel kernelFacts `json:"kernel"`

	furtherChecks, padding int
	shortPositions         string
}

type simplexFacts struct {
	Taps      []int `json:"taps"`
	Shifts    []int `json:"shifts,omitempty"`
	Primitive *bool `json:"primitive"` // nil if unknown
	Golomb    bool  `json:"golomb"`

	primitivity design.Primitivity
	repeat      design.Repeat
	reciprocal  []int
}

type kernelFacts struct {
	Name        string `json:"name"`
	Generated   bool   `json:"generated"`
	Backend     string `json:"backend"`
	Algorithm   string `json:"algorithm"`
	Precision   string `json:"precision"`
	Schedule    string `json:"schedule"`
	Layout      string `json:"layout"`
	BatchLayout string `json:"batch_layout"`
	BatchFrames int    `json:"batch_frames"`
	Lanes       int    `json:"lanes"`
}

func describe(c *ldpc.Code, dec *decoder.Decoder) description {
	kernel, opts, girth := dec.Kernel(), dec.Options(), design.Girth(c)
	d := description{
		Code: c.Name(), N: c.N(), K: known(c.K(), c.K() > 0), Checks: c.Checks(), Rank: known(c.Rank(), !c.DecodeOnly()),
		Edges: c.Edges(), Rate: known(c.Rate(), c.K() > 0),
		Transmitted: c.Transmitted(), Punctured: len(c.Punctured()), Shortened: len(c.Shortened()),
		Z:               max(c.CirculantSize(), 1),
		AvgColumnWeight: float64(c.Edges()) / float64(c.N()),
		ColumnWeights:   design.ColumnWeights(c),
		RowWeights:      design.RowWeights(c),
		Girth:           known(girth, girth > 0),
		FourCycles:      new(int64),
		SixCycles:       new(int64),
		Fingerprint:     c.Fingerprint().String(),
		furtherChecks:   beyond.Checks(c),
		padding:         beyond.Padding(c),
		Kernel: kernelFacts{
			Name: kernel.Name, Generated: kernel.Generated, Backend: string(kernel.Backend),
			Algorithm: string(opts.Algorithm), Precision: string(opts.Precision), Schedule: string(opts.Schedule),
			Layout: kernel.Layout, BatchLayout: kernel.BatchLayout, BatchFrames: kernel.BatchFrames, Lanes: kernel.Lanes,
		},
	}
	d.MessagePositions, d.shortPositions = columns.Format(c.MessagePositions()), cli.ShortColumns(c.MessagePositions())
	d.HidesSign = hidesSign(c)
	if girth == 4 {
		d.FourCycles = known(design.FourCycles(c))
	}
	if girth == 4 || girth == 6 {
		d.SixCycles = known(design.SixCycles(c))
	}
	if s, ok := c.Simplex(); ok {
		d.simplexFacts = describeSimplex(s)
	}
	return d
}

// hidesSign does not count shortened columns, which stay zero whatever the sign.
func hidesSign(c *ldpc.Code) bool {
	shortened := c.Shortened()
	var row []int
	for i := range c.Checks() {
		row = slices.DeleteFunc(c.AppendRow(row[:0], i), func(column int) bool {
			_, found := slices.BinarySearch(shortened, column)
			return found
		})
		if len(row)%2 != 0 {
			return false
		}
	}
	return true
}

func describeSimplex(s ldpc.Simplex) *simplexFacts {
	h := s.Polynomial
	f := &simplexFacts{Taps: h.Taps(), primitivity: design.PrimitivityOf(h), reciprocal: design.Reciprocal(h).Taps()}
	f.repeat, f.Golomb = design.Golomb(h)
	f.Primitive = known(f.primitivity == design.Primitive, f.primitivity == design.Primitive || f.primitivity == design.NotPrimitive)
	if s.Z > 1 {
		f.Shifts = s.Shifts
	}
	return f
}

func known[T bool | int | int64 | float64](value T, ok bool) *T {
	if !ok {
		return nil
	}
	return &value
}

// warnings passes over the cycles of a standard code, which a user cannot change.
func (d description) warnings(standard bool) []string {
	var list []string
	if zero := d.ColumnWeights[0]; zero > 0 {
		list = append(list, fmt.Sprintf("H has zero columns (%d of %d); no check protects their bits", zero, d.N))
	}
	if d.Girth != nil && *d.Girth == 4 && !standard {
		text := "H has 4-cycles, which weaken belief propagation"
		if d.simplexFacts != nil && !d.Golomb {
			text += fmt.Sprintf("; the taps are not a Golomb ruler, as %v", d.repeat)
		}
		list = append(list, text)
	}
	if d.simplexFacts != nil && d.primitivity == design.NotPrimitive {
		list = append(list, "the polynomial is not primitive; the code works, but is not a punctured simplex code and may have light codewords")
	}
	return list
}

func (d description) writeTable(w io.Writer) error {
	const uncounted = "too costly to count"
	const unknown = "unknown with --decode-only"
	facts := table.Table{Left: 2}
	row := func(name, format string, args ...any) { facts.Add(name, fmt.Sprintf(format, args...)) }
	row("code", "%s", d.Code)
	row("n", "%d", d.N)
	if d.furtherChecks > 0 {
		row("k", "%d (a subcode; H alone gives %d)", *d.K, *d.K+d.furtherChecks)
	} else {
		row("k", "%s", numberOr(d.K, unknown))
	}
	if d.Rate != nil {
		row("rate", "%.4g", *d.Rate)
	}
	changes := fmt.Sprintf("%d punctured, %d shortened", d.Punctured, d.Shortened)
	if d.padding > 0 {
		changes += fmt.Sprintf(", %d zeros appended", d.padding)
	}
	row("transmitted", "%d (%s)", d.Transmitted, changes)
	if d.shortPositions != "" {
		row("message", "columns %s", d.shortPositions)
	}
	row("checks", "%d", d.Checks)
	row("rank", "%s", numberOr(d.Rank, unknown))
	row("edges", "%d", d.Edges)
	if d.Z > 1 {
		row("circulants", "Z = %d, in %d x %d blocks", d.Z, d.Checks/d.Z, d.N/d.Z)
	}
	if d.simplexFacts != nil {
		row("taps", "%s (reciprocal %s)", commaList(d.Taps), commaList(d.reciprocal))
		if d.Shifts != nil {
			row("shifts", "%s", commaList(d.Shifts))
		}
		row("polynomial", "%v", d.primitivity)
		if d.Golomb {
			row("Golomb ruler", "yes")
		} else {
			row("Golomb ruler", "no: %v", d.repeat)
		}
	}
	row("column weights", "%s; average %.4g", distribution(d.ColumnWeights), d.AvgColumnWeight)
	row("row weights", "%s", distribution(d.RowWeights))
	if d.HidesSign {
		row("sign of LLRs", "even row weights hide a wrong sign: frames still converge, with every bit inverted")
	}
	row("girth", "%s", numberOr(d.Girth, "no cycle"))
	row("4-cycles", "%s", numberOr(d.FourCycles, uncounted))
	row("6-cycles", "%s", numberOr(d.SixCycles, uncounted))
	row("fingerprint", "%s", d.Fingerprint)
	k, name := d.Kernel, d.Kernel.Name
	if k.Generated {
		name += " (generated)"
	}
	rule := k.Algorithm
	if k.Schedule != string(decoder.Flooding) {
		rule = k.Schedule + " " + rule
	}
	row("kernel", "%s on %s, %s in %s, vector width %d", name, k.Backend, rule, k.Precision, k.Lanes)
	row("layout", "%s for one frame, %s in batches", k.Layout, k.BatchLayout)
	_, err := io.WriteString(w, facts.String())
	return err
}

func numberOr[T int | int64](n *T, absent string) string {
	if n == nil {
		return absent
	}
	return strconv.FormatInt(int64(*n), 10)
}

// commaList writes numbers as --taps and --shifts read them.
func commaList(values []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}

func distribution(counts map[int]int) string {
	var terms []string
	for _, weight := range slices.Sorted(maps.Keys(counts)) {
		terms = append(terms, fmt.Sprintf("%d of weight %d", counts[weight], weight))
	}
	return strings.Join(terms, ", ")
}
