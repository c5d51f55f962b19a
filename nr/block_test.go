package nr

import (
	"bytes"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/guard"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// The vectors lack buffers that end among the fillers, and fillers in the unsent columns.
func TestRateMatchingFollowsTheClause(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		b := randomBlock(rng, 20)
		code, message, sent := must(b.Code()), randomBits(rng, b.KPrime), make([]byte, b.E)
		codeword := make([]byte, code.N())
		check(t, ldpc.NewEncoder(code).Codeword(codeword, message))
		check(t, shared.EncodeBlock(sent, message, b))
		for i, column := range columnsSent(b) {
			if sent[i] != codeword[column] {
				t.Fatalf("%+v: bit %d is not column %d", b, i, column)
			}
		}
	}
}

func TestRecoveryAddsEachLLRToItsColumn(t *testing.T) {
	for _, backend := range kernels.Backends() {
		rng, r := rand.New(rand.NewPCG(2, 2)), newRecovery(backend)
		for trial := range 150 {
			b := randomBlock(rng, 64)
			g := must(b.geometry())
			block := softBlock{llr: slices.Repeat([]float32{99}, g.positions(g.graph.Rows))}
			want, rows := make([]float32, len(block.llr)), uint64(0b1111)
			for range 3 {
				b.RV, b.E = rng.IntN(4), b.Qm*(1+rng.IntN(b.E/b.Qm))
				llr := received{floats: make([]float32, 3+b.E), int8s: make([]int8, 3+b.E)}
				for i, column := range columnsSent(b) {
					x := rng.IntN(41) - 20
					llr.floats[3+i], llr.int8s[3+i] = float32(x)/2, int8(x)
					want[g.position(column)] += float32(x) / 2
					rows |= 1 << max(column/b.Z-g.graph.MessageColumns(), 0)
				}
				if g = must(b.geometry()); trial%2 == 0 {
					llr.int8s = nil
				}
				if got := r.add(&block, &g, llr, 3); block.rows != rows || !slices.Equal(got, want[:g.positions(bits.Len64(rows))]) {
					t.Fatalf("%s, %+v: the rows are %b, want %b, or the sums differ", backend, b, block.rows, rows)
				}
			}
		}
	}
}

// One receiver takes sizes in any order, between guard pages, and must do what a decoder
// does that was built for the size.
func TestBlocksDecodeAsTheirCodes(t *testing.T) {
	blocks, most := 6, 72
	if slow.Enabled() {
		blocks, most = 40, 384
	}
	seed := uint64(0)
	everyDecoder(t, func(t *testing.T, o decoder.Options) {
		seed++
		rng := rand.New(rand.NewPCG(3, seed))
		for _, o.NoEarlyStop = range []bool{false, true} {
			o.MaxIterations = map[bool]int{false: 12, true: 3}[o.NoEarlyStop]
			r := must(NewReceiver(o))
			r.threads[0].decoder = newBlockDecoder(&r.options, func(n int) []byte { return guard.Bytes(t, n, o.NoEarlyStop) })
			for range blocks {
				b := randomBlock(rng, most)
				if !o.NoEarlyStop { // a row that is left out cannot delay the stop
					b.RV = 0
				}
				compareWithCode(t, rng, r, b)
			}
		}
	})
}

