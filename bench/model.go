package bench

import (
	"context"
	"math"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

const (
	modelFrames = 128
	modelEbN0   = 3 // dB
	// minModelSizes is the fewest edge counts that a line can fail to fit.
	minModelSizes = 3
)

// ModelConfig says what MeasureModel measures: one fit for each decoder, over
// all the codes.
type ModelConfig struct {
	// Codes is usually WeightSweep or RateSweep.
	Codes []*ldpc.Code
	// Decoders holds the settings of each fit. The model sets MaxIterations,
	// NoEarlyStop and Threads itself.
	Decoders []decoder.Options
	Seed     uint64

	Timing
}

// Fit is the least-squares line
//
//	time of one iteration = InterceptNS + SlopeNSPerEdge * n * <wc>
//
// where <wc> is the average column weight, so that n * <wc> counts the edges.
type Fit struct {
	Arithmetic
	Workload ModelWorkload `json:"workload"`

	SlopeNSPerEdge float64 `json:"slope_ns_per_edge"`
	InterceptNS    float64 `json:"intercept_ns"`
	R2             float64 `json:"r2"`
	WorstResidual  float64 `json:"worst_residual"` // the Residual of largest magnitude
	WorstPoint     int     `json:"worst_point"`    // its index in Points

	// Relative fits the same points so that small codes count as much as large
	// ones. WholeVectors also charges for the idle lanes of a last vector, and is
	// nil if there are none. Both are nil in a report that predates them, and
	// where too few times were positive.
	Relative     *RelativeFit `json:"relative,omitempty"`
	WholeVectors *RelativeFit `json:"whole_vectors,omitempty"`

	Points []ModelPoint `json:"points"`
}

// ModelWorkload is the job that was timed at each point of a Fit.
type ModelWorkload struct {
	EbN0       float64 `json:"ebn0_db"`
	Iterations [2]int  `json:"iterations"` // the two runs whose times are subtracted
	Seed       uint64  `json:"seed"`
	Frames     int     `json:"frames"`
	Batch      int     `json:"batch"` // the largest of any point
	Repeats    int     `json:"repeats"`
}

// ModelPoint is the time of one iteration on one code.
type ModelPoint struct {
	CodeInfo
	Kernel          Kernel  `json:"kernel"`
	RowWeight       float64 `json:"row_weight"` // w, or the average where rows differ
	Rate            float64 `json:"rate"`
	AvgColumnWeight float64 `json:"avg_column_weight"`
	Checks          int     `json:"checks,omitempty"`
	// IdleLanes counts the lanes that hold no check, in the partly filled vectors
	// of a band or of circulants.
	IdleLanes int `json:"idle_lanes,omitempty"`

	MeasuredNS  float64 `json:"measured_ns"`
	Spread      float64 `json:"spread"`
	PredictedNS float64 `json:"predicted_ns"`
	Residual    float64 `json:"residual"` // (measured - predicted) / measured
}

// MeasureModel times one iteration of each decoder on each code, free of the
// fixed cost of a frame, and fits it to the number of edges. Bad settings give
// a [*ConfigError].
func MeasureModel(c ModelConfig) ([]Fit, error) {
	timing, err := c.resolve()
	if err != nil {
		return nil, err
	}
	if err := checkSubjects(c.Codes, c.Decoders); err != nil {
		return nil, err
	}
	sizes := map[int]bool{}
	for _, code := range c.Codes {
		sizes[code.Edges()] = true
	}
	if len(sizes) < minModelSizes {
		return nil, invalidf("the model needs codes of %d or more sizes, got %d; add codes of other lengths",
			minModelSizes, len(sizes))
	}

	var timers []timer
	byDecoder := make([][]*iterationTimer, len(c.Decoders))
	for _, code := range c.Codes {
		frames, err := newFrameSet(code, modelFrames, modelEbN0, c.Seed)
		if err != nil {
			return nil, err
		}
		for i, o := range c.Decoders {
			// This keeps out whole-frame routines, which only one length has. Without early
			// stop it is asked once, so it is no part of an iteration.
			o.Accept = func([]byte) bool { return true }
			t, err := newIterationTimer(frames, o)
			if err != nil {
				return nil, err
			}
			timers = append(timers, t)
			byDecoder[i] = append(byDecoder[i], t)
		}
	}
	if err := inTurns(context.Background(), timing, timers); err != nil {
		return nil, err
	}

	fits := make([]Fit, len(byDecoder))
	for i, sweep := range byDecoder {
		f := &fits[i]
		f.Arithmetic = describeArithmetic(sweep[0].many)
		f.Workload = ModelWorkload{
			EbN0: modelEbN0, Iterations: [2]int{fewIterations, manyIterations}, Seed: c.Seed,
			Frames: modelFrames, Repeats: timing.Repeats,
		}
		for _, t := range sweep {
			f.Points, f.Workload.Batch = append(f.Points, modelPoint(t)), max(f.Workload.Batch, t.batch)
		}
		f.solve()
		f.solveRelative()
	}
	return fits, nil
}

func modelPoint(t *iterationTimer) ModelPoint {
	code := t.frames.code
	kernel := describeKernel(t.many)
	return ModelPoint{
		CodeInfo:        describeCode(code),
		Kernel:          kernel,
		Checks:          code.Checks(),
		IdleLanes:       idleLanes(code, kernel),
		RowWeight:       float64(code.Edges()) / float64(code.Checks()),
		Rate:            code.Rate(),
		AvgColumnWeight: float64(code.Edges()) / float64(code.N()),
		MeasuredNS:      t.ns.median(),
		Spread:          t.ns.spread(),
	}
}

func idleLanes(code *ldpc.Code, k Kernel) int {
	run := 0 // consecutive checks that share vectors
	if s, ok := code.Simplex(); ok && k.BatchLayout == "band" {
		run = code.Checks() / max(s.Z, 1)
	} else if k.BatchLayout == "circulant" {
		run = code.CirculantSize()
	}
	if run == 0 {
		return 0
	}
	return code.Checks() / run * ((k.Lanes - run%k.Lanes) % k.Lanes)
}

// solve fits the line to the measured points and fills in what follows from it.
func (f *Fit) solve() {
	var edges, ns []float64
	for _, p := range f.Points {
		edges = append(edges, float64(p.Edges))
		ns = append(ns, p.MeasuredNS)
	}
	weights := equalWeights(len(ns))
	f.SlopeNSPerEdge = comoment(edges, ns, weights) / comoment(edges, edges, weights)
	f.InterceptNS = mean(ns, weights) - f.SlopeNSPerEdge*mean(edges, weights)
	predicted := make([]float64, len(edges))
	for i := range predicted {
		predicted[i] = f.InterceptNS + f.SlopeNSPerEdge*edges[i]
	}
	var residuals []float64
	f.R2, residuals, f.WorstPoint = judge(ns, predicted)
	f.WorstResidual = residuals[f.WorstPoint]
	for i := range f.Points {
		f.Points[i].PredictedNS, f.Points[i].Residual = predicted[i], residuals[i]
	}
}

// judge holds every fit to one standard, whatever it minimised: R^2 is that of
// the predictions themselves, in nanoseconds and with no weights.
func judge(measured, predicted []float64) (r2 float64, residuals []float64, worst int) {
	var unexplained float64
	for i, ns := range measured {
		unexplained += (ns - predicted[i]) * (ns - predicted[i])
		residuals = append(residuals, ratio(ns-predicted[i], ns))
		if math.Abs(residuals[i]) > math.Abs(residuals[worst]) {
			worst = i
		}
	}
	total := comoment(measured, measured, equalWeights(len(measured)))
	return ratio(total-unexplained, total), residuals, worst
}
