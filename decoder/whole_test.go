package decoder

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// A decoder that is asked for posteriors runs the passes, which the other tests
// compare with the reference. These tests tie the whole-frame routines to those.

// everyWholeRoutine runs a subtest for each one that a preset has.
func everyWholeRoutine(t *testing.T, f func(t *testing.T, code *ldpc.Code, o Options)) {
	t.Helper()
	if !slices.Contains(backends, kernels.AVX2) && !slices.Contains(backends, kernels.NEON) {
		t.Skip("only assembly has whole-frame routines")
	}
	for _, name := range []string{"C1", "C2", "C3", "C4", "S150"} {
		for _, o := range variants(arithmetics[:3]...) {
			code := preset(name)
			wanted := name != "C3" && !o.TableDriven && o.Backend != kernels.Go && o.Backend != kernels.C
			if name == "C2" && o.Backend == kernels.NEON && o.arithmetic() == kernels.Float32SumProduct {
				wanted = false // too long for four lanes
			}
			if must(New(code, o)).Kernel().WholeFrames {
				t.Run(name+"/"+label(o), func(t *testing.T) { f(t, code, o) })
			} else if wanted {
				t.Errorf("%s, %s has no whole-frame routine", name, label(o))
			}
		}
	}
}

// awkwardFrames mixes ordinary frames with every kind that leaves the usual path.
func awkwardFrames(code *ldpc.Code, frames int) []float32 {
	rng, llr := rand.New(rand.NewPCG(6, 1)), transmit(code, 2.5, 6, frames).llr
	for frame := range slices.Chunk(llr, code.Transmitted()) {
		at := []int{0, len(frame) - 1, rng.IntN(len(frame))}[rng.IntN(3)]
		change := func(f func(x float32) float32) {
			for i, x := range frame {
				frame[i] = f(x)
			}
		}
		switch rng.IntN(14) {
		case 0:
			frame[at] = float32(math.NaN())
		case 1:
			frame[at] *= float32(math.Inf(-1))
		case 2:
			frame[at] = []float32{27.9, 28.1, 31.5, 31.75, -32, -32.3, 63, -63.3, 2e9, -2e9}[rng.IntN(10)]
		case 3:
			change(func(x float32) float32 { return 9 * x })
		case 4:
			change(func(x float32) float32 { return x / 4096 })
		case 5:
			change(func(x float32) float32 { return x * float32(min(rng.IntN(5), 1)) })
		case 6:
			clear(frame[at:])
		case 7:
			change(func(x float32) float32 { return abs32(x) * float32(rng.IntN(2)) })
		}
	}
	return llr
}

func inSteps(llr []float32) []int8 {
	fixed := make([]int8, len(llr))
	for i, x := range llr {
		fixed[i] = int8(max(min(int64(2*x), 127), -128))
	}
	return fixed
}

// checkForms decodes a batch with every form of output but posteriors.
func checkForms(t *testing.T, code *ldpc.Code, frames int, decode func(Output, []Result) error) {
	t.Helper()
	want := buffers(code, frames)
	wantErr := decode(want.Output, want.results)
	message, codeword := pack(want.Message, code.K()), pack(want.Codeword, code.N())
	for _, form := range []Output{
		{}, {Message: message, Packed: true}, {Message: message, Codeword: codeword, Packed: true}, {Message: want.Message, Codeword: want.Codeword},
	} {
		got, results := Output{Packed: form.Packed}, make([]Result, frames)
		if form.Message != nil {
			got.Message = slices.Repeat([]byte{0xa5}, len(form.Message))
		}
		if form.Codeword != nil {
			got.Codeword = slices.Repeat([]byte{0xa5}, len(form.Codeword))
		}
		if err := decode(got, results); !reflect.DeepEqual(err, wantErr) {
			t.Fatalf("the error is %v, want %v", err, wantErr)
		}
		for i, r := range results {
			if !reflect.DeepEqual(r, want.results[i]) {
				t.Fatalf("frame %d gave %+v, want %+v", i, r, want.results[i])
			}
		}
		if !reflect.DeepEqual(got, form) {
			t.Fatalf("the bits differ, with packed = %t", form.Packed)
		}
	}
}

