package report

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/design"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
	"github.com/simplex-ldpc/ldpc/standard"
)

const (
	largestExactK = 24
	searchBudget  = 2 * time.Second
	// searchSpan is how far above the least weight a search's counts are used.
	searchSpan = 4
)

// Bound is what a union bound is drawn from.
type Bound struct {
	Missing error // why there is none

	code     *ldpc.Code
	spectrum design.Spectrum
}

// FindBounds sets the Bound of each coded curve. A curve's matrix comes from its
// taps, from codes or from the built-in codes. It fails only if ctx ends.
func FindBounds(ctx context.Context, inputs []Input, codes []*ldpc.Code) error {
	found := map[[4]string]*Bound{}
	for i, in := range inputs {
		if in.Curve == nil || in.Curve.Code.Uncoded {
			continue
		}
		c := in.Curve.Code
		switch {
		case !in.Curve.Channel.BinaryAWGN():
			inputs[i].Bound = &Bound{Missing: fmt.Errorf("it is of %v, want BPSK or QPSK over AWGN", in.Curve.Channel)}
			continue
		case c.Block != ber.Block{}:
			inputs[i].Bound = &Bound{Missing: errors.New("the weights of a rate-matched block are not counted")}
			continue
		}
		key := [4]string{c.Fingerprint, c.Punctured, c.Shortened, fmt.Sprint(c.K, c.Transmitted)}
		if b := found[key]; b == nil || b.Missing != nil {
			b = new(Bound)
			b.Missing = b.find(ctx, c, codes)
			found[key] = b
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		inputs[i].Bound = found[key]
	}
	return nil
}

func (b *Bound) find(ctx context.Context, c ber.Code, codes []*ldpc.Code) (err error) {
	if b.code, err = rebuild(c, codes); err != nil {
		return err
	}
	if b.code.K() <= largestExactK {
		b.spectrum, err = design.ExactWeights(ctx, b.code, 0)
	} else {
		b.spectrum, err = design.SearchWeights(ctx, b.code, design.WeightSearch{Seed: 1, Budget: searchBudget})
	}
	if err == nil && b.spectrum.MinDistance() == 0 {
		return errors.New("the search found no codeword")
	}
	return err
}

// rebuild returns the code that was simulated.
func rebuild(c ber.Code, codes []*ldpc.Code) (*ldpc.Code, error) {
	code, err := findMatrix(c, codes)
	if err != nil {
		return nil, err
	}
	shortened, errShortened := savedColumns(c.Shortened, code.N())
	punctured, errPunctured := savedColumns(c.Punctured, code.N())
	if err := errors.Join(errShortened, errPunctured); err != nil {
		return nil, err
	}
	// A subcode survives only if it is the code itself that is shortened and punctured.
	if thinned, err := thin(code, shortened, punctured); err == nil {
		code = thinned
	}
	if !slices.Equal(shortened, code.Shortened()) || !slices.Equal(punctured, code.Punctured()) || code.K() != c.K {
		rows := make([][]int, code.Checks())
		for i := range rows {
			rows[i] = code.AppendRow(nil, i)
		}
		// A preset or a file may bring punctured columns of its own.
		if code, err = ldpc.New(code.N(), rows); err == nil {
			code, err = thin(code, shortened, punctured)
		}
		if err != nil {
			return nil, err
		}
	}
	if code.K() != c.K || code.Transmitted() != c.Transmitted {
		return nil, fmt.Errorf("its matrix gives a (%d,%d) code, not (%d,%d): measure it again", code.Transmitted(), code.K(), c.Transmitted, c.K)
	}
	return code, nil
}

func thin(code *ldpc.Code, shortened, punctured []int) (*ldpc.Code, error) {
	code, err := code.Shorten(shortened)
	if err != nil {
		return nil, err
	}
	return code.Puncture(punctured)
}

func findMatrix(c ber.Code, codes []*ldpc.Code) (*ldpc.Code, error) {
	if c.Fingerprint == "" {
		return nil, errors.New("it records no fingerprint, so its matrix is unknown")
	}
	var candidates []*ldpc.Code
	if code, err := standard.Code(c.Name); err == nil {
		candidates = append(candidates, code)
	}
	candidates = append(candidates, codes...)
	if code, err := fromTaps(c); err == nil {
		candidates = append(candidates, code)
	}
	for _, name := range ldpc.PresetNames() {
		code, err := ldpc.Preset(name)
		if err != nil {
			return nil, err
		}
		candidates = append(candidates, code)
	}
	for _, code := range candidates {
		if code.Fingerprint().String() == c.Fingerprint {
			return code, nil
		}
	}
	return nil, fmt.Errorf("no preset or file has its fingerprint %.16s: give the matrix with --code FILE", c.Fingerprint)
}

func fromTaps(c ber.Code) (*ldpc.Code, error) {
	h, err := ldpc.NewPolynomial(c.Taps...)
	if err != nil {
		return nil, err
	}
	code, err := ldpc.NewSimplex(h, c.N/max(c.Z, 1))
	if err != nil || c.Z <= 1 {
		return code, err
	}
	return code.Lift(c.Z, c.Shifts)
}

// savedColumns reads a list in a result file, where an empty one means none.
func savedColumns(list string, n int) ([]int, error) {
	if list == "" {
		return nil, nil
	}
	return columns.Parse(list, n)
}

// Lightest lists the counts of the least weights of s, up to so many of them.
func Lightest(s design.Spectrum, weights int) string {
	relation := "≥"
	if s.Exact {
		relation = "="
	}
	var terms []string
	for _, w := range slices.Sorted(maps.Keys(s.Counts)) {
		if w > 0 && s.Counts[w] > 0 && len(terms) < weights {
			terms = append(terms, fmt.Sprintf("A(%d)%s%d", w, relation, s.Counts[w]))
		}
	}
	return strings.Join(terms, ", ")
}

func (o *overlay) addUnionBounds(section *page.Section) {
	// A bound is of the code without its CRC, whose Eb/N0 is lower by the offset.
	type placed struct {
		*Bound
		offset float64
	}
	var drawn []placed
	for i, label := range o.labels {
		c := o.inputs[i].Curve
		b := placed{o.inputs[i].Bound, 10*math.Log10(float64(c.Code.K)/float64(c.Payload())) - o.kept}
		if b.Bound == nil || slices.Contains(drawn, b) {
			continue
		}
		if b.Missing != nil {
			section.Paragraphs = append(section.Paragraphs, fmt.Sprintf("%s has no union bound: %v.", label, b.Missing))
			continue
		}
		drawn = append(drawn, b)
		name, origin, maxWeight := label+", union bound", "all weights, counted exactly", b.code.N()
		if c.Decoder.CRC != 0 {
			name = label + ", union bound without the CRC"
		}
		if !b.spectrum.Exact {
			maxWeight = b.spectrum.MinDistance() + searchSpan
			name, origin = strings.Replace(name, ", union bound", ", union estimate", 1), fmt.Sprintf("weights up to %d, from a search that may miss codewords; it is too low at low Eb/N0, where heavier ones matter", maxWeight)
		}
		section.Paragraphs = append(section.Paragraphs,
			fmt.Sprintf("%s: for maximum-likelihood decoding, over %s. The lightest are %s.", name, origin, Lightest(b.spectrum, 3)))
		for j := range section.Figures {
			f, bound := &section.Figures[j], design.UnionBoundCER
			if f.Name == "ber" {
				bound = design.UnionBoundBER
			}
			o.addGuide(f, name, i, func(ebn0 float64) float64 { return bound(b.code, b.spectrum, maxWeight, ebn0-b.offset) })
		}
	}
}