func compareWithCode(t *testing.T, rng *rand.Rand, r *Receiver, b Block) {
	t.Helper()
	sent, got, want := make([]byte, b.E), make([]byte, b.KPrime), make([]byte, b.KPrime)
	check(t, shared.EncodeBlock(sent, randomBits(rng, b.KPrime), b))
	llr := noisy(rng, sent, capacityAt(min(float64(b.KPrime)/float64(b.E), 0.9))+3*rng.Float64())
	for i := range pick(rng, 0, 0, b.E/20) { // certain bits, some of them wrong
		llr[20*i] *= float32(math.Inf(1))
	}
	var soft SoftBuffer
	result := must(r.DecodeBlock(llr, b, &soft, Output{Message: got}))
	code := must(must(b.geometry()).code(bits.Len64(soft.blocks[0].rows)))
	expected := must(must(decoder.New(code, r.options)).Decode(soft.llr[:code.Transmitted()], decoder.Output{Message: want}))
	if b.RV != 0 {
		result.Converged, result.Unsatisfied = expected.Converged, expected.Unsatisfied
	}
	if r.options.Precision == decoder.Float32 && (b.RV != 0 || !expected.Converged) { // rounding decides the weakest bits
		differ := 0
		for i := range got {
			differ += int(got[i] ^ want[i])
		}
		if differ <= len(got)/100 && result.Iterations == expected.Iterations {
			return
		}
	}
	if result != expected || !bytes.Equal(got, want) {
		t.Errorf("%+v gives %+v, want %+v; the bits agree: %t", b, result, expected, bytes.Equal(got, want))
	}
}

func TestOrderedStatisticsRescuesShortBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	plain, stronger := must(NewReceiver(decoder.Options{})), must(NewReceiver(decoder.Options{OSD: true, OSDOrder: 1}))
	b := Block{BaseGraph: 2, Z: 13, KPrime: 75, E: 150, Qm: 2}
	sent, got, wrong := make([]byte, b.E), make([]byte, b.KPrime), map[*Receiver]int{}
	for range 300 {
		message := randomBits(rng, b.KPrime)
		check(t, shared.EncodeBlock(sent, message, b))
		llr := noisy(rng, sent, -1.5)
		for _, r := range []*Receiver{plain, stronger} {
			if must(r.DecodeBlock(llr, b, nil, Output{Message: got})); !bytes.Equal(got, message) {
				wrong[r]++
			}
		}
	}
	if wrong[plain] < 30 || 3*wrong[stronger] > 2*wrong[plain] {
		t.Errorf("%d blocks are wrong without it, and %d with it", wrong[plain], wrong[stronger])
	}
	long := Block{BaseGraph: 2, Z: 128, KPrime: 1280, E: 2000}
	if result := must(stronger.DecodeBlock(noisy(rng, randomBits(rng, long.E), 0), long, nil, Output{})); result.Stage != decoder.BeliefPropagation {
		t.Errorf("a long block gives %+v", result)
	}
}

func TestAcceptJudgesBlocks(t *testing.T) {
	rng, o := rand.New(rand.NewPCG(5, 5)), fastest
	b := Block{BaseGraph: 1, Z: 20, KPrime: 401, E: 900}
	message, sent, got := randomBits(rng, b.KPrime), make([]byte, b.E), make([]byte, b.KPrime)
	o.Accept = func(m []byte) bool { return bytes.Equal(m, pack(message)) }
	check(t, shared.EncodeBlock(sent, message, b))
	r := must(NewReceiver(o))
	var soft SoftBuffer
	for i, want := range []struct {
		esn0              float64
		accepted, decoded bool
	}{{-8, false, true}, {1, true, true}, {-30, true, false}} {
		result := must(r.DecodeBlock(noisy(rng, sent, want.esn0), b, &soft, Output{Message: got}))
		if result.Accepted != want.accepted || soft.Passed(0) != want.accepted || bytes.Equal(got, message) != want.accepted || result.Iterations > 0 != want.decoded {
			t.Errorf("transmission %d gives %+v, want %+v", i, result, want)
		}
	}
}

func TestContradictingCertainBitsCancel(t *testing.T) {
	b, r := Block{BaseGraph: 2, Z: 8, KPrime: 80, E: 160, Qm: 2}, must(NewReceiver(fastest))
	var soft SoftBuffer
	for _, sign := range []int{1, -1} {
		must(r.DecodeBlock(slices.Repeat([]float32{float32(math.Inf(sign))}, b.E), b, &soft, Output{}))
	}
	if !slices.Equal(soft.llr[:b.E], make([]float32, b.E)) {
		t.Errorf("the sums are %v", soft.llr[:b.E])
	}
}
