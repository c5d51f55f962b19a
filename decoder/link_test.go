package decoder

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

func familyCodes() []*ldpc.Code {
	rng := rand.New(rand.NewPCG(1, 2))
	base := simplex(150, 0, 4, 13, 15, 16)
	return []*ldpc.Code{
		must(preset("C4").WithLength(300)), must(preset("C3").WithLength(260)), base,
		liftEdges(rng, base, 3), liftEdges(rng, base, 7), liftEdges(rng, base, 13), must(base.Lift(70, randomShifts(rng, 5, 70))),
	}
}

func TestPrefixEqualsShorterCode(t *testing.T) {
	for _, code := range familyCodes() {
		checkPrefixes(t, code, arithmetics...)
	}
}

// One decoder, given frames that grow and shrink, must equal a decoder built for
// each length. A length within a block equals the next with the rest erased.
func checkPrefixes(t *testing.T, code *ldpc.Code, kinds ...Options) {
	t.Helper()
	rng := rand.New(rand.NewPCG(2, 2))
	s, _ := code.Simplex()
	llr := transmit(code, 3, 1, 1).llr
	for _, o := range variants(kinds...) {
		o.MaxIterations, o.NoEarlyStop = 3, true
		d := must(New(code, o))
		lengths := []int{code.N(), code.K() + 1, code.N() - 1, min(code.K()+64*s.Z, code.N()), code.K() + s.Z}
		for _, n := range append(lengths, code.K()+1+rng.IntN(code.Checks())) {
			short := must(code.WithLength((n + s.Z - 1) / s.Z))
			want := decodeBatch(short, o, append(llr[:n:n], make([]float32, short.N()-n)...))
			got := Output{Message: make([]byte, code.K()), Codeword: make([]byte, n), Posterior: make([]float32, n)}
			r := must(d.DecodePrefix(llr[:n], got))
			allowed := 1e-4
			if o.RedundantChecks && short.N() <= 2*short.K() {
				allowed = tolerance // that code has none, and so is decoded on ratios
			}
			if worstGap(got.Posterior, want.Posterior) > allowed || !slices.Equal(got.Message, want.Message) ||
				!slices.Equal(got.Codeword, want.Codeword[:n]) || r.Unsatisfied != want.results[0].Unsatisfied {
				t.Fatalf("%s at %d bits, %s: %+v, want %+v", code.Name(), n, label(o), r, want.results[0])
			}
		}
	}
}

func TestRejectedFrameLeavesNoTrace(t *testing.T) {
	code := preset("C1")
	llr, bad := transmit(code, 3, 1, 1).llr[:203], transmit(code, 3, 2, 1).llr
	bad[0] = float32(math.NaN())
	everyKernel(t, func(t *testing.T, o Options) {
		d, before, after := must(New(code, o)), make([]float32, 203), make([]float32, 203)
		must(d.DecodePrefix(llr, Output{Posterior: before}))
		_, err := d.DecodePrefix(bad, Output{})
		if must(d.DecodePrefix(llr, Output{Posterior: after})); err == nil || !slices.Equal(before, after) {
			t.Errorf("a longer frame with a NaN (error %v) changed the next one", err)
		}
	})
}

func TestBufferCombines(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 2))
	for _, code := range familyCodes() {
		b, d := must(NewBuffer(code)), must(New(code, Options{}))
		first, second := transmit(code, 30, 1, 1), make([]float32, code.N())
		for i, x := range first.llr {
			first.llr[i], second[i] = float32(math.Copysign(1, float64(x))), float32(math.Copysign(5, float64(x)))
		}
		cuts, out := []int{0, 5, code.K(), code.K() + 3, code.N() - 9, code.N()}, Output{Message: make([]byte, code.K())}
		order := rng.Perm(len(cuts) - 1)
		var r Result
		if n := testing.AllocsPerRun(3, func() {
			b.Reset()
			for _, i := range order {
				must(0, b.Add(cuts[i], first.llr[cuts[i]:cuts[i+1]]))
				must(d.DecodePrefix(b.LLR(), out))
			}
			must(0, b.Add(0, second))
			r = must(d.DecodePrefix(b.LLR(), out))
		}); n != 0 {
			t.Errorf("%s: %v allocations", code.Name(), n)
		}
		if !slices.Equal(b.LLR(), noiseless(first.codeword, 6)) || !r.Converged || !slices.Equal(out.Message, first.message) {
			t.Errorf("%s: %+v", code.Name(), r)
		}
		if b.Reset(); len(b.LLR()) != code.K()+1 || must(d.DecodePrefix(b.LLR(), out)).Converged {
			t.Errorf("%s: an empty buffer has %d LLRs, or converged", code.Name(), len(b.LLR()))
		}
	}
}

