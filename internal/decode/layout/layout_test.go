package layout

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// iterations is enough for every stored message to be read again.
const iterations = 2

// builders returns every way to lay out one frame of a matrix.
func builders(h Matrix, s Shape) map[string]Builder {
	all := map[string]Builder{"single": Flooding.Single}
	if s.Lanes > 1 {
		all["staged"] = staged
		if h.Z > 1 {
			all["circulant"] = func(h Matrix, s Shape) (*Layout, error) { return circulant(h, nil, s) }
		}
	}
	if h.Band != nil && h.Band.Shifts != nil {
		all["band"] = func(h Matrix, s Shape) (*Layout, error) { return band(h, s, false) }
		all["generated"] = Flooding.Band
	}
	if len(h.Powers()) > 0 {
		all["redundant"] = Flooding.Redundant
	}
	return all
}

func forEachShape(t *testing.T, test func(*testing.T, Matrix, Shape)) {
	for name, h := range matrices() {
		for _, s := range shapes {
			t.Run(fmt.Sprint(name, s), func(t *testing.T) { test(t, h, s) })
		}
	}
}

func build(t *testing.T, b Builder, h Matrix, s Shape) *interpreter {
	t.Helper()
	l, err := b(h, s)
	if err != nil {
		t.Fatal(err)
	}
	return newInterpreter(l, h, s)
}

func randomChannel(rng *rand.Rand, n int) []int {
	channel := make([]int, n)
	for c := range channel {
		channel[c] = 1 + rng.IntN(prime-1)
	}
	return channel
}

// checkFrame decodes a random frame that has some of the checks.
func checkFrame(t *testing.T, m *interpreter, rng *rand.Rand, checks int, powers bool) {
	t.Helper()
	n := m.h.Cols() - m.h.Rows() + checks
	channel, rows, factor := randomChannel(rng, n), rowsOf(m.h, checks), 1
	if powers {
		for _, row := range m.h.RedundantRows() {
			if int(slices.Max(row)) < n {
				rows, factor = append(rows, row), temper
			}
		}
	}
	want := flood(rows, channel, factor, iterations)
	copy(m.work[m.Input:], channel)
	if m.decode(checks, iterations); !slices.Equal(m.work[m.Output:][:n], want) {
		t.Fatalf("%d checks: the posteriors differ from the model's", checks)
	}
	checkSyndrome(t, m, rows[:checks], want)
	if m.ColumnPass() != Variables {
		clear(m.work[m.Posterior:][:m.Span])
		if m.run(m.ColumnPass(), Gather); !slices.Equal(m.work[m.Output:][:n], want) {
			t.Fatalf("%d checks: the column pass differs from the variable pass", checks)
		}
	}
}

// checkSyndrome wants one bit for each check that has edges.
func checkSyndrome(t *testing.T, m *interpreter, rows [][]int32, posterior []int) {
	t.Helper()
	// A staged layout sorts its rows, a hidden form regroups them, and both only count them.
	named := (m.h.Band != nil || m.Name != "staged") && (m.Name != "circulant" || m.Certain == nil)
	seen, marked, failed := map[int]bool{}, 0, 0
	for i, w := range m.Words {
		mask := w.Mask(len(rows))
		marked, failed = marked+bits.OnesCount64(mask), failed+bits.OnesCount64(mask&m.syndrome[i])
		for ; named && mask != 0; mask &= mask - 1 {
			bit := bits.TrailingZeros64(mask)
			row := int(w.First) + bit*int(w.Stride)
			if seen[row] || m.syndrome[i]>>bit&1 != parity(rows[row], posterior) {
				t.Fatalf("%d checks: bit %d of word %d is not the only one for check %d, or is wrong", len(rows), bit, i, row)
			}
			seen[row] = true
		}
	}
	for _, row := range rows {
		marked, failed = marked-min(len(row), 1), failed-int(parity(row, posterior))
	}
	if marked != 0 || failed != 0 {
		t.Fatalf("%d checks: the words have %+d checks, and %+d that fail", len(rows), marked, failed)
	}
}

