package ldpc

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

// blockSizes has the ends of each way to hold a block, and of each width of a sum.
var blockSizes = []int{2, 3, 5, 8, 13, 27, 32, 33, 63, 64, 65, 81, 127, 128, 129, 191, 192, 200, 256, 257, 360, 384, 385, 450, 577}

// compareEncoders checks c's encoder against H and against the one that does
// without blocks. It reports whether the two differ in method.
func compareEncoders(t *testing.T, rng *rand.Rand, c *Code) bool {
	t.Helper()
	e, general := NewEncoder(c), newEncoder(c, nil)
	// The second round meets whatever the first left behind.
	for range 2 {
		message := randomBits(rng, c.K())
		badPadding := packBits(append(message, 1, 1, 1, 1, 1, 1, 1))[:packedLen(c.K())]
		compare := func(name string, method func(*Encoder, []byte, []byte) error, size int, message []byte) []byte {
			t.Helper()
			got, want := bytes.Repeat([]byte{0xff}, size), make([]byte, size)
			copy(got, message)
			if err := errors.Join(method(e, got, got[:len(message)]), method(general, want, message)); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("%s, Z = %d: %s differs from the general solver, with error %v", c.Name(), c.CirculantSize(), name, err)
			}
			return got
		}
		compare("Encode", (*Encoder).Encode, c.Transmitted(), message)
		compare("EncodePacked", (*Encoder).EncodePacked, packedLen(c.Transmitted()), badPadding)
		if failed := must(c.Unsatisfied(compare("Codeword", (*Encoder).Codeword, c.N(), message))); failed != 0 {
			t.Fatalf("%s: %d checks fail", c.Name(), failed)
		}
	}
	_, byBlocks := e.placement.(*wordPlacement)
	return byBlocks
}

// randomCirculants fills each block of a range of block columns with up to weight.
func randomCirculants(rng *rand.Rand, rows, from, to, z, weight int) []Circulant {
	var circulants []Circulant
	for row := range rows {
		for col := from; col < to; col++ {
			for _, shift := range rng.Perm(z)[:min(rng.IntN(weight+1), z)] {
				circulants = append(circulants, Circulant{row, col, shift})
			}
		}
	}
	return circulants
}

// dualDiagonalCode has the parity of Wi-Fi and WiMAX in four block rows, and that
// of 5G in any further ones.
func dualDiagonalCode(rng *rand.Rand, rows, k, z int) *Code {
	outer := rng.IntN(z)
	circulants := append(randomCirculants(rng, rows, 0, k, z, 2), Circulant{0, k, outer}, Circulant{1, k, rng.IntN(z)}, Circulant{3, k, outer})
	for i := 1; i < rows; i++ {
		above := Circulant{i - 1, k + i, 0}
		if i >= 4 {
			above = Circulant{i, k + rng.IntN(4), rng.IntN(z)}
		}
		circulants = append(circulants, Circulant{i, k + i, 0}, above)
	}
	return must(NewQuasiCyclic(rows, k+rows, z, circulants))
}

// staircaseCode builds H from a table of addresses, as DVB-S2 does.
func staircaseCode(z, q int, addresses [][]int) *Code {
	m, k := z*q, z*len(addresses)
	rows := make([][]int, m)
	for col := range k {
		for _, a := range addresses[col/z] {
			row := (a + col%z*q) % m
			rows[row] = append(rows[row], col)
		}
	}
	for i := range rows {
		rows[i] = append(rows[i], []int{k + i, k + i - 1}[:min(i+1, 2)]...)
	}
	return must(New(k+m, rows))
}

func randomStaircase(rng *rand.Rand, z, q, k int) *Code {
	addresses := make([][]int, k)
	for i := range addresses {
		addresses[i] = rng.Perm(z * q)[:3]
	}
	return staircaseCode(z, q, addresses)
}

func randomEdgeLift(rng *rand.Rand, z int) *Code {
	base := must(NewSimplex(randomPolynomial(rng, 7, 5), 10+rng.IntN(5)))
	return must(base.LiftEdges(z, randomShifts(rng, base.Edges(), z)))
}

// someOf returns fewer than limit of the columns: a stretch, or scattered ones.
func someOf(rng *rand.Rand, columns []int, limit int) []int {
	if rng.IntN(2) == 0 {
		rng.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	}
	count := rng.IntN(min(len(columns), limit))
	return columns[rng.IntN(3)*(len(columns)-count)/2:][:count]
}

// variants returns c, and then c punctured, shortened too, and with its message
// in another order too. All have the same parity columns.
func variants(rng *rand.Rand, c *Code) []*Code {
	punctured := must(c.Puncture(someOf(rng, ints(firstColumns(c.N())), c.Rank()+1)))
	lost := punctured.Punctured()
	zeros := slices.DeleteFunc(someOf(rng, c.MessagePositions(), c.K()), func(col int) bool {
		_, found := slices.BinarySearch(lost, col)
		return found
	})
	short := must(punctured.Shorten(zeros))
	order := short.MessagePositions()
	slices.Reverse(order[rng.IntN(len(order)):])
	return []*Code{c, punctured, short, must(short.WithMessagePositions(order))}
}

