package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// forEachWay runs a test on whole frames, where the back end has them, on the
// passes and on lanes.
func forEachWay(t *testing.T, a kernels.Arithmetic, test func(*testing.T, Config)) {
	for _, b := range kernels.Backends() {
		for name, h := range map[string]layout.Matrix{"whole": band(150, presetTaps...), "passes": band(100, presetTaps...), "lanes": unstructured()} {
			t.Run(fmt.Sprint(a, "/", b, "/", name), func(t *testing.T) { test(t, config(h, b, a)) })
		}
	}
}

// cleanFrames returns a frame for each size of LLR, each a different codeword, and
// what the sink should get. A negative size also puts a NaN in the frame.
func cleanFrames(rng *rand.Rand, h layout.Matrix, sizes []float32) (llr []float32, want []delivery) {
	for _, size := range sizes {
		word := make([]byte, h.Cols())
		for c := range h.Cols() - h.Rows() {
			word[c] = byte(rng.IntN(2))
		}
		for i := range h.Rows() {
			row := h.Row(i)
			for _, c := range row[:len(row)-1] {
				word[row[len(row)-1]] ^= word[c]
			}
		}
		for _, bit := range word {
			llr = append(llr, size*(1-2*float32(bit)))
		}
		d := delivery{Outcome: Outcome{Converged: true, Iterations: 1}, bits: string(word)}
		if size < 0 {
			llr[len(llr)-1-rng.IntN(h.Cols())], d = float32(math.NaN()), delivery{rejected: true}
		}
		want = append(want, d)
	}
	return llr, want
}

// The sizes of LLRs within the range of ratios, and on either side of it.
const ordinary, strong, faint = 4, 1000, 1e-7

func pick(rng *rand.Rand, n int, from ...float32) []float32 {
	sizes := make([]float32, n)
	for i := range sizes {
		sizes[i] = from[rng.IntN(len(from))]
	}
	return sizes
}

func compare(t *testing.T, got, want []delivery) {
	t.Helper()
	for frame := range want {
		if g, w := got[frame], want[frame]; g != w {
			t.Fatalf("frame %d: got %+v, rejected %t; want %+v, rejected %t; same bits %t", frame, g.Outcome, g.rejected, w.Outcome, w.rejected, g.bits == w.bits)
		}
	}
}

func TestEveryFrameReachesTheSinkOnce(t *testing.T) {
	for a, sizes := range map[kernels.Arithmetic][]float32{
		kernels.Float32SumProduct: {ordinary, ordinary, strong, faint, -ordinary, -strong},
		kernels.Int8SumProduct:    {ordinary, ordinary, strong, -ordinary},
	} {
		forEachWay(t, a, func(t *testing.T, c Config) {
			p, rng := mustPlan(t, c), rand.New(rand.NewPCG(3, 3))
			workers := []Worker{p.NewWorker(), p.NewWorker(), p.NewWorker()}
			for _, frames := range []int{300, 1, 2, 3, 65} {
				llr, want := cleanFrames(rng, c.H, pick(rng, frames, sizes...))
				job := newJob(c.H, llr, 5)
				compare(t, decode(t, job, workers[0]), want)
				if job.Claim = 7; job.Claim < frames {
					compare(t, decode(t, job, workers...), want)
				}
			}
		})
	}
}

func TestBacklogOverflows(t *testing.T) {
	forEachWay(t, kernels.Float32SumProduct, func(t *testing.T, c Config) {
		w, rng := mustPlan(t, c).NewWorker().(*worker[float32]), rand.New(rand.NewPCG(4, 4))
		for _, beyond := range []int{backlogFrames, 2*backlogFrames + 1} {
			sizes := append(pick(rng, beyond, strong, faint), pick(rng, 50, ordinary, -ordinary)...)
			rng.Shuffle(len(sizes), func(i, j int) { sizes[i], sizes[j] = sizes[j], sizes[i] })
			llr, want := cleanFrames(rng, c.H, sizes)
			compare(t, decode(t, newJob(c.H, llr, 5), w), want)
			if cap(w.beyond.frames) > backlogFrames {
				t.Errorf("the backlog has grown to %d frames", cap(w.beyond.frames))
			}
		}
	})
}

// Ratios would clip strong LLRs, and raise faint ones.
func TestFramesBeyondRatiosKeepTheirSize(t *testing.T) {
	forEachWay(t, kernels.Float32SumProduct, func(t *testing.T, c Config) {
		rng := rand.New(rand.NewPCG(5, 5))
		llr, want := cleanFrames(rng, c.H, pick(rng, 70, ordinary, strong, faint))
		job := newJob(c.H, llr, 5)
		job.Posterior = make([]float32, len(llr))
		compare(t, decode(t, job, mustPlan(t, c).NewWorker()), want)
		for i, x := range job.Posterior {
			if gain := x / llr[i]; !(gain > 0.99 && gain < 20) {
				t.Fatalf("frame %d: the LLR %v has the posterior %v", i/c.H.Cols(), llr[i], x)
			}
		}
	})
}

func TestWholeFramesHandOnWhatOutlastsTheirBudget(t *testing.T) {
	backends := kernels.Backends()
	c := config(band(150, presetTaps...), backends[len(backends)-1], kernels.Int8SumProduct)
	whole := mustPlan(t, c)
	if !whole.Info().WholeFrames {
		t.Skip("this build has no whole-frame routines")
	}
	c.TableDriven = true
	rng, limit := rand.New(rand.NewPCG(6, 6)), wholeCallEdges/c.H.Edges()+10
	llr, _ := cleanFrames(rng, c.H, pick(rng, 9, ordinary))
	for i := range llr {
		if i/c.H.Cols()%3 != 0 {
			llr[i] = float32(2 * rng.NormFloat64())
		}
	}
	job := newJob(c.H, llr, limit)
	want := decode(t, job, mustPlan(t, c).NewWorker())
	if !slices.ContainsFunc(want, func(d delivery) bool { return d.Iterations == limit }) {
		t.Fatal("no frame reaches the limit")
	}
	compare(t, decode(t, job, whole.NewWorker()), want)
}