func TestBufferAndPrefixErrors(t *testing.T) {
	code, inf := preset("C4"), float32(math.Inf(1))
	b := must(NewBuffer(code))
	must(0, errors.Join(b.Add(1, []float32{inf, inf}), b.Add(1, []float32{-inf, 3})))
	prefix := func(code *ldpc.Code, n int) error {
		_, err := must(New(code, Options{})).DecodePrefix(make([]float32, n), Output{})
		return err
	}
	for want, err := range map[string]error{
		"2 LLRs at offset 149 do not fit": b.Add(149, []float32{1, 1}),
		"at offset -1":                    b.Add(-1, nil),
		"NaN at position 101":             b.Add(100, []float32{1, inf - inf}),
		"has 75 LLRs, want 76 to 150":     prefix(code, 75),
		"has 151 LLRs, want 76 to 150":    prefix(code, 151),
		"has no shorter frames":           prefix(must(code.Puncture([]int{3})), 100),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if want := append([]float32{0, 0, 1e30}, make([]float32, 73)...); !slices.Equal(b.LLR(), want) {
		t.Errorf("the buffer holds %v", b.LLR())
	}
}

// A message bit that never came, and is in no check, is not known.
func TestErasureInZeroColumn(t *testing.T) {
	code := must(preset("C1").WithLength(130))
	llr := noiseless(transmit(code, 0, 1, 1).codeword, 9)
	llr[60] = 0
	everyKernel(t, func(t *testing.T, o Options) {
		if got := decodeBatch(code, o, llr).results[0]; got != (Result{Iterations: 1}) {
			t.Errorf("got %+v", got)
		}
	})
}

func TestAccept(t *testing.T) {
	// Both have 120 message bits or more: 11 bytes of data and a CRC-32.
	checked := func(message []byte) bool {
		return crc32.ChecksumIEEE(message[:11]) == binary.BigEndian.Uint32(message[11:])
	}
	rng := rand.New(rand.NewPCG(4, 2))
	for _, code := range []*ldpc.Code{preset("C1"), randomMatrix(rng, 240, slices.Repeat([]int{7}, 120))} {
		const frames = 300
		noise, size := transmit(code, 2.5, 1, frames), (code.K()+7)/8
		messages, sent := make([]byte, frames*size), make([]byte, (code.N()+7)/8)
		for i := range frames {
			m := messages[i*size:][:size]
			binary.BigEndian.PutUint64(m, rng.Uint64())
			binary.BigEndian.PutUint32(m[11:], crc32.ChecksumIEEE(m[:11]))
			must(0, ldpc.NewEncoder(code).EncodePacked(sent, m))
			for j := range code.N() {
				if sent[j/8]>>(7-j%8)&1 != noise.codeword[i*code.N()+j] {
					noise.llr[i*code.N()+j] *= -1
				}
			}
		}
		everyKernel(t, func(t *testing.T, o Options) {
			o.MaxIterations = 20
			plain := decodeBatch(code, o, noise.llr)
			o.Accept = checked
			out, results := Output{Message: make([]byte, len(messages)), Packed: true}, make([]Result, frames)
			must(0, must(New(code, o)).DecodeBatch(noise.llr, out, results))
			var early, rejected int
			for i, r := range results {
				right, before := slices.Equal(out.Message[i*size:][:15], messages[i*size:][:15]), plain.results[i]
				if r.Accepted != right || r.Converged && !right || r.Iterations > before.Iterations {
					t.Fatalf("frame %d, right=%t: %+v; without the CRC %+v", i, right, r, before)
				}
				if r.Iterations < before.Iterations {
					early++
				}
				if before.Converged && !r.Accepted {
					rejected++
				}
			}
			if early == 0 || rejected == 0 {
				t.Errorf("%s: %d frames stopped early, and %d wrong codewords were rejected", code.Name(), early, rejected)
			}
		})
	}
}

func TestAcceptIsNotShownAnEmptyFrame(t *testing.T) {
	code, o := preset("C4"), Options{Accept: func([]byte) bool { return true }}
	for _, d := range []frameDecoder{must(New(code, o)), must(NewReference(code, o))} {
		llr := make([]float32, code.N())
		if r := must(d.Decode(llr, Output{})); r.Accepted || r.Converged {
			t.Errorf("%T, an empty frame: %+v", d, r)
		}
		copy(llr, slices.Repeat([]float32{9}, code.K()))
		if r := must(d.Decode(llr, Output{})); !r.Accepted || r.Iterations != 1 {
			t.Errorf("%T, a message without its parity: %+v", d, r)
		}
	}
}
