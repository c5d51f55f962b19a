package layout

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// layeredIterations also reads the messages that were made from stored ones.
const layeredIterations = 3

// checkLayered decodes random frames, as many as the layout holds, that have some of
// the checks.
func checkLayered(t *testing.T, m *interpreter, rng *rand.Rand, checks int, redundant bool) {
	t.Helper()
	frames, factor, n := 1, 1, m.h.Cols()-m.h.Rows()+checks
	if m.Name == LanesName {
		frames = m.Lanes
	}
	if redundant {
		factor = temper
	}
	clear(m.work[m.Input:][:m.h.Cols()*frames])
	channel := randomChannel(rng, n*frames)
	copy(m.work[m.Input:], channel)
	m.decodeLayers(checks, factor, layeredIterations)
	inLane := func(values []int, lane int) (frame []int) {
		for c := range n {
			frame = append(frame, values[c*frames+lane])
		}
		return frame
	}
	layers, rows := m.h.Layers(redundant), rowsOf(m.h, checks)
	for lane := range frames {
		want := layered(layers, inLane(channel, lane), factor, layeredIterations)
		if !slices.Equal(inLane(m.work[m.Output:], lane), want) {
			t.Fatalf("%s, %d checks, lane %d: the posteriors differ from the model's", m.Name, checks, lane)
		}
		checkSyndrome(t, m, rows, want)
		for i := range m.syndrome {
			m.syndrome[i] >>= 1
		}
	}
}

func layeredMatrices() map[string]Matrix {
	all, rng := matrices(), rand.New(rand.NewPCG(5, 5))
	maps.Copy(all, map[string]Matrix{
		"staircase by 3": staircase(rng, 5, 4, 3), "staircase by 20": staircase(rng, 4, 3, 20), "staircase of two layers": staircase(rng, 3, 2, 9),
	})
	return all
}

func TestTablesGiveLayeredIterations(t *testing.T) {
	for name, h := range layeredMatrices() {
		for _, s := range shapes {
			all := map[string]Builder{}
			if s.Lanes <= 4 { // wider vectors only hold more frames
				if all["lanes"] = Layered.Lanes; len(h.Powers()) > 0 {
					all["redundant"] = Layered.Redundant
				}
			}
			if s.Lanes > 1 && h.layering(false).z >= minRotated {
				all["single"] = Layered.Single
			}
			for kind, b := range all {
				t.Run(fmt.Sprint(name, s, kind), func(t *testing.T) {
					m, rng := build(t, b, h, s), rand.New(rand.NewPCG(6, 6))
					lengths := []int{h.Rows(), h.Rows()} // the second finds what the first has left
					if h.Band != nil {
						lengths = []int{h.Rows(), h.Z, h.Rows() - h.Z, (1 + rng.IntN(h.Rows()/h.Z)) * h.Z}
					}
					for _, checks := range lengths {
						checkLayered(t, m, rng, checks, kind == "redundant")
					}
				})
			}
		}
	}
}

func TestRotatedLayoutAroundWholeVectors(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, s := range []Shape{shapes[1], shapes[2], shapes[5]} {
		for _, z := range []int{s.Lanes - 1, s.Lanes, s.Lanes + 1, 2 * s.Lanes, 2*s.Lanes + 1} {
			for i := 0; i < 4 && z >= minRotated; i++ {
				for _, h := range []Matrix{randomBlocks(rng, z, 3+i, 4+i), staircase(rng, 2+i, 2+i, z)} {
					m := build(t, Layered.Single, h, s)
					if m.Name != "circulant" {
						t.Fatalf("Z=%d has the layout %s", z, m.Name)
					}
					checkLayered(t, m, rng, h.Rows(), false)
				}
			}
		}
	}
}

func TestLongLayersAreSplitIntoCalls(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(8, 8)), shapes[3]
	z := maxCallEdges/4 + 21
	h := lifted(z, 3, [][]int{{1, 77, z + 5, 2*z + 900}, {z, 2*z + 3}})
	m := build(t, Layered.Single, h, s)
	calls := slices.DeleteFunc(slices.Clone(m.Steps[Checks]), func(s Step) bool { return s.Op != Layer })
	if len(calls) <= 2 {
		t.Error("a layer is one call")
	}
	checkLayered(t, m, rng, h.Rows(), false)
}

func TestLayersHaveEveryCheckOnce(t *testing.T) {
	sorted := func(rows [][]int32) (all [][]int32) {
		for _, row := range rows {
			if len(row) > 0 {
				all = append(all, slices.Sorted(slices.Values(row)))
			}
		}
		slices.SortFunc(all, slices.Compare)
		return all
	}
	for name, h := range layeredMatrices() {
		for redundant, more := range map[bool][][]int32{false: nil, true: h.RedundantRows()} {
			if !reflect.DeepEqual(sorted(slices.Concat(h.Layers(redundant)...)), sorted(append(rowsOf(h, h.Rows()), more...))) {
				t.Errorf("%s, with redundant checks %t: the layers have other checks than H", name, redundant)
			}
		}
	}
}

func TestOrderOfLayers(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for name, c := range map[string]struct {
		h Matrix
		// want lists the rows of each layer.
		want [][]int
	}{
		"by block row":                     {lifted(2, 3, [][]int{{0, 3, 5}, {}, {1, 2}}), [][]int{{0, 1}, {4, 5}}},
		"by weight":                        {lifted(1, 5, [][]int{{0, 1, 2}, {1, 3}, {0, 2, 4}, {0, 4}}), [][]int{{1}, {3}, {0}, {2}}},
		"a band, in steps that never meet": {randomBand(rng, 1, 9, false, 0, 1, 3), [][]int{{0}, {4}, {8}, {1}, {5}, {2}, {6}, {3}, {7}}},
		"a staircase, regrouped":           {staircase(rng, 2, 2, 5), [][]int{{0, 2, 4, 6, 8}, {1, 3, 5, 7, 9}}},
	} {
		var got [][]int
		rows := rowsOf(c.h, c.h.Rows())
		for _, layer := range c.h.Layers(false) {
			var indexes []int
			for _, check := range layer {
				indexes = append(indexes, slices.IndexFunc(rows, func(row []int32) bool {
					return slices.Equal(slices.Sorted(slices.Values(row)), slices.Sorted(slices.Values(check)))
				}))
			}
			got = append(got, indexes)
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