func TestBlocksServeEachFamily(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 1))
	for _, z := range blockSizes {
		for family, c := range []*Code{
			dualDiagonalCode(rng, 4+rng.IntN(3), 1+rng.IntN(5), z),
			randomStaircase(rng, z, 2+rng.IntN(6), 3+rng.IntN(5)),
			randomEdgeLift(rng, z),
		} {
			for _, v := range variants(rng, c) {
				if !compareEncoders(t, rng, v) && z >= 63 {
					t.Errorf("family %d, Z = %d: the block solver is not chosen", family, z)
				}
			}
		}
	}
	for _, c := range []*Code{
		must(Preset("L1944")), randomStaircase(rng, 30, 64, 9), randomStaircase(rng, 70, 135, 9),
	} {
		if !compareEncoders(t, rng, c) {
			t.Errorf("%s: the block solver is not chosen", c.Name())
		}
	}
}

// Random blocks give dense gaps, and ranks that are not a multiple of Z.
func TestBlocksOnRandomMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 2))
	var whole, ragged, redundant int
	for trial := range 16 * len(blockSizes) {
		z := blockSizes[trial%len(blockSizes)]
		rows := 1 + rng.IntN(min(5, 1+400/z))
		cols := rows + 1 + rng.IntN(4)
		circulants := randomCirculants(rng, rows, 0, cols, z, 1+rng.IntN(3))
		if trial%4 == 0 {
			for _, c := range circulants {
				if c.Row == 0 {
					circulants = append(circulants, Circulant{rows, c.Column, (c.Shift + 1) % z})
				}
			}
			rows++
		}
		c := must(NewQuasiCyclic(rows, cols, z, circulants))
		compareEncoders(t, rng, variants(rng, c)[rng.IntN(4)])
		switch {
		case !compareEncoders(t, rng, c):
		case c.Rank()%z != 0:
			ragged++
		case c.Rank() < c.Checks():
			redundant++
		default:
			whole++
		}
	}
	if min(whole, ragged, redundant) < 10 {
		t.Errorf("blocks served %d matrices of full rank, %d ragged and %d redundant, want 10 of each", whole, ragged, redundant)
	}
}

func TestBlocksWithOtherParity(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 3))
	served := 0
	for _, z := range blockSizes[:15] {
		for _, c := range []*Code{dualDiagonalCode(rng, 4, 4, z), randomEdgeLift(rng, z), randomStaircase(rng, z, 3, 4)} {
			for range 3 {
				if moved, err := c.WithMessagePositions(blocks(shuffled(rng, c.N()/z)[:c.K()/z], z)); err == nil && compareEncoders(t, rng, moved) {
					served++
				}
			}
			if short, err := c.Shorten([]int{c.K() + rng.IntN(c.Rank())}); err == nil {
				compareEncoders(t, rng, short)
			}
		}
	}
	if served < 10 {
		t.Errorf("blocks served %d sets of positions, want at least 10", served)
	}
}

func shuffled(rng *rand.Rand, n int) []int32 {
	columns := firstColumns(n)
	rng.Shuffle(n, func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	return columns
}

// blockCodes has one code for each path through the block solver.
func blockCodes(rng *rand.Rand) []*Code {
	ragged := must(NewQuasiCyclic(1, 3, 99, []Circulant{{0, 0, 1}, {0, 0, 9}, {0, 1, 4}, {0, 1, 70}, {0, 2, 0}, {0, 2, 5}}))
	return slices.Concat(
		variants(rng, dualDiagonalCode(rng, 5, 4, 128)), variants(rng, randomStaircase(rng, 90, 5, 4)),
		[]*Code{ragged, dualDiagonalCode(rng, 4, 4, 27), randomEdgeLift(rng, 27)},
	)
}

func TestBlocksKeepThePromises(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 4))
	for _, c := range blockCodes(rng) {
		var group sync.WaitGroup
		for range 2 {
			group.Go(func() { NewEncoder(c) })
		}
		group.Wait()
		if c.blockSolver() == nil || c.blockSolver() != c.WithName("twin").blockSolver() {
			t.Fatalf("%s has no shared block solver", c.Name())
		}
		e, message, out := NewEncoder(c), randomBits(rng, c.K()), make([]byte, c.N())
		sent, packed := out[:c.Transmitted()], packBits(message)
		if allocs := testing.AllocsPerRun(3, func() {
			if err := errors.Join(e.Encode(sent, message), e.EncodePacked(out[:packedLen(len(sent))], packed), e.Codeword(out, message)); err != nil {
				t.Fatal(err)
			}
		}); allocs != 0 {
			t.Errorf("%s: %v allocations, want 0", c.Name(), allocs)
		}
		before := slices.Clone(out)
		message[0] = 2
		wantError(t, e.Encode(sent, message), "value 2 at position 0,")
		wantError(t, e.Codeword(out, message), "value 2 at position 0,")
		wantError(t, e.Codeword(out[1:], message), "output has room")
		if !bytes.Equal(out, before) {
			t.Errorf("%s: a failed call wrote to its output", c.Name())
		}
		if !c.plainSimplex() {
			wantError(t, e.Extend(out, c.K()), "cannot extend this code")
		}
	}
}

func TestBlocksStandAside(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 5))
	for _, c := range []*Code{
		must(Preset("C3")), dualDiagonalCode(rng, 4, 4, 2), randomStaircase(rng, 2, 9, 9),
		must(New(200, sparseRows(rng, 100, 200, 3))), must(NewQuasiCyclic(1, 2, 70, nil)),
	} {
		if compareEncoders(t, rng, c) {
			t.Errorf("%s: the block solver is chosen", c.Name())
		}
	}
}
