package nr

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func randomTransport(rng *rand.Rand, most int) Transport {
	for {
		tb := Transport{A: int(24 * math.Pow(float64(most)/24, rng.Float64())), Rate: 100 + 800*rng.Float64(), Qm: pick(rng, 1, 2, 4, 6, 8, 10), Layers: 1 + rng.IntN(4)}
		step := tb.Qm * tb.Layers
		tb.G, tb.TBSLBRM = step*ceilDiv(int(float64(tb.A+24)*1024/tb.Rate), step), pick(rng, 0, 0, 2*tb.A+100)
		if _, err := tb.Blocks(); err == nil {
			return tb
		}
	}
}

func quantise(llr []float32) []int8 {
	steps := make([]int8, len(llr))
	for i, x := range llr {
		steps[i] = int8(max(-126, min(math.Round(float64(x)*decoder.Int8PerNat), 126)))
	}
	return steps
}

// Each transmission alone is below capacity, so only combining can bring a block through.
func TestRetransmissionsBringBlocksThrough(t *testing.T) {
	blocks, most := 5, 12_000
	if slow.Enabled() {
		blocks, most = 25, 40_000
	}
	seed := uint64(0)
	everyDecoder(t, func(t *testing.T, o decoder.Options) {
		seed++
		o.MaxIterations, o.Threads = 15, int(seed%3)
		rng, r, again := rand.New(rand.NewPCG(6, seed)), must(NewReceiver(o)), 0
		var soft SoftBuffer
		for range blocks {
			tb := randomTransport(rng, most)
			message, sent := randomBits(rng, tb.A), make([]byte, tb.G)
			want, out := message, Output{Packed: rng.IntN(2) == 0}
			if out.Packed {
				want = pack(message)
			}
			out.Message = slices.Repeat([]byte{0xff}, len(want))
			soft.Reset()
			var result Result
			for round := 0; round < 8 && !result.Passed; round++ {
				tb.RV, again = [...]int{0, 2, 3, 1}[round%4], again+min(round, 1)
				check(t, shared.Encode(sent, message, tb))
				if llr := noisy(rng, sent, capacityAt(tb.Rate/1024)-1); rng.IntN(2) == 0 {
					result = must(r.Decode(llr, tb, &soft, out))
				} else {
					result = must(r.DecodeInt8(quantise(llr), tb, &soft, out))
				}
			}
			if !result.Passed || !bytes.Equal(out.Message, want) {
				t.Errorf("%+v ends in %+v; the message is right: %t", tb, result, bytes.Equal(out.Message, want))
			}
		}
		if again < blocks*3/4 {
			t.Errorf("%d blocks needed only %d retransmissions", blocks, again)
		}
	})
}

// three has three code blocks.
var three = Transport{A: 25104, Rate: 772, G: 33408, Qm: 6, Layers: 3}

func transmit(t testing.TB, rng *rand.Rand, message []byte, tb Transport, esn0 float64) []float32 {
	sent := make([]byte, tb.G)
	check(t, shared.Encode(sent, message, tb))
	return noisy(rng, sent, esn0)
}

func TestPassedBlocksAreLeftAlone(t *testing.T) {
	rng, r, blocks := rand.New(rand.NewPCG(7, 7)), must(NewReceiver(fastest)), must(three.Blocks())
	message, got := randomBits(rng, three.A), make([]byte, three.A)
	llr := transmit(t, rng, message, three, 4)
	middle := func(llr []float32) []float32 { return llr[blocks[0].E:][:blocks[1].E] }
	clear(middle(llr))
	var soft SoftBuffer
	result := must(r.Decode(llr, three, &soft, Output{Message: got}))
	if result.Passed || result.Failed != 1 || !soft.Passed(0) || soft.Passed(1) || !soft.Passed(2) || soft.Passed(3) {
		t.Fatalf("without its middle block it gives %+v", result)
	}
	llr = transmit(t, rng, randomBits(rng, three.A), three, 20) // would overturn the others
	copy(middle(llr), middle(transmit(t, rng, message, three, 4)))
	if result = must(r.Decode(llr, three, &soft, Output{Message: got})); !result.Passed || result.Skipped != 2 || !bytes.Equal(got, message) {
		t.Errorf("with it, it gives %+v", result)
	}
}