func TestTablesGiveFloodingIterations(t *testing.T) {
	forEachShape(t, func(t *testing.T, h Matrix, s Shape) {
		for name, b := range builders(h, s) {
			t.Run(name, func(t *testing.T) {
				m, rng := build(t, b, h, s), rand.New(rand.NewPCG(2, 2))
				// Each frame of a band finds what one of another length has left.
				lengths := []int{h.Rows()}
				if blocks := h.Rows() / h.Z; h.Band != nil {
					lengths = append(lengths, h.Z, h.Rows()-h.Z, (1+rng.IntN(blocks))*h.Z, min(s.Lanes, blocks)*h.Z)
				}
				for _, checks := range lengths {
					checkFrame(t, m, rng, checks, name == "redundant")
				}
			})
		}
	})
}

func TestLongPassesAreSplitIntoCalls(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(3, 3)), Shape{Lanes: 16, Window: 16, ElemBytes: 4}
	h := randomBand(rng, 2, maxCallEdges/8+100, false, 0, 5, 90, 4200)
	for _, name := range []string{"band", "generated", "redundant"} {
		t.Run(name, func(t *testing.T) {
			m := build(t, builders(h, s)[name], h, s)
			if len(m.Steps[Checks]) < 2 || len(m.Steps[Syndromes]) < 2 {
				t.Error("a pass is one call")
			}
			checkFrame(t, m, rng, h.Rows(), name == "redundant")
			checkFrame(t, m, rng, 1000, name == "redundant")
		})
	}
}

func TestEachLaneDecodesItsOwnFrame(t *testing.T) {
	rng, all := rand.New(rand.NewPCG(4, 4)), matrices()
	for _, h := range []Matrix{all["irregular"], all["Z=13"]} {
		for _, s := range shapes {
			m, rows := build(t, Flooding.Lanes, h, s), rowsOf(h, h.Rows())
			var want [][]int
			for lane := range s.Lanes {
				channel := randomChannel(rng, h.Cols())
				for c, x := range channel {
					m.work[m.Channel+m.Place(c)+lane] = x
				}
				want = append(want, flood(rows, channel, 1, iterations))
			}
			m.decode(h.Rows(), iterations)
			for lane, posterior := range want {
				for c, x := range posterior {
					if got := m.work[m.Posterior+m.Place(c)+lane]; got != x {
						t.Fatalf("%v, lane %d, column %d: got %d, want %d", s, lane, c, got, x)
					}
				}
				checkSyndrome(t, m, rows, posterior)
				for i := range m.syndrome {
					m.syndrome[i] >>= 1
				}
			}
		}
	}
}

func TestRegionsAndPlacesAreApart(t *testing.T) {
	forEachShape(t, func(t *testing.T, h Matrix, s Shape) {
		all := builders(h, s)
		all["lanes"] = Flooding.Lanes
		for name, b := range all {
			l := build(t, b, h, s).Layout
			taken := make([]bool, l.Span)
			for c := range h.Cols() {
				if at := l.Place(c); taken[at] || name != "lanes" && l.Input == l.Channel && at != c {
					t.Fatalf("%s: column %d is at %d", name, c, at)
				}
				taken[l.Place(c)] = true
			}
			room := roundUp(h.Cols(), 64)
			regions := [][2]int{{l.Messages, l.MessagesEnd - l.Messages}, {l.Spare, s.Lanes}, {l.Size, 0}}
			if l.Input == l.Channel {
				room = max(room, l.Span)
			} else {
				regions = append(regions, [2]int{l.Channel, l.Span}, [2]int{l.Posterior, l.Span})
			}
			regions = append(regions, [2]int{l.Input, room}, [2]int{l.Output, room})
			slices.SortFunc(regions, func(x, y [2]int) int { return x[0] - y[0] })
			end := 0
			for _, r := range regions {
				if r[0] < end || r[0]+r[1] > l.Size || r[0]%s.Lanes != 0 || r[1]%s.Lanes != 0 {
					t.Fatalf("%s: the regions %v overlap, or are not whole vectors within %d", name, regions, l.Size)
				}
				end = r[0] + r[1]
			}
		}
	})
}
