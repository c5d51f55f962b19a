package decoder

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/kernels"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

// randomTaps returns w taps from 0 to k. Most such polynomials are neither
// primitive nor Golomb rulers.
func randomTaps(rng *rand.Rand, k, w int) []int {
	taps := []int{0, k}
	for _, t := range rng.Perm(k - 1)[:w-2] {
		taps = append(taps, t+1)
	}
	slices.Sort(taps)
	return taps
}

// randomCodes returns codes that between them use every layout and routine.
func randomCodes(rng *rand.Rand) []*ldpc.Code {
	var codes []*ldpc.Code
	for _, w := range []int{2, 3, 4, 5, 6, 7, 8, 9, 13, 22} {
		k := w + 8 + rng.IntN(100)
		codes = append(codes, simplex(k+1+rng.IntN(200), randomTaps(rng, k, w)...))
	}
	for _, z := range []int{1, 2, 3, 7, 8, 13, 16, 24, 27, 40, 64, 81} {
		k := 8 + rng.IntN(20)
		base := simplex(k+1+rng.IntN(400/z+8), randomTaps(rng, k, 5)...)
		codes = append(codes, must(base.Lift(z, randomShifts(rng, 5, z))), liftEdges(rng, base, z))
	}
	for _, name := range presets {
		s, _ := preset(name).Simplex()
		codes = append(codes, must(preset(name).WithLength(s.Polynomial.Degree()+1+rng.IntN(s.N))))
	}
	for _, z := range []int{2, 5, 8, 16, 24, 27, 33, 64, 70} {
		codes = append(codes, randomQuasiCyclic(rng, 2+rng.IntN(3), 6+rng.IntN(8), z))
	}
	for _, z := range []int{3, 9, 17, 32, 65, 128} {
		codes = append(codes, accumulator(rng, 2+rng.IntN(3), 2+rng.IntN(3), z))
	}
	irregular := []int{0, 1, 1, 64, 2, 0, 9, 17}
	for range 70 {
		irregular = append(irregular, 2+rng.IntN(7))
	}
	codes = append(codes,
		randomMatrix(rng, 300, irregular),
		randomMatrix(rng, 40, slices.Repeat([]int{12}, 37)),
		randomMatrix(rng, 400, []int{120, 121, 390, 3}),
		randomMatrix(rng, 5, []int{0}),
	)
	for _, code := range slices.Clone(codes) {
		if rng.IntN(6) == 0 && code.Checks() > 8 && code.K() > 4 {
			codes = append(codes, thinned(rng, code))
		}
	}
	return codes
}

func randomMatrix(rng *rand.Rand, columns int, rowWeights []int) *ldpc.Code {
	var rows [][]int
	for _, w := range rowWeights {
		rows = append(rows, rng.Perm(columns)[:w])
	}
	return must(ldpc.New(columns, rows))
}

// randomQuasiCyclic has zero blocks, circulants, and sums of two.
func randomQuasiCyclic(rng *rand.Rand, rows, columns, z int) *ldpc.Code {
	var circulants []ldpc.Circulant
	for row := range rows {
		for column := range columns {
			for _, shift := range rng.Perm(z)[:[]int{0, 0, 1, 1, 1, 1, 2}[rng.IntN(7)]] {
				circulants = append(circulants, ldpc.Circulant{Row: row, Column: column, Shift: shift})
			}
		}
	}
	return must(ldpc.NewQuasiCyclic(rows, columns, z, circulants))
}

// thinned shortens a few message bits, and punctures a few other columns.
func thinned(rng *rand.Rand, code *ldpc.Code) *ldpc.Code {
	known := code.MessagePositions()[1:3]
	unsent := slices.DeleteFunc(rng.Perm(code.N()), func(c int) bool { return slices.Contains(known, c) })[:4]
	return must(must(code.Shorten(known)).Puncture(unsent))
}

// disturb erases some LLRs and makes some tiny. In every other frame it makes some
// certain, which takes that frame out of the range of ratios.
func disturb(rng *rand.Rand, b batch) []float32 {
	llr, certain := slices.Clone(b.llr), make([]bool, b.frames)
	for i, first := 0, rng.IntN(2); i < len(certain); i++ {
		certain[i] = i%2 == first
	}
	for i := range llr {
		switch rng.IntN(40) {
		case 0, 1:
			llr[i] = 0
		case 2:
			llr[i] = float32(math.Copysign(0, -1))
		case 3:
			llr[i] = float32(math.Copysign(1e-7, float64(llr[i])))
		case 4:
			if certain[i/(len(llr)/len(certain))] {
				llr[i] *= float32(math.Inf(1))
			}
		}
	}
	return llr
}