func TestBlocksOfAnotherMessageFailTheOuterCRC(t *testing.T) {
	rng, r := rand.New(rand.NewPCG(8, 8)), must(NewReceiver(fastest))
	message, got := randomBits(rng, three.A), make([]byte, three.A)
	llr := transmit(t, rng, message, three, 4)
	copy(llr[:must(three.Blocks())[0].E], transmit(t, rng, randomBits(rng, three.A), three, 4))
	var soft SoftBuffer
	if result := must(r.Decode(llr, three, &soft, Output{})); result.Passed || result.Failed != 0 || soft.Passed(0) {
		t.Fatalf("the mixture gives %+v", result)
	}
	if result := must(r.Decode(transmit(t, rng, message, three, 12), three, &soft, Output{Message: got})); !result.Passed || !bytes.Equal(got, message) {
		t.Errorf("the retransmission gives %+v", result)
	}
}

// All zeros pass every CRC of 5G, and are what a decoder gives for bits that it knows nothing of.
func TestSilenceDoesNotPass(t *testing.T) {
	everyDecoder(t, func(t *testing.T, o decoder.Options) {
		o.MaxIterations, o.OSD = 4, true
		rng, r := rand.New(rand.NewPCG(9, 9)), must(NewReceiver(o))
		for _, tb := range []Transport{{A: 200, Rate: 700, G: 300}, {A: 1000, Rate: 800, G: 1280}} {
			zeros := make([]byte, tb.A)
			if result := must(r.Decode(make([]float32, tb.G), tb, nil, Output{})); result.Passed {
				t.Errorf("erasures give %+v", result)
			}
			if result := must(r.Decode(transmit(t, rng, zeros, tb, 8), tb, nil, Output{})); !result.Passed {
				t.Errorf("a message of zeros gives %+v", result)
			}
		}
		parity := Transport{A: 1000, Rate: 800, G: 1280, RV: 2}
		if result := must(r.Decode(transmit(t, rng, randomBits(rng, parity.A), parity, 8), parity, nil, Output{})); result.Passed {
			t.Errorf("parity bits alone give %+v", result)
		}
	})
}

func TestThreadsChangeNothing(t *testing.T) {
	rng, o := rand.New(rand.NewPCG(10, 10)), fastest
	tb := Transport{A: 102416, Rate: 948, G: 110736, Qm: 8, Layers: 2}
	llr, got, want := transmit(t, rng, randomBits(rng, tb.A), tb, 3.95), make([]byte, tb.A), make([]byte, tb.A)
	alone := must(must(NewReceiver(o)).Decode(llr, tb, nil, Output{Message: want}))
	if alone.Failed == 0 || alone.Failed == alone.Blocks {
		t.Errorf("one thread gives %+v, want some blocks to fail", alone)
	}
	o.Threads = 5
	for _, soft := range []*SoftBuffer{nil, {}} {
		if result := must(must(NewReceiver(o)).Decode(llr, tb, soft, Output{Message: got})); result != alone || !bytes.Equal(got, want) {
			t.Errorf("five threads give %+v, want %+v", result, alone)
		}
	}
}

// After the largest size, even sizes that it has never seen must cost no allocation.
func TestWarmReceiverAllocatesNothing(t *testing.T) {
	everyDecoder(t, func(t *testing.T, o decoder.Options) {
		o.MaxIterations, o.Threads = 1, 2
		rng, r := rand.New(rand.NewPCG(11, 11)), must(NewReceiver(o))
		sizes := []Transport{{A: 25092, Rate: 200, G: 130_000}}
		for range 12 {
			sizes = append(sizes, randomTransport(rng, 10_000))
		}
		var soft SoftBuffer
		llr, out, next := noisy(rng, randomBits(rng, 130_000), 5), make([]byte, 25104), 0
		if allocations := testing.AllocsPerRun(1, func() {
			for _, tb := range [][]Transport{sizes[:1], sizes[1:]}[next] {
				soft.Reset()
				tb.RV = rng.IntN(4)
				must(r.Decode(llr[:tb.G], tb, &soft, Output{Message: out[:tb.A]}))
				must(r.Decode(llr[:tb.G], tb, nil, Output{}))
			}
			next++
		}); allocations != 0 {
			t.Errorf("twelve new sizes took %g allocations", allocations)
		}
	})
}

func TestWarmTransmitterAllocatesNothing(t *testing.T) {
	message, sent := make([]byte, three.A/8), make([]byte, three.G/8)
	if allocations := testing.AllocsPerRun(3, func() { check(t, shared.EncodePacked(sent, message, three)) }); allocations != 0 {
		t.Errorf("a call takes %g allocations", allocations)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want %q", err, want)
	}
}

