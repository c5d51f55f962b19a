package main

import (
	"math"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc/cmd/internal/cli"
)

// levelFlag is a flag that lists the points of a curve.
type levelFlag struct{ name, unit, exampleRange, exampleValue string }

var (
	ebn0Flag        = levelFlag{"--ebn0", "dB", "1:4:0.5", "2.5"}
	probabilityFlag = levelFlag{"--probability", "probabilities", "0.02:0.1:0.02", "0.05"}
)

// parseAll returns the points of every use of the flag, of which there must be one.
func (f levelFlag) parseAll(texts []string) (levels []float64, err error) {
	if len(texts) == 0 {
		return nil, cli.Usagef("%s is missing, want %s as FROM:TO:STEP or one value, such as %[1]s %[3]s", f.name, f.unit, f.exampleRange)
	}
	for _, text := range texts {
		points, err := f.parse(text)
		if err != nil {
			return nil, err
		}
		levels = append(levels, points...)
	}
	return levels, nil
}

func (f levelFlag) parse(text string) ([]float64, error) {
	const maxPoints = 10000
	var v []float64
	fields := strings.Split(text, ":")
	for _, field := range fields {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || len(fields) != 1 && len(fields) != 3 {
			return nil, cli.Usagef("%s is %q, want %s as FROM:TO:STEP or one value, such as %s or %s", f.name, text, f.unit, f.exampleRange, f.exampleValue)
		}
		v = append(v, x)
	}
	if len(v) == 1 {
		return v, nil
	}
	from, to, step := v[0], v[1], v[2]
	switch {
	case step <= 0 || to < from:
		return nil, cli.Usagef("%s is %q, want FROM:TO:STEP with FROM <= TO and STEP above 0", f.name, text)
	case from < to && (to-from)/step < 1-1e-9:
		return nil, cli.Usagef("%s is %q, whose step is longer than its range: the order is FROM:TO:STEP, as in %g:%g:%g", f.name, text, from, step, to)
	case (to-from)/step >= maxPoints:
		return nil, cli.Usagef("%s is %q, which is over %d points: take a longer step", f.name, text, maxPoints)
	}
	points := make([]float64, int((to-from)/step+1e-9)+1)
	for i := range points {
		points[i] = min(from+float64(i)*step, to) // rounding must not take a probability past its limit
	}
	return points, nil
}
