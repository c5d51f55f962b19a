package ber

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/bench"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/sim/trial"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// quick has errors in every block, at little cost.
func quick(stop Stop) Config {
	return Config{
		Code: must(ldpc.Preset("C1")), Decoder: decoder.Options{Precision: decoder.Int8, MaxIterations: 4},
		EbN0: []float64{3, 3.5}, Seed: 7, Stop: stop,
	}
}

func shardOf(c Config, index, count int) *Result {
	c.Shard, c.ShardCount = index, count
	return must(Run(context.Background(), c))
}

func whole(c Config) *Result { return shardOf(c, 0, 1) }

func wantSameCounts(t *testing.T, got, want []Point) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b Point) bool { a.Seconds = b.Seconds; return a == b }) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func wantRefusal(t *testing.T, err error, text string) {
	t.Helper()
	if _, ok := errors.AsType[*bench.ConfigError](err); !ok || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want a refusal with %q", err, text)
	}
}

func TestCountsDoNotDependOnThreads(t *testing.T) {
	for _, stop := range []Stop{{FrameErrors: 200}, {MaxFrames: 777}} {
		c := quick(stop)
		c.Threads = 1
		want := whole(c).Points
		if p := want[0]; p.FrameErrors < stop.FrameErrors || stop.MaxFrames > 0 && p.Frames != stop.MaxFrames {
			t.Errorf("%+v ended at %+v", stop, p)
		}
		for _, c.Threads = range []int{2, 7} {
			wantSameCounts(t, whole(c).Points, want)
		}
	}
}

func TestStreamFollowsSeedAndEbN0(t *testing.T) {
	c := quick(Stop{MaxFrames: 300})
	both := whole(c).Points
	c.EbN0 = []float64{3.5}
	wantSameCounts(t, whole(c).Points, both[1:])
	c.EbN0 = []float64{3.500001}
	near := whole(c).Points[0]
	c.EbN0, c.Seed = []float64{3.5}, 8
	if other := whole(c).Points[0]; near.counts() == both[1].counts() || other.counts() == both[1].counts() {
		t.Error("another seed or Eb/N0 gave the same frames")
	}
}