func TestImpossibleParameters(t *testing.T) {
	for want, b := range map[string]Block{
		"clause 5.3.2 has 1 and 2":            {},
		"Table 5.3.2-1 lacks; the next is 18": {BaseGraph: 1, Z: 17},
		"5.2.2 allows 1 to 10 Z = 80":         {BaseGraph: 2, Z: 8, KPrime: 81, E: 100},
		"Table 5.4.2.1-2 has 0 to 3":          {BaseGraph: 2, Z: 8, KPrime: 80, E: 100, RV: 4},
		"Qm is 3":                             {BaseGraph: 2, Z: 8, KPrime: 80, E: 99, Qm: 3},
		"E is 0":                              {BaseGraph: 2, Z: 8, KPrime: 80},
		"5.4.2.2 needs a multiple of Qm = 6":  {BaseGraph: 2, Z: 8, KPrime: 80, E: 100, Qm: 6},
		"5.4.2.1 allows 1 to N = 400":         {BaseGraph: 2, Z: 8, KPrime: 80, E: 100, Ncb: 401},
		"nothing but fillers":                 {BaseGraph: 2, Z: 8, KPrime: 16, E: 100, Ncb: 64},
	} {
		wantError(t, b.Validate(), want)
	}
	for want, tb := range map[string]Transport{
		"A = 0 bits":                         {},
		"want 1 to 4194304":                  {A: math.MaxInt},
		"such as 512 for 1/2":                {A: 100, Rate: 0.5, G: 200},
		"rate is NaN":                        {A: 100, Rate: math.NaN(), G: 200},
		"version is -1":                      {A: 100, Rate: 512, G: 200, RV: -1},
		"gives a transport block 1 to 4":     {A: 100, Rate: 512, G: 200, Layers: 5},
		"layers times Qm, which is 12":       {A: 100, Rate: 512, G: 200, Layers: 2, Qm: 6},
		"TBS_LBRM is -1":                     {A: 100, Rate: 512, G: 200, TBSLBRM: -1},
		"multiple of its 2 code blocks":      {A: 9001, Rate: 512, G: 20000},
		"needs at least 16 to give each of":  {A: 9000, Rate: 512, G: 8, Qm: 8},
		"leaves 2 code blocks no circular b": {A: 9000, Rate: 512, G: 20000, TBSLBRM: 1},
	} {
		_, err := tb.Blocks()
		wantError(t, err, want)
	}
}

func TestBadCallsLeaveTheBufferAlone(t *testing.T) {
	rng, r := rand.New(rand.NewPCG(12, 12)), must(NewReceiver(fastest))
	tb := Transport{A: 100, Rate: 512, G: 200}
	llr := transmit(t, rng, randomBits(rng, tb.A), tb, -10)
	var soft SoftBuffer
	must(r.Decode(llr, tb, &soft, Output{}))
	before := slices.Clone(soft.llr)
	fails := func(_ Result, err error) error { return err }
	wantError(t, fails(r.Decode(llr[1:], tb, &soft, Output{})), "199 LLRs, want 200")
	wantError(t, fails(r.Decode(llr, tb, &soft, Output{Message: make([]byte, 100), Packed: true})), "want 13 for 100 packed bits")
	wantError(t, fails(r.Decode(llr, Transport{A: 104, Rate: 512, G: 200}, &soft, Output{})), "reset the buffer")
	wantError(t, fails(new(Receiver).Decode(llr, tb, &soft, Output{})), "NewReceiver")
	wantError(t, fails((*Receiver)(nil).Decode(llr, tb, &soft, Output{})), "NewReceiver")
	llr[199] = float32(math.NaN())
	if nan, ok := errors.AsType[*decoder.NaNError](fails(r.Decode(llr, tb, &soft, Output{}))); !ok || nan.Position != 199 {
		t.Errorf("a NaN gives %v", nan)
	}
	if !slices.Equal(soft.llr, before) {
		t.Error("the soft buffer changed")
	}
	wantError(t, shared.Encode(make([]byte, 200), slices.Repeat([]byte{'1'}, 100), tb), "value 49 at position 0")
	wantError(t, shared.Encode(make([]byte, 201), make([]byte, 100), tb), "201 bytes, want 200")
	wantError(t, (*Transmitter)(nil).Encode(nil, nil, tb), "NewTransmitter")
	_, err := NewReceiver(decoder.Options{MaxIterations: -1})
	wantError(t, err, "iteration limit")
}
