package ber

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/nr"
)

func publishedPath(t *testing.T, name string) string {
	t.Helper()
	slow.Test(t, "simulates a published curve")
	return filepath.Join(corpus.Dir(t), "standards", "curves", name)
}

// published5G returns the points of one of AFF3CT's curves, from one Eb/N0 to another.
func published5G(t *testing.T, curve string, from, to float64) (points []Point) {
	t.Helper()
	for line := range strings.Lines(string(must(os.ReadFile(publishedPath(t, "5G_points.txt"))))) {
		if rest, ok := strings.CutPrefix(line, curve+" "); ok {
			var p Point
			if must(fmt.Sscan(rest, &p.EbN0, &p.Frames, &p.BitErrors, &p.FrameErrors)); p.EbN0 >= from && p.EbN0 <= to {
				points = append(points, p)
			}
		}
	}
	if len(points) < 2 {
		t.Fatalf("%s has %d points from %g to %g dB", curve, len(points), from, to)
	}
	return points
}

// wantPublished tests each point, and then all together, which shows a smaller bias.
func wantPublished(t *testing.T, published []Point, simulate func(Point) Point) {
	t.Helper()
	sum := 0.0
	for _, want := range published {
		got := simulate(want)
		fer := func(p Point) float64 { return float64(p.FrameErrors) / float64(p.Frames) }
		z := math.Copysign(apart(got.FrameErrors, got.Frames, want.FrameErrors, want.Frames), fer(got)-fer(want))
		t.Logf("%g dB: FER %.2e (%d errors), published %.2e, %+.1f standard errors", want.EbN0, fer(got), got.FrameErrors, fer(want), z)
		if sum += z; !(math.Abs(z) < 3.5) {
			t.Errorf("%g dB: the FER is %.2e, want %.2e", want.EbN0, fer(got), fer(want))
		}
	}
	if z := sum / math.Sqrt(float64(len(published))); math.Abs(z) > 3.5 {
		t.Errorf("the curve is %+.1f standard errors from the published one", z)
	}
}

// at simulates a multiple of the frames of a published point.
func (c Config) at(p Point, times int64) Point {
	c.EbN0, c.Seed, c.Stop = []float64{p.EbN0}, 1, Stop{MaxFrames: times * p.Frames}
	return whole(c).Points[0]
}

func TestPublished5GSumProduct(t *testing.T) {
	for curve, o := range map[string]decoder.Options{
		"k512-flooding-spa-i20": {MaxIterations: 20, NoEarlyStop: true},
		"k512-layered-spa-i10":  {MaxIterations: 10, NoEarlyStop: true, Schedule: decoder.Layered},
	} {
		t.Run(curve, func(t *testing.T) {
			c := Config{Block: &nr.Block{BaseGraph: 2, Z: 64, KPrime: 512, E: 1024}, Decoder: o}
			wantPublished(t, published5G(t, curve, 0.5, 2), func(p Point) Point { return c.at(p, 1+3000/p.Frames) })
		})
	}
}

// The published decoder is not one of ours, so the test has its own.
func TestPublished5GOffsetMinSum(t *testing.T) {
	published := published5G(t, "k6144-layered-oms-i10", 1.1, 1.4)
	c := Config{Block: &nr.Block{BaseGraph: 1, Z: 288, KPrime: 6144, E: 12288}, Seed: 1}
	mother := must(c.Block.Code())
	textbook := newOffsetMinSum(mother, c.Block.E)
	wantPublished(t, published, func(want Point) Point {
		source, p := must(c.setup().Source(want.EbN0)), Point{Frames: min(2*want.Frames, 800)}
		for i := range uint64(p.Frames) {
			f := must(source.Frame(i))
			if !slices.EqualFunc(f.Message, textbook.decode(f.LLR)[:len(f.Message)], func(bit byte, llr float32) bool { return (bit == 1) == (llr < 0) }) {
				p.FrameErrors++
			}
		}
		return p
	})

	for _, algorithm := range []decoder.Algorithm{decoder.MinSum, decoder.SumProduct} {
		c.Decoder = decoder.Options{Algorithm: algorithm, Schedule: decoder.Layered, MaxIterations: 10}
		var ours, theirs int64
		for _, want := range published {
			got := c.at(want, 1)
			t.Logf("%g dB: our %s loses %d frames of %d, and the published decoder %d", want.EbN0, algorithm, got.FrameErrors, got.Frames, want.FrameErrors)
			ours, theirs = ours+got.FrameErrors, theirs+want.FrameErrors
		}
		if ours >= theirs {
			t.Errorf("our %s loses %d frames, want fewer than the published decoder's %d", algorithm, ours, theirs)
		}
	}
}

