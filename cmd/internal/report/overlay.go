package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/bench/ber"
	"github.com/simplex-ldpc/ldpc/cmd/internal/figure"
)

// overlay is curves that share a horizontal axis.
//
// Eb/N0 leaves the bits of a CRC out, and curves that count them in are moved to
// match. Only if all would move alike do they stay as they were measured.
type overlay struct {
	inputs []Input
	labels []string
	kind   ber.ChannelKind // BSC or BEC, and empty over Eb/N0
	// kept is the shift that all the curves share, and so do not get.
	kept float64
}

// axisOf returns the kind of an overlay that can hold a curve.
func axisOf(c *ber.Result) ber.ChannelKind {
	if c.Channel.Kind.Binary() {
		return c.Channel.Kind
	}
	return ""
}

// byAxis splits the inputs that have a Curve into those of each overlay.
func byAxis(inputs []Input) (groups [][]Input) {
	var axes []ber.ChannelKind
	for _, in := range inputs {
		if in.Curve == nil {
			continue
		}
		i := place(&axes, axisOf(in.Curve))
		if i == len(groups) {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], in)
	}
	return groups
}

func newOverlay(inputs []Input) *overlay {
	o := &overlay{inputs: inputs, labels: curveLabels(inputs), kind: axisOf(inputs[0].Curve), kept: inputs[0].Curve.CRCShift()}
	if slices.ContainsFunc(inputs, func(in Input) bool { return in.Curve.CRCShift() != o.kept }) {
		o.kept = 0
	}
	return o
}

// curveLabels adds the file's name where a label alone is blank or ambiguous.
func curveLabels(inputs []Input) []string {
	labels := make([]string, len(inputs))
	uses := map[string]int{"": 1}
	for i, in := range inputs {
		labels[i] = in.Curve.Label()
		uses[labels[i]]++
	}
	for i, in := range inputs {
		if uses[labels[i]] > 1 {
			labels[i] += " (" + in.Name + ")"
		}
	}
	return labels
}

// shift returns how far to the right of its own points a curve is drawn.
func (o *overlay) shift(c *ber.Result) float64 { return c.CRCShift() - o.kept }

// moved returns the note for the legend of a curve, which is empty if it was not moved.
func (o *overlay) moved(c *ber.Result) string {
	if o.shift(c) == 0 {
		return ""
	}
	return fmt.Sprintf(", moved by %+.2f dB", o.shift(c))
}

// title adds the channel, if all the curves share one other than BPSK over AWGN.
func (o *overlay) title(text string) string {
	if names := o.channelNames(); len(names) == 1 && o.inputs[0].Curve.Channel.Kind != "" {
		return text + ", " + names[0]
	}
	return text
}

func (o *overlay) channelNames() (names []string) {
	for _, in := range o.inputs {
		place(&names, in.Curve.Channel.String())
	}
	return names
}

func (o *overlay) levelName() string {
	switch o.kind {
	case ber.BSC:
		return "Probability of a flip"
	case ber.BEC:
		return "Probability of an erasure"
	}
	return "Eb/N0 (dB)"
}

func (o *overlay) axis() figure.Axis {
	axis := figure.Axis{Label: o.levelName()}
	switch {
	case o.kind != "":
		const widestLinear = 30
		low, high := math.Inf(1), 0.0
		for _, in := range o.inputs {
			for _, p := range in.Curve.Points {
				low, high = min(low, p.Probability), max(high, p.Probability)
			}
		}
		axis.Log = low > 0 && high > widestLinear*low
	case o.kept != 0:
		axis.Label += ", with the CRC counted as message bits"
	case o.hasCRC():
		axis.Label += ", with the CRC counted as overhead"
	}
	return axis
}

func (o *overlay) hasCRC() bool {
	return slices.ContainsFunc(o.inputs, func(in Input) bool { return in.Curve.Decoder.CRC != 0 })
}

// introduction says what the channels are, and what Eb is.
func (o *overlay) introduction() string {
	switch o.kind {
	case ber.BSC:
		return "The binary symmetric channel, which flips each bit with the given probability."
	case ber.BEC:
		return "The binary erasure channel, which erases each bit with the given probability. A bit that stays unknown is guessed."
	}
	text := strings.ReplaceAll(strings.Join(o.channelNames(), "; "), "over AWGN", "over additive white Gaussian noise") + ". Eb is the energy for each message bit"
	switch {
	case o.kept != 0:
		return text + fmt.Sprintf(", those of the CRC included. To count them as overhead, add %.2f dB.", o.kept)
	case slices.ContainsFunc(o.inputs, func(in Input) bool { return o.shift(in.Curve) != 0 }):
		return text + " that is not part of a CRC. Curves that counted their CRC as message bits are moved to match; their own tables are as measured."
	case o.hasCRC():
		return text + " that is not part of a CRC."
	}
	return text + "."
}
