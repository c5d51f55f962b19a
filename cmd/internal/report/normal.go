package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/page"
	"github.com/simplex-ldpc/ldpc/design"
)

// size is the bits that a code sends, and the bits of its message other than a CRC.
type size struct{ n, k int }

func sizeOf(c *ber.Result) size { return size{cmp.Or(c.Code.Transmitted, c.Code.N), c.Payload()} }

func (s size) String() string { return fmt.Sprintf("(%d,%d)", s.n, s.k) }

// checkNormal says why a curve has no normal approximation.
func checkNormal(c *ber.Result) error {
	if s := sizeOf(c); s.k < 1 || s.k >= s.n {
		return fmt.Errorf("its size is %v, want a rate between 0 and 1", s)
	}
	if !c.Channel.BinaryAWGN() && !c.Channel.Kind.Binary() {
		return fmt.Errorf("it is of %v, want BPSK or QPSK over AWGN, BSC or BEC", c.Channel)
	}
	return nil
}

// NormalWarnings names the curves that lack the normal approximation that they ask for.
func NormalWarnings(inputs []Input) (lines []string) {
	for _, in := range inputs {
		if in.Normal && in.Curve != nil && !in.Curve.Code.Uncoded {
			if err := checkNormal(in.Curve); err != nil {
				lines = append(lines, fmt.Sprintf("%s has no normal approximation: %v", in.Name, err))
			}
		}
	}
	return lines
}

func (in Input) hasNormal() bool {
	return in.Normal && !in.Curve.Code.Uncoded && checkNormal(in.Curve) == nil
}

// normal estimates the least frame error rate of any code of a size, at a place on the
// overlay's axis. The forms are those of Polyanskiy, Poor and Verdú (2010).
func (o *overlay) normal(s size, x float64) float64 {
	if o.kind == "" {
		return design.NormalApproximation(s.n, s.k, x+o.kept)
	}
	n := float64(s.n)
	margin, dispersion := n*(1-x)-float64(s.k), x*(1-x)
	if o.kind == ber.BSC && x > 0 {
		entropy, gap := -x*math.Log2(x)-(1-x)*math.Log2(1-x), math.Log2((1-x)/x)
		margin, dispersion = n*(1-entropy)-float64(s.k)+math.Log2(n)/2, dispersion*gap*gap
	}
	return math.Erfc(margin/math.Sqrt(2*n*dispersion)) / 2
}

func (o *overlay) addNormalApproximations(section *page.Section) {
	for _, line := range NormalWarnings(o.inputs) {
		section.Paragraphs = append(section.Paragraphs, line+".")
	}
	var sizes []size
	for _, in := range o.inputs {
		if in.hasNormal() {
			place(&sizes, sizeOf(in.Curve))
		}
	}
	suffix := ""
	if o.kind == "" && len(o.channelNames()) > 1 {
		suffix = ", BPSK over AWGN"
	}
	for i, s := range sizes {
		for j := range section.Figures {
			if f := &section.Figures[j]; f.Name != "ber" {
				// Style -5 has the solid line of uncoded BPSK.
				o.addGuide(f, fmt.Sprintf("normal approximation %v%s", s, suffix), -1-i%4, func(x float64) float64 { return o.normal(s, x) })
			}
		}
	}
}
