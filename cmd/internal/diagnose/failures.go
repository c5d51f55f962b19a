package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

const (
	// A few frames tell enough, and each is decoded several times more.
	keptFrames, keptLLRs = 8, 1 << 20
	// These are in nats. Codes work where the mean magnitude is about usual.
	faint, small, usual, large, huge, clip = 0.5, 2.0, 4.0, 20.0, 64.0, 12.0
	// largeShare of the LLRs must be large for them to count as saturated.
	largeShare = 0.05
	// More than railShare of int8 at the rail is saturation, and no offset of 128.
	railShare = 0.3
)

// Settings are the flags that change what an LLR means.
type Settings struct {
	scale.Conditioning
	FlipSign bool
}

// Failures keeps the first frames that did not decode, after any change of sign.
type Failures[T float32 | int8] struct {
	frames [][]T
	llrs   int
}

// Full reports whether Add would ignore a frame.
func (f *Failures[T]) Full() bool { return len(f.frames) >= keptFrames || f.llrs >= keptLLRs }

// Add keeps a copy of a frame, which has no NaN.
func (f *Failures[T]) Add(frame []T) {
	if !f.Full() {
		f.frames, f.llrs = append(f.frames, append([]T(nil), frame...)), f.llrs+len(frame)
	}
}

func nats[T float32 | int8](frame []T, c scale.Conditioning, negate bool) []float32 {
	llr := make([]float32, len(frame))
	for i, x := range frame {
		switch x := any(x).(type) {
		case int8:
			llr[i] = c.Int8(x)
		case float32:
			llr[i] = c.Float(x)
		}
		if negate {
			llr[i] = -llr[i]
		}
	}
	return llr
}

// level returns the mean magnitude of the finite LLRs that are no erasures, and the share
// of large ones among all that are none.
func (f *Failures[T]) level(c scale.Conditioning) (mean, saturated float64) {
	c.Clip = cmp.Or(c.Clip, scale.Float32Certain) // so that an int8 at the rail is a number
	var heard, finite float64
	for _, frame := range f.frames {
		for _, x := range nats(frame, c, false) {
			size := math.Abs(float64(x))
			if size > 0 {
				heard++
			}
			if size >= large {
				saturated++
			}
			if size > 0 && size < scale.Float32Certain {
				mean, finite = mean+size, finite+1
			}
		}
	}
	return mean / max(finite, 1), saturated / max(heard, 1)
}

// Hint says what the frames suggest, or returns "" if they look merely noisy. It tries each
// cure before it names it: decodes must take LLRs as they are, without a scale or a clip.
func (f *Failures[T]) Hint(given Settings, decodes func(llr []float32) bool) string {
	mean, saturated := f.level(given.Conditioning)
	if mean == 0 && saturated == 0 {
		return ""
	}
	// Fixed-point values are as far out of scale as they were before any clip.
	unclipped, _ := f.level(scale.Conditioning{Scale: given.Scale})
	rescaled, clipped := given.Conditioning, given.Conditioning
	rescaled.Scale, clipped.Clip = oneDigit(float64(given.Factor())*usual/cmp.Or(unclipped, usual)), clip

	var symptom string
	var cures []scale.Conditioning
	switch {
	case saturated >= largeShare:
		symptom, rescaled.Clip = fmt.Sprintf("%.0f%% of the LLRs are beyond %g nats, as if saturated or too large", 100*saturated, large), clip
		if cures = []scale.Conditioning{clipped, rescaled}; unclipped > huge {
			slices.Reverse(cures) // a clip alone would leave only the signs
		}
	case mean < small && unclipped < small:
		symptom, cures = fmt.Sprintf("the values average %.2g in magnitude, which is too small for LLRs", mean), []scale.Conditioning{rescaled}
	}
	if saturated >= largeShare {
		if hint := f.offsetHint(given, decodes); hint != "" {
			return hint
		}
	}
	const otherSign = "the LLRs seem to have the other sign"
	for _, negate := range []bool{false, true} {
		if negate && f.cured(given.Conditioning, true, decodes) {
			return otherSign + ": failed frames decode " + changes(given, given.Conditioning, true)
		}
		for _, c := range cures {
			if !f.cured(c, negate, decodes) {
				continue
			}
			if negate {
				symptom += ", and " + otherSign
			}
			return symptom + ": failed frames decode " + changes(given, c, negate)
		}
	}
	switch {
	case saturated >= largeShare:
		return symptom + "; see --llr-clip and --llr-scale"
	case symptom != "" && mean < faint:
		return symptom + "; see --llr-scale, unless the signal is that weak"
	}
	return ""
}

// offsetHint finds unsigned bytes around 128. As int8 they have the other sign, and the
// faintest are the largest, so a clip would seem to cure them but keep only hard bits.
func (f *Failures[T]) offsetHint(given Settings, decodes func([]float32) bool) string {
	frames, _ := any(f.frames).([][]int8)
	var centred Failures[int8]
	atRail := 0
	for _, frame := range frames {
		frame = slices.Clone(frame)
		for i, x := range frame {
			if frame[i] = x ^ math.MinInt8; x == math.MaxInt8 || x <= -math.MaxInt8 {
				atRail++
			}
		}
		centred.Add(frame)
	}
	// Clean int8 of the other sign decodes either way, and needs only the sign changed.
	if frames == nil || float64(atRail) > railShare*float64(f.llrs) || f.cured(given.Conditioning, true, decodes) {
		return ""
	}
	mean, _ := centred.level(scale.Conditioning{})
	c := scale.Conditioning{Scale: oneDigit(usual / cmp.Or(mean, usual)), Clip: given.Clip}
	for _, negate := range []bool{false, true} {
		if centred.cured(c, negate, decodes) {
			return strings.TrimSuffix("the bytes seem to be unsigned, around 128: failed frames decode once 128 is subtracted from each, "+changes(given, c, negate), ", ")
		}
	}
	return ""
}

// cured reports whether three in four of the frames decode.
func (f *Failures[T]) cured(c scale.Conditioning, negate bool, decodes func([]float32) bool) bool {
	spare := len(f.frames) / 4
	for _, frame := range f.frames {
		if !decodes(nats(frame, c, negate)) {
			if spare--; spare < 0 {
				return false
			}
		}
	}
	return true
}

func oneDigit(x float64) float32 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(min(max(x, scale.MinScale), scale.MaxScale), 'g', 1, 64), 32)
	return float32(x)
}

// changes names the flags that differ from those given.
func changes(given Settings, c scale.Conditioning, negate bool) string {
	var with, parts []string
	if c.Factor() != given.Factor() {
		with = append(with, fmt.Sprintf("--llr-scale %g", c.Scale))
	}
	if c.Clip != given.Clip {
		with = append(with, fmt.Sprintf("--llr-clip %g", c.Clip))
	}
	if negate && !given.FlipSign {
		with = append(with, "--flip-sign")
	}
	if len(with) > 0 {
		parts = append(parts, "with "+strings.Join(with, " "))
	}
	if negate && given.FlipSign {
		parts = append(parts, "without --flip-sign")
	}
	return strings.Join(parts, " and ")
}
