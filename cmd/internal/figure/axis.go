package figure

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// shows keeps clear of the ends of float64, so that margins cannot overflow.
func (a Axis) shows(v float64) bool { return math.Abs(v) < 1e100 && (!a.Log || v > 1e-100) }

// extent is the range of the values on an axis.
type extent struct {
	Axis
	low, high float64
}

func newExtent(a Axis) extent { return extent{a, math.Inf(1), math.Inf(-1)} }

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if e.shows(v) {
			e.low, e.high = min(e.low, v), max(e.high, v)
		}
	}
}

// apply sets the range with a margin, which on a log axis ends at whole decades.
func (e extent) apply(axis *plot.Axis) {
	if e.low > e.high {
		e.low, e.high = 1, 1
	}
	axis.Label.Text, axis.Padding = e.Label, 0
	axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(11), sans(textSize)
	axis.Label.Padding = 4
	if e.Log {
		axis.Min = math.Pow10(int(math.Floor(math.Log10(e.low) - 0.1)))
		axis.Max = math.Pow10(int(math.Ceil(math.Log10(e.high))))
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
		return
	}
	margin := (e.high - e.low) / 25
	if size := max(math.Abs(e.low), math.Abs(e.high), 1); margin < size*1e-6 {
		margin = size / 4
	}
	axis.Min, axis.Max = e.low-margin, e.high+margin
	axis.Tick.Marker = plot.TickerFunc(roundTicks)
}

// roundTicks labels four to ten multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []plot.Tick {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 10))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 10 {
			step *= factor
		}
	}
	var ticks []plot.Tick
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		v := float64(i) * step
		ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'g', 8, 64)})
	}
	return ticks
}

func decadeTicks(low, high float64) []plot.Tick {
	first, last := int(math.Round(math.Log10(low))), int(math.Round(math.Log10(high)))
	stride := 1 + (last-first)/14
	var ticks []plot.Tick
	for power := first; power <= last; power += stride {
		v := math.Pow10(power)
		label := "1e" + strconv.Itoa(power)
		if power == 0 || last > 0 && first >= -3 && last <= 6 {
			label = strconv.FormatFloat(v, 'f', -1, 64)
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: label})
		for m := 2.0; m < 10 && stride == 1 && power < last; m++ {
			ticks = append(ticks, plot.Tick{Value: m * v})
		}
	}
	return ticks
}
