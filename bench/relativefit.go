package bench

import (
	"math"
	"slices"
)

// RelativeFit is the model
//
//	time of one iteration = InterceptNS + NSPerEdge * edges + NSPerCheck * checks
//
// with the least sum of squared relative residuals. In [Fit.WholeVectors] each
// idle lane counts as one more check, with its edges.
type RelativeFit struct {
	InterceptNS float64 `json:"intercept_ns"`
	NSPerEdge   float64 `json:"ns_per_edge"`
	// NSPerCheck is negative where light checks cost less for each edge than heavy
	// ones. It is 0 unless four or more codes, of several row weights, were fitted.
	NSPerCheck float64 `json:"ns_per_check"`

	// These are defined as in [Fit].
	R2            float64 `json:"r2"`
	WorstResidual float64 `json:"worst_residual"`
	WorstPoint    int     `json:"worst_point"`

	// These have a value for each of [Fit.Points].
	PredictedNS []float64 `json:"predicted_ns"`
	Residuals   []float64 `json:"residuals"`
}

func (f *Fit) solveRelative() {
	f.Relative = fitRelative(f.Points, func(p ModelPoint) int { return p.Checks })
	if slices.ContainsFunc(f.Points, func(p ModelPoint) bool { return p.IdleLanes > 0 }) {
		f.WholeVectors = fitRelative(f.Points, func(p ModelPoint) int { return p.Checks + p.IdleLanes })
	}
}

// fitRelative returns nil if too few times are positive. Noise can make one that
// is not, since each is a difference; it has no weight, but is judged.
func fitRelative(points []ModelPoint, checksOf func(ModelPoint) int) *RelativeFit {
	var edges, checks, ns, weights []float64
	usable := 0
	for _, p := range points {
		weight := 0.0
		if p.MeasuredNS > 0 {
			weight, usable = 1/(p.MeasuredNS*p.MeasuredNS), usable+1
		}
		rows := float64(checksOf(p))
		edges, checks = append(edges, rows*p.RowWeight), append(checks, rows)
		ns, weights = append(ns, p.MeasuredNS), append(weights, weight)
	}
	if usable < minModelSizes {
		return nil
	}

	ee, ec, cc := comoment(edges, edges, weights), comoment(edges, checks, weights), comoment(checks, checks, weights)
	et, ct := comoment(edges, ns, weights), comoment(checks, ns, weights)
	const rounding = 1e-9
	f := new(RelativeFit)
	switch det := ee*cc - ec*ec; {
	case ee <= rounding*math.Pow(mean(edges, weights), 2)*slices.Max(weights):
		// Every code fills the same vectors, so only the intercept is known.
	case usable > minModelSizes && det > rounding*ee*cc && slices.Min(checks) < slices.Max(checks):
		f.NSPerEdge, f.NSPerCheck = (et*cc-ct*ec)/det, (ct*ee-et*ec)/det
	default:
		f.NSPerEdge = et / ee
	}
	f.InterceptNS = mean(ns, weights) - f.NSPerEdge*mean(edges, weights) - f.NSPerCheck*mean(checks, weights)

	for i := range points {
		f.PredictedNS = append(f.PredictedNS, f.InterceptNS+f.NSPerEdge*edges[i]+f.NSPerCheck*checks[i])
	}
	f.R2, f.Residuals, f.WorstPoint = judge(ns, f.PredictedNS)
	f.WorstResidual = f.Residuals[f.WorstPoint]
	return f
}