// checkAgreement decodes frames on every kernel. float32 must stay close to the
// reference, int8 must equal its model, and the results must fit the outputs.
func checkAgreement(t *testing.T, code *ldpc.Code, llr []float32, iterations int, kinds []Options) {
	t.Helper()
	n, sent := code.N(), code.Transmitted()
	for _, kind := range kinds {
		kind.MaxIterations, kind.NoEarlyStop = iterations, true
		kind = must(kind.Resolve())
		var want []float32
		allowed := tolerance
		if kind.Precision == Float32 {
			want = decodeEach(code, must(NewReference(code, kind)), llr).Posterior
		} else {
			allowed = 0
			for frame := range slices.Chunk(llr, sent) {
				want = append(want, int8Model(code, kind, frame, iterations)...)
			}
		}
		for _, o := range variants(kind) {
			got := decodeBatch(code, o, llr)
			for i, p := range got.Posterior {
				// The reference's messages lose their digits, and then saturate, beyond 25.
				saturated := o.Precision == Float32 && abs32(want[i]) > 25 && p/want[i] > 0.5 && abs32(p) < math.MaxFloat32
				if !saturated && !(math.Abs(float64(p-want[i])) <= allowed) || (p < 0) != (got.Codeword[i] == 1) {
					t.Fatalf("%s, %s, %d iterations: frame %d, column %d has posterior %g and bit %d, want %g",
						code.Name(), label(o), iterations, i/n, i%n, p, got.Codeword[i], want[i])
				}
			}
			checkResults(t, code, o, got)
		}
	}
}

func abs32(x float32) float32 { return max(x, -x) }

func checkResults(t *testing.T, code *ldpc.Code, o Options, got decoded) {
	t.Helper()
	positions := code.MessagePositions()
	for i, r := range got.results {
		codeword := got.Codeword[i*code.N():][:code.N()]
		if want := must(code.Unsatisfied(codeword)); r.Unsatisfied != want || r.Converged && want != 0 || r.Iterations != o.MaxIterations {
			t.Fatalf("%s, %s: frame %d fails %d checks, and reports %+v", code.Name(), label(o), i, want, r)
		}
		for j, c := range positions {
			if got.Message[i*code.K()+j] != codeword[c] {
				t.Fatalf("%s, %s: message bit %d of frame %d is not column %d", code.Name(), label(o), j, i, c)
			}
		}
	}
}

// framesFor returns enough frames to reach a code's layout for batches.
func framesFor(code *ldpc.Code) int {
	if must(New(code, Options{Precision: Int8})).Kernel().BatchLayout == "lanes" {
		return 66
	}
	return 2
}

func TestCorpus(t *testing.T) {
	for _, m := range corpus.Matrices(t) {
		t.Run(m.Name, func(t *testing.T) {
			code := must(matrixfile.ReadFile(m.Path, matrixfile.Options{Z: m.Z}))
			frames := framesFor(code)
			if code.N() > 1100 {
				frames = 1
			}
			checkAgreement(t, code, transmit(code, 0, 1, frames).llr, 2, arithmetics)
			sent := transmit(code, 11, 2, 70000/code.N())
			for _, o := range variants(arithmetics...) {
				if got := decodeBatch(code, o, sent.llr); countErrors(got.Message, sent.message, code.K()) > len(got.results)/100 {
					t.Errorf("%s fails at 11 dB", label(o))
				}
			}
		})
	}
}

func TestStructureChoosesLayout(t *testing.T) {
	if !slices.Contains(kernels.Backends(), kernels.AVX2) {
		t.Skip("layouts matter only to vector back ends")
	}
	rng := rand.New(rand.NewPCG(5, 1))
	plain := func(code *ldpc.Code) *ldpc.Code {
		var rows [][]int
		for i := range code.Checks() {
			rows = append(rows, code.AppendRow(nil, i))
		}
		return must(ldpc.New(code.N(), rows))
	}
	for want, code := range map[string]*ldpc.Code{
		"C1 band band":               preset("C1"),
		"C3 band band":               preset("C3"),
		"table band band":            simplex(200, 0, 7, 30, 91),
		"table staged staged":        liftEdges(rng, preset("C4"), 2),
		"table circulant circulant":  randomQuasiCyclic(rng, 4, 9, 27),
		"table circulant circulant ": accumulator(rng, 3, 3, 24),
		"table staged lanes":         randomMatrix(rng, 96, slices.Repeat([]int{6}, 48)),
	} {
		k := must(New(plain(code), Options{Backend: kernels.AVX2})).Kernel()
		if got := k.Name + " " + k.Layout + " " + k.BatchLayout; got != strings.TrimSpace(want) {
			t.Errorf("%s, as a plain matrix, chose %q, want %q", code.Name(), got, want)
		}
	}
}