// offsetMinSum is layered min-sum in float32, with an offset of 0.5 and 10 iterations.
type offsetMinSum struct {
	code      *ldpc.Code
	sent      []int // the column of each LLR
	rows      [][]int
	messages  [][]float32
	posterior []float32
}

// newOffsetMinSum is for redundancy version 0, which sends the first e columns that can be sent.
func newOffsetMinSum(code *ldpc.Code, e int) *offsetMinSum {
	d := &offsetMinSum{code: code, posterior: make([]float32, code.N())}
	unsent := slices.Concat(code.Punctured(), code.Shortened())
	for column := 0; len(d.sent) < e; column++ {
		if !slices.Contains(unsent, column) {
			d.sent = append(d.sent, column)
		}
	}
	for i := range code.Checks() {
		// A check whose own parity bit is not sent only ever gives messages of 0.
		if row := code.AppendRow(nil, i); slices.Max(row) <= d.sent[e-1] {
			d.rows, d.messages = append(d.rows, row), append(d.messages, make([]float32, len(row)))
		}
	}
	return d
}

// decode returns the posteriors.
func (d *offsetMinSum) decode(llr []float32) []float32 {
	const certain, iterations = 1e6, 10
	clear(d.posterior)
	for _, column := range d.code.Shortened() {
		d.posterior[column] = certain
	}
	for i, column := range d.sent {
		d.posterior[column] = llr[i]
	}
	for _, m := range d.messages {
		clear(m)
	}
	for range iterations {
		for i, row := range d.rows {
			d.update(row, d.messages[i])
		}
	}
	return d.posterior
}

// update works on the bits of floats, whose magnitudes order as integers do, to spare
// the branches.
func (d *offsetMinSum) update(row []int, messages []float32) {
	const offset, sign = 0.5, 1 << 31
	var parity uint32
	least, second := uint32(sign-1), uint32(sign-1)
	for j, column := range row {
		d.posterior[column] -= messages[j]
		x := math.Float32bits(d.posterior[column])
		parity ^= x
		least, second = min(least, x&^sign), min(second, max(least, x&^sign))
	}
	reduced := func(x uint32) uint32 { return math.Float32bits(max(math.Float32frombits(x)-offset, 0)) }
	toLeast, toOthers := reduced(second), reduced(least)
	for j, column := range row {
		x, magnitude := math.Float32bits(d.posterior[column]), toOthers
		if x&^sign == least {
			magnitude = toLeast
		}
		messages[j] = math.Float32frombits(magnitude | (parity^x)&sign)
		d.posterior[column] += messages[j]
	}
}

func TestPublishedRayleigh(t *testing.T) {
	trace := must(ReadFile(publishedPath(t, "Uncoded_Rayleigh_K4003_QAM_max_bps4.txt")))
	if got := trace.Channel.String(); got != "16-QAM (max-log) over Rayleigh fading" {
		t.Fatalf("the trace is of %s", got)
	}
	c := Config{Uncoded: true, UncodedBits: trace.Code.K, Channel: Rayleigh, Constellation: named("16qam"), MaxLog: true}
	wantPublished(t, slices.DeleteFunc(trace.Points, func(p Point) bool { return p.EbN0 > 42 }), func(want Point) Point {
		got := c.at(want, 1)
		// The variance of a count is at most four times its mean, for the bits of a symbol.
		if a, b := float64(got.BitErrors), float64(want.BitErrors); math.Abs(a-b) > 3*math.Sqrt(4*(a+b)) {
			t.Errorf("%g dB: the BER is %.2e, want %.2e", want.EbN0, got.BER, want.BER)
		}
		return got
	})
}
