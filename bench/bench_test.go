package bench_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

func smallConfig(t *testing.T) bench.ThroughputConfig {
	t.Helper()
	code, err := ldpc.Preset("C4")
	if err != nil {
		t.Fatal(err)
	}
	return bench.ThroughputConfig{
		Codes: []*ldpc.Code{code}, Decoders: bench.OnEveryBackend(decoder.Options{}),
		EbN0: 2, Seed: 1, Frames: 70, Timing: bench.Timing{Repeats: 3},
	}
}

func measure(t *testing.T, c bench.ThroughputConfig) bench.Throughput {
	t.Helper()
	m, err := bench.MeasureThroughput(c)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestEveryRowHasTheKnownErrorRate(t *testing.T) {
	slow.Test(t, "simulates every row")
	// C4 at 2 dB, from testdata/error-rates.tsv.
	const cer, iterations = 0.1842, 24.58
	const frames = 400
	c := smallConfig(t)
	c.Frames, c.Reference = frames, true
	m := measure(t, c)
	if len(m.Results) != len(kernels.Backends()) || len(m.References) != 1 || len(m.Encoders) != 1 {
		t.Fatalf("got %d results, %d references and %d encoders", len(m.Results), len(m.References), len(m.Encoders))
	}
	reference := m.References[0]
	if math.Abs(reference.CER-cer) > 4*math.Sqrt(cer*(1-cer)/frames) {
		t.Errorf("the reference has a codeword error rate of %g, want about %g", reference.CER, cer)
	}
	// A count between 0 and 100 has a standard deviation of at most 50.
	if math.Abs(reference.MeanIterations-iterations) > 3*50/math.Sqrt(frames) {
		t.Errorf("the reference takes %g iterations, want about %g", reference.MeanIterations, iterations)
	}
	for _, r := range m.Results {
		// Rounding decides a few of the frames that take long to converge.
		if math.Abs(r.CER-reference.CER) > 0.015 || math.Abs(r.MeanIterations-reference.MeanIterations) > 1 {
			t.Errorf("%s: error rate %g after %g iterations, but the reference has %g after %g on the same frames",
				r.Backend, r.CER, r.MeanIterations, reference.CER, reference.MeanIterations)
		}
		if r.Frames != frames || r.Repeats != 3 || !r.Kernel.Generated {
			t.Errorf("%s: got %d frames, %d repeats and kernel %+v", r.Backend, r.Frames, r.Repeats, r.Kernel)
		}
		if math.Abs(r.Speedup*r.NSPerFrame-reference.NSPerFrame) > 1e-9*reference.NSPerFrame {
			t.Errorf("%s: speedup %g is not %g over %g", r.Backend, r.Speedup, reference.NSPerFrame, r.NSPerFrame)
		}
	}
}

func TestCountsDependOnTheSeedAlone(t *testing.T) {
	c := smallConfig(t)
	c.Decoders = c.Decoders[:1]
	want := measure(t, c).Results[0]

	c.Decoders[0].Threads, c.Timing = 3, bench.Timing{Duration: 20 * time.Millisecond, Repeats: 2}
	if got := measure(t, c).Results[0]; got.Errors != want.Errors || got.MeanIterations != want.MeanIterations {
		t.Errorf("threads and timing changed the counts from %+v to %+v", want, got)
	}
	c.Seed++
	if got := measure(t, c).Results[0]; got.MeanIterations == want.MeanIterations {
		t.Errorf("another seed gave the same %g iterations", got.MeanIterations)
	}
}

func TestWeightSweep(t *testing.T) {
	codes, err := bench.WeightSweep()
	if err != nil {
		t.Fatal(err)
	}
	if len(codes) != 25 {
		t.Fatalf("got %d codes, want 25", len(codes))
	}
	for i, code := range codes {
		w, n := 3+i/5*2, []int{162, 182, 242, 363, 484}[i%5]
		if code.K() != 121 || code.N() != n || code.Edges() != w*(n-121) {
			t.Errorf("code %d is %s with %d edges, want n=%d and w=%d", i, code.Name(), code.Edges(), n, w)
		}
		d, err := decoder.New(code, decoder.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !d.Kernel().Generated {
			t.Errorf("w=%d, n=%d has no generated kernel, so the model would mix kinds of kernel", w, n)
		}
	}
}

func TestReportRoundTrips(t *testing.T) {
	c := smallConfig(t)
	c.Frames, c.Reference = 2, true // fewer frames than repeats
	report := bench.NewReport("bench", "--json")
	report.Throughput = measure(t, c)
	sweep, err := bench.RateSweep(c.Codes[0])
	if err != nil {
		t.Fatal(err)
	}
	report.Fits, err = bench.MeasureModel(bench.ModelConfig{Codes: sweep, Decoders: c.Decoders, Timing: bench.Timing{Repeats: 1}})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := report.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	read := new(bench.Report)
	if err := json.Unmarshal(file.Bytes(), read); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(read, report) {
		t.Errorf("read back %+v, wrote %+v", read, report)
	}
}

func TestBadSettings(t *testing.T) {
	for want, spoil := range map[string]func(*bench.ThroughputConfig){
		"no code":               func(c *bench.ThroughputConfig) { c.Codes = nil },
		"code 1 is nil":         func(c *bench.ThroughputConfig) { c.Codes = append(c.Codes, nil) },
		"no decoder":            func(c *bench.ThroughputConfig) { c.Decoders = nil },
		`"sse2" is unknown`:     func(c *bench.ThroughputConfig) { c.Decoders[0].Backend = "sse2" },
		"Eb/N0 is +Inf":         func(c *bench.ThroughputConfig) { c.EbN0 = math.Inf(1) },
		"frames is -1":          func(c *bench.ThroughputConfig) { c.Frames = -1 },
		"thread count is -1":    func(c *bench.ThroughputConfig) { c.Decoders[0].Threads = -1 },
		"batch has -1 frames":   func(c *bench.ThroughputConfig) { c.Batch = -1 },
		"repeats is -1":         func(c *bench.ThroughputConfig) { c.Repeats = -1 },
		"measuring time is -1s": func(c *bench.ThroughputConfig) { c.Duration = -time.Second },
	} {
		c := smallConfig(t)
		spoil(&c)
		_, err := bench.MeasureThroughput(c)
		if _, ok := errors.AsType[*bench.ConfigError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want a ConfigError with %q", err, want)
		}
	}
}

func TestModelNeedsThreeSizes(t *testing.T) {
	c := smallConfig(t)
	_, err := bench.MeasureModel(bench.ModelConfig{Codes: slices.Repeat(c.Codes, 3), Decoders: c.Decoders})
	if err == nil || !strings.Contains(err.Error(), "3 or more sizes, got 1") {
		t.Errorf("got error %v, want one about the number of sizes", err)
	}
}

func TestSchedulesAndBatches(t *testing.T) {
	c := smallConfig(t)
	c.Reference = true
	c.Decoders = []decoder.Options{{Precision: decoder.Int8, MaxIterations: 8}, {Precision: decoder.Int8, MaxIterations: 8, Schedule: decoder.Layered}}
	first := measure(t, c)
	if r := first.References; len(r) != 2 || r[0].Schedule != decoder.Flooding || r[1].Schedule != decoder.Layered || r[1].MeanIterations >= r[0].MeanIterations {
		t.Fatalf("want a reference for each schedule, and fewer iterations of the layered one: %+v", r)
	}
	for i, r := range first.Results {
		if ref := first.References[i]; r.Schedule != ref.Schedule || r.Speedup != ref.NSPerFrame/r.NSPerFrame {
			t.Errorf("the %s row has the speedup %g, which is not over its own reference", r.Schedule, r.Speedup)
		}
	}
	c.Reference = false
	for batch, want := range map[int][2]int{0: {64, 70}, 1: {1, 1}, 48: {48, 48}, 100: {70, 70}} {
		c.Batch = batch
		for i, r := range measure(t, c).Results {
			if r.Workload.Batch != want[i] || r.Errors != first.Results[i].Errors {
				t.Errorf("batch %d, %s: calls of %d frames with %+v, want %d with %+v", batch, r.Schedule, r.Workload.Batch, r.Errors, want[i], first.Results[i].Errors)
			}
		}
	}
}