func TestWholeFramesEqualPasses(t *testing.T) {
	everyWholeRoutine(t, func(t *testing.T, code *ldpc.Code, o Options) {
		const frames = 150 // more than one call takes
		llr := awkwardFrames(code, frames)
		fixed := inSteps(llr)
		for _, limits := range []Options{{MaxIterations: 25}, {MaxIterations: 1, Threads: 2}, {MaxIterations: 5, NoEarlyStop: true}} {
			o.MaxIterations, o.NoEarlyStop, o.Threads = limits.MaxIterations, limits.NoEarlyStop, limits.Threads
			d := must(New(code, o))
			for _, n := range []int{frames, 1, 2} {
				checkForms(t, code, n, func(out Output, r []Result) error { return d.DecodeBatch(llr[:n*code.N()], out, r) })
			}
			checkForms(t, code, frames, func(out Output, r []Result) error { return d.DecodeBatchInt8(fixed, out, r) })
		}
	})
}

func TestWholeFramesOfGolden(t *testing.T) {
	everyWholeRoutine(t, func(t *testing.T, code *ldpc.Code, o Options) {
		if !slices.Contains(presets, code.Name()) || must(o.Resolve()).Precision != Float32 {
			t.Skip("there is no golden frame")
		}
		o.MaxIterations, o.NoEarlyStop = 5, true
		llr := golden(code.Name(), "llr")
		got := make([]byte, len(llr))
		must(0, must(New(code, o)).DecodeBatch(llr, Output{Codeword: got}, make([]Result, len(llr)/code.N())))
		for i, want := range golden(code.Name(), "after5") {
			if abs32(want) > tolerance && (want < 0) != (got[i] == 1) {
				t.Fatalf("column %d is %d, but its posterior is %g", i, got[i], want)
			}
		}
	})
}

// One call of assembly has a budget, which such a limit exceeds.
func TestWholeFramesWithHugeLimit(t *testing.T) {
	everyWholeRoutine(t, func(t *testing.T, code *ldpc.Code, o Options) {
		if code.Name() != "C4" {
			t.Skip("one code is enough")
		}
		sent := transmit(code, 6, 1, 5)
		o.MaxIterations = math.MaxInt
		if r := must(must(New(code, o)).Decode(sent.llr[:code.N()], Output{})); !r.Converged || r.Iterations > 10 {
			t.Errorf("an easy frame gave %+v", r)
		}
		clear(sent.llr[code.N():][:code.N()]) // this frame never converges
		o.MaxIterations = 2500
		for _, o.NoEarlyStop = range []bool{false, true} {
			d := must(New(code, o))
			checkForms(t, code, 3, func(out Output, r []Result) error { return d.DecodeBatch(sent.llr[:3*code.N()], out, r) })
		}
	})
}

// Skylake and Cascade Lake have AVX-512 without VBMI.
func TestWithoutVBMI(t *testing.T) {
	if !slices.Contains(backends, kernels.AVX512) {
		t.Skip("this CPU or build has no AVX-512")
	}
	slow.Test(t, "repeats the longest tests")
	defer func(had bool) { cpu.X86.HasAVX512VBMI, backends = had, kernels.Backends() }(cpu.X86.HasAVX512VBMI)
	o := Options{Precision: Int8}
	with, had := must(New(preset("C1"), o)).Kernel(), cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512GFNI
	cpu.X86.HasAVX512VBMI, backends = false, []kernels.Backend{kernels.AVX512}
	if without := must(New(preset("C1"), o)).Kernel(); without.Backend != kernels.AVX512 || had && without.OpsPerEdge <= with.OpsPerEdge {
		t.Fatalf("the decoder chose %+v, and with VBMI %+v", without, with)
	}
	for name, test := range map[string]func(*testing.T){
		"Golden": TestGolden, "RandomCodes": TestRandomCodes, "VectorTails": TestVectorTails,
		"WholeFrames": TestWholeFramesEqualPasses, "Released": TestInt8AsReleased,
	} {
		t.Run(name, test)
	}
	for _, code := range append(sampleCodes(), preset("C1")) {
		for _, atEnd := range []bool{false, true} {
			checkGuarded(t, code, framesFor(code), atEnd, arithmetics[1:])
		}
	}
}