func TestRandomCodes(t *testing.T) {
	seeds := uint64(2)
	if sampling() {
		seeds = 1
	}
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 1))
		for i, code := range randomCodes(rng) {
			if sampling() && i%2 != 0 {
				continue
			}
			llr := disturb(rng, transmit(code, 0, seed, framesFor(code)))
			checkAgreement(t, code, llr, 1+rng.IntN(3), arithmetics)
		}
	}
}

// Every number of checks from 1 to beyond two of the widest vectors.
func TestVectorTails(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for checks := 1; checks <= 131; checks++ {
		for _, name := range []string{"C4", "C3"} {
			if (sampling() || name == "C3") && (checks+1)%16 > 2 {
				continue
			}
			s, _ := preset(name).Simplex()
			code := must(preset(name).WithLength(s.Polynomial.Degree() + checks))
			checkAgreement(t, code, disturb(rng, transmit(code, 0, uint64(checks), 2)), 2, arithmetics)
		}
	}
}

// The first column is only in the first check, and the last only in the last.
func TestOnlyErrorInFirstOrLastCheck(t *testing.T) {
	everyKernel(t, func(t *testing.T, o Options) {
		o.MaxIterations = 3
		for _, checks := range []int{1, 7, 8, 9, 16, 17, 31, 32, 33, 63, 64, 65, 128, 129} {
			code := must(preset("C4").WithLength(75 + checks))
			for _, column := range []int{0, code.N() - 1} {
				llr := noiseless(transmit(code, 0, 3, 1).codeword, float32(math.Inf(1)))
				llr[column] *= -1
				if got := decodeBatch(code, o, llr).results[0]; got != (Result{Iterations: 3, Unsatisfied: 1}) {
					t.Errorf("%d checks, wrong bit %d: %+v", checks, column, got)
				}
			}
		}
	})
}

// A long code takes several calls for each pass.
func TestLongCode(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for _, code := range []*ldpc.Code{must(preset("C1").WithLength(20011)), must(preset("C3").WithLength(3001))} {
		checkAgreement(t, code, disturb(rng, transmit(code, 20, 1, 1)), 2, []Options{{}, {Algorithm: MinSum}})
	}
}

func TestGuardPages(t *testing.T) {
	codes := randomCodes(rand.New(rand.NewPCG(4, 1)))
	codes = append(codes, simplex(3, 0, 1, 2), preset("C1"), preset("C2"), preset("C3"), preset("C4"), must(preset("C1").WithLength(256)))
	for i, code := range codes {
		if sampling() && i%8 != 0 && code.Name() != "C1" {
			continue
		}
		for _, atEnd := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s/atEnd=%t", code.Name(), atEnd), func(t *testing.T) { checkGuarded(t, code, framesFor(code), atEnd, arithmetics) })
		}
	}
}

func checkGuarded(t *testing.T, code *ldpc.Code, frames int, atEnd bool, kinds []Options) {
	llr := guard.Slice[float32](t, frames*code.Transmitted(), atEnd)
	copy(llr, transmit(code, 2, 5, frames).llr)
	fixed := guard.Slice[int8](t, len(llr), atEnd)
	got := decoded{Output{
		Message:   guard.Slice[byte](t, frames*code.K(), atEnd),
		Codeword:  guard.Slice[byte](t, frames*code.N(), atEnd),
		Posterior: guard.Slice[float32](t, frames*code.N(), atEnd),
	}, make([]Result, frames)}
	for _, o := range variants(kinds...) {
		o.MaxIterations = 3
		d := must(newDecoder(code, o, func(n int) []byte { return guard.Bytes(t, n, atEnd) }))
		if err := d.DecodeBatchInt8(fixed, got.Output, got.results); err != nil {
			t.Fatal(err)
		}
		if err := d.DecodeBatch(llr, got.Output, got.results); err != nil {
			t.Fatal(err)
		}
		if !got.equal(decodeBatch(code, o, llr)) {
			t.Errorf("%s decodes differently between guard pages", label(o))
		}
		// These calls reach the whole-frame routines.
		packed := Output{Message: guard.Slice[byte](t, frames*((code.K()+7)/8), atEnd), Packed: true}
		must(0, d.DecodeBatchInt8(fixed, packed, got.results))
		must(0, d.DecodeBatch(llr, packed, got.results))
		if !slices.Equal(packed.Message, pack(got.Message, code.K())) {
			t.Errorf("%s packs differently between guard pages", label(o))
		}
	}
}