func differing(a, b []byte) (count int64) {
	for i := range a {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

// The packed counting is set beside a byte a bit, on a code whose message is not
// its first k columns.
func TestCountsMatchFrameByFrame(t *testing.T) {
	c := quick(Stop{MaxFrames: 300})
	c.Code, c.EbN0 = must(must(c.Code.Shorten([]int{1, 5})).Puncture([]int{200})), []float64{3}
	source, d := must(c.setup().Source(3)), must(decoder.New(c.Code, c.Decoder))
	out := decoder.Output{Message: make([]byte, c.Code.K()), Codeword: make([]byte, c.Code.N())}
	var want Point
	for i := range uint64(300) {
		frame := must(source.Frame(i))
		result := must(d.Decode(frame.LLR, out))
		bits, codeBits := differing(frame.Message, out.Message), differing(frame.Codeword, out.Codeword)
		want.add(&Point{Frames: 1, FrameErrors: min(bits, 1), BitErrors: bits, CodewordErrors: min(codeBits, 1), CodeBitErrors: codeBits, Iterations: int64(result.Iterations)})
		if result.Converged && codeBits > 0 {
			want.Undetected++
		}
	}
	if r := whole(c); r.Points[0].counts() != want.counts() || r.Code.Shortened != "1,5" || r.Code.MessagePositions == "" {
		t.Errorf("got %+v of %+v, want %+v", r.Points[0], r.Code, want)
	}
}

func TestResumeRaisesLimitsAndAddsPoints(t *testing.T) {
	c := quick(Stop{FrameErrors: 110})
	want := whole(c).Points
	c.File = filepath.Join(t.TempDir(), "r.json")
	first := c
	// The cut falls within the last block, when the errors have reached their limit.
	first.Stop, first.EbN0 = Stop{MaxFrames: want[1].Frames - 1}, []float64{3.5}
	whole(first)
	wantSameCounts(t, whole(c).Points, want)
	wantSameCounts(t, must(ReadFile(c.File)).Points, want)
	if files := must(os.ReadDir(filepath.Dir(c.File))); len(files) != 1 {
		t.Errorf("left behind %v", files)
	}
}

func TestTimeLimitEndsAPoint(t *testing.T) {
	for _, p := range whole(quick(Stop{Seconds: 1e-9})).Points {
		if p.Frames != blockFrames || p.Unfinished {
			t.Errorf("got %+v, want one block", p)
		}
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	base := quick(Stop{MaxFrames: 20})
	base.File, base.ShardCount = filepath.Join(t.TempDir(), "r.json"), 2
	shardOf(base, 0, 2)
	for want, change := range map[string]func(*Config){
		"the seed is 7, not 8":       func(c *Config) { c.Seed++ },
		"max_iterations is 4, not 5": func(c *Config) { c.Decoder.MaxIterations++ },
		"no_early_stop":              func(c *Config) { c.Decoder.NoEarlyStop = true },
		"not C4":                     func(c *Config) { c.Code = must(ldpc.Preset("C4")) },
		"punctured is unset, not 9":  func(c *Config) { c.Code = must(c.Code.Puncture([]int{9})) },
		"holds shard 0":              func(c *Config) { c.Shard = 1 },
		"shards is 2, not 3":         func(c *Config) { c.ShardCount = 3 },
		"already has 20 frames":      func(c *Config) { c.Stop.MaxFrames = 10 },
		"not overwritten": func(c *Config) {
			c.File += ".txt"
			must(0, os.WriteFile(c.File, []byte("my notes"), 0o600))
		},
	} {
		c := base
		change(&c)
		before := must(os.ReadFile(c.File))
		_, err := Run(t.Context(), c)
		wantRefusal(t, err, want)
		if !slices.Equal(before, must(os.ReadFile(c.File))) {
			t.Errorf("%s: the file changed", want)
		}
	}
}

func TestMergedShardsEqualTheWholeRun(t *testing.T) {
	c := quick(Stop{MaxFrames: 1100})
	want := whole(c).Points
	for _, count := range []int{3, 6} { // of 6, the last has no frames
		var shards []*Result
		for i := range count {
			shards = append(shards, shardOf(c, i, count))
		}
		older := shardOf(quick(Stop{MaxFrames: 300}), 1, count)
		earlier := must(Merge(shards[1], shards[0]))
		if missing := earlier.Missing(); len(missing) != count-2 || missing[0] != 2 {
			t.Errorf("missing %v of %d", missing, count)
		}
		all := must(Merge(slices.Concat([]*Result{older, earlier}, shards, []*Result{older})...))
		wantSameCounts(t, all.Points, want)
		if w := all.Warnings(); w != nil {
			t.Errorf("warnings %q", w)
		}

		path := filepath.Join(t.TempDir(), "all.json")
		must(0, errors.Join(earlier.WriteFile(path), all.WriteFile(path)))
		wantRefusal(t, earlier.WriteFile(path), "would be lost")
		wantSameCounts(t, must(Merge(must(ReadFile(path)), shards[2])).Points, want)
	}
}

func TestMergeNamesWhatIsWrong(t *testing.T) {
	c := quick(Stop{MaxFrames: 600})
	first := shardOf(c, 0, 4)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c.Shard, c.ShardCount = 1, 4
	cut, err := Run(ctx, c)
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if w := fmt.Sprint(must(Merge(first, cut)).Warnings()); !strings.Contains(w, "missing shards: 2-3") || !strings.Contains(w, "unfinished shards: 1;") {
		t.Errorf("warnings %s", w)
	}
	edited := shardOf(c, 0, 4)
	edited.Points[0].Iterations++
	_, err = Merge(first, edited)
	wantRefusal(t, err, "contradict")
	c.Seed++
	_, err = Merge(first, shardOf(c, 1, 4))
	wantRefusal(t, err, "seed")
}

func TestUncodedMatchesTheory(t *testing.T) {
	if got := UncodedBER(0); math.Abs(got-0.0786496035) > 1e-9 {
		t.Errorf("UncodedBER(0) = %v", got)
	}
	for _, p := range whole(Config{Uncoded: true, EbN0: []float64{-2, 4, 8}, Stop: Stop{MaxFrames: 1000}}).Points {
		if want := UncodedBER(p.EbN0) * 1000 * trial.UncodedBits; math.Abs(float64(p.BitErrors)-want) > 4*math.Sqrt(want) {
			t.Errorf("%g dB: %d bit errors, want %.0f", p.EbN0, p.BitErrors, want)
		}
	}
}

func TestMatchesIndependentDecoder(t *testing.T) {
	slow.Test(t, "simulates whole curves")
	rows := strings.Split(strings.TrimSpace(string(must(os.ReadFile("../../testdata/error-rates.tsv")))), "\n")[1:]
	if len(rows) != 16 {
		t.Fatalf("%d rows, want 16", len(rows))
	}
	for _, row := range rows {
		var name string
		var ebn0, frames, wrong, bits, undetected float64
		must(fmt.Sscan(row, &name, &ebn0, &frames, &wrong, &bits, &undetected))
		p := whole(Config{Code: must(ldpc.Preset(name)), EbN0: []float64{ebn0}, Seed: 1, Stop: Stop{FrameErrors: 150}}).Points[0]
		for what, pair := range map[string][2]float64{"codeword errors": {float64(p.CodewordErrors), wrong}, "undetected": {float64(p.Undetected), undetected}} {
			n := float64(p.Frames)
			pooled := (pair[0] + pair[1]) / (n + frames)
			if z := (pair[0]/n - pair[1]/frames) / math.Sqrt(pooled*(1-pooled)*(1/n+1/frames)); math.Abs(z) > 4 {
				t.Errorf("%s at %g dB: %g %s in %g frames is %.1f sigma from %g in %g", name, ebn0, pair[0], what, n, z, pair[1], frames)
			}
		}
	}
}

// A lanes decoder takes several blocks in a call, which in a shard are far apart.
func TestLongCallsChangeNoCount(t *testing.T) {
	const blocks, shards = 24, 2
	c := quick(Stop{MaxFrames: shards*blocks*blockFrames - 5})
	c.Decoder, c.EbN0, c.Threads = decoder.Options{Algorithm: decoder.MinSum, Schedule: decoder.Layered, MaxIterations: 3}, []float64{3}, 1
	var w trial.Worker
	if must(0, w.Prepare(c.setup(), 3)); w.Blocks() < 4 {
		t.Fatalf("the worker wants %d blocks at once", w.Blocks())
	}
	var sums []Point
	var sum Point
	for first := int64(blockFrames); first < c.Stop.MaxFrames; first += shards * blockFrames {
		span := []trial.Span{{First: uint64(first), Frames: int(min(blockFrames, c.Stop.MaxFrames-first))}}
		must(0, w.Simulate(t.Context(), span))
		sum.add(new(pointOf(span[0].Counts)))
		sums = append(sums, sum)
	}
	wantCounts := func(what string, want Point) {
		if got := shardOf(c, 1, shards).Points[0]; got.counts() != want.counts() {
			t.Errorf("%s: got %v, and block by block %v", what, got.counts(), want.counts())
		}
	}
	wantCounts("to the frame limit", sum)

	c.File = filepath.Join(t.TempDir(), "r.json")
	c.Stop.MaxFrames = 5000
	shardOf(c, 1, shards)
	c.Stop, c.Threads = Stop{FrameErrors: shards * sums[20].FrameErrors}, 2
	wantCounts("resumed to an error limit", sums[20])
}
