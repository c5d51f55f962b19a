package ldpc

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// sparseRows deals weight ones for each column evenly and at random to m rows.
func sparseRows(rng *rand.Rand, m, n, weight int) [][]int {
	rows := make([][]int, m)
	for i, edge := range rng.Perm(n * weight) {
		if col := edge / weight; !slices.Contains(rows[i%m], col) {
			rows[i%m] = append(rows[i%m], col)
		}
	}
	return rows
}

// accumulateRows has the staircase of DVB-S2 in its last n/2 columns.
func accumulateRows(rng *rand.Rand, n int) [][]int {
	rows := sparseRows(rng, n/2, n/2, 5)
	for i := range rows {
		rows[i] = append(rows[i], n/2+i)
		if i > 0 {
			rows[i] = append(rows[i], n/2+i-1)
		}
	}
	return rows
}

func TestLongCodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 1))
	ira := must(New(64800, accumulateRows(rng, 64800)))
	if p := ira.MessagePositions(); len(p) != 32400 || p[32399] != 32399 {
		t.Error("the message of an accumulate code is not its first half")
	}
	checkCode(t, rng, ira)

	c := must(New(8000, sparseRows(rng, 4000, 8000, 3)))
	checkCode(t, rng, c)
	e, message, out := NewEncoder(c), randomBits(rng, c.K()), make([]byte, c.N())
	packed := packBits(message)
	if allocs := testing.AllocsPerRun(3, func() {
		if err := errors.Join(e.Encode(out, message), e.Codeword(out, message), e.EncodePacked(out[:1000], packed)); err != nil {
			t.Fatal(err)
		}
	}); allocs != 0 {
		t.Errorf("encoding allocates %g times", allocs)
	}
}

// The last columns of a block-diagonal matrix are far from its parity columns.
func TestBlockDiagonal(t *testing.T) {
	slow.Test(t, "eliminates a long matrix")
	var rows [][]int
	var want []int
	for at := 0; at < 7*12000; at += 7 {
		rows = append(rows, []int{at, at + 2, at + 4, at + 6}, []int{at + 1, at + 2, at + 5, at + 6}, []int{at + 3, at + 4, at + 5, at + 6})
		want = append(want, at, at+1, at+2, at+3)
	}
	c := must(New(7*12000, rows))
	if !slices.Equal(c.MessagePositions(), want) {
		t.Error("the message is not the first four columns of each block")
	}
	checkCode(t, rand.New(rand.NewPCG(7, 2)), c)
}

func TestHopelessMatrix(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a matrix of 1.6 million edges")
	}
	wantError(t, errorOf(New(160000, sparseRows(rand.New(rand.NewPCG(7, 3)), 80000, 160000, 10))), "too far from triangular")
}

func BenchmarkGeneral(b *testing.B) {
	rng := rand.New(rand.NewPCG(7, 4))
	for _, m := range []struct {
		name string
		rows [][]int
	}{
		{"regular8000", sparseRows(rng, 4000, 8000, 3)},
		{"regular64800", sparseRows(rng, 32400, 64800, 3)},
		{"accumulate64800", accumulateRows(rng, 64800)},
	} {
		b.Run(m.name+"/new", func(b *testing.B) {
			for b.Loop() {
				NewEncoder(must(New(2*len(m.rows), m.rows)))
			}
		})
		b.Run(m.name+"/encode", func(b *testing.B) {
			c := must(New(2*len(m.rows), m.rows))
			e, messages, out := NewEncoder(c), randomBits(rng, c.K()+1024), make([]byte, c.N())
			for i := 0; b.Loop(); i++ {
				if err := e.Encode(out, messages[i%1024:][:c.K()]); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(c.Edges()), "ns/edge")
		})
	}
}
