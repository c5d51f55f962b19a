package cpkg_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/internal/testing/staircase"
	"github.com/simplex-ldpc/ldpc/kernels"
)

const tolerance = 0.02

var (
	plain     = toolchain{name: "16", compile: "gcc -std=c99 -pedantic -Og"}
	avx2      = toolchain{name: "32", compile: "gcc -Og -mavx2 -mfma", cpu: kernels.AVX2}
	avx512    = toolchain{name: "64", compile: "gcc -Og -mavx512bw -mavx512dq", cpu: kernels.AVX512}
	arm64     = toolchain{name: "arm64", compile: "aarch64-linux-gnu-gcc -O2 -static", emulator: "qemu-aarch64"}
	native    = toolchain{name: "native", compile: "gcc -O3 -march=native"}
	cxx       = toolchain{name: "g++", compile: "g++ -Og"}
	clang     = toolchain{name: "clang", compile: "clang -O1 -march=native"}
	generic   = toolchain{name: "generic", compile: "gcc -Og -DLDPC_VECTOR_BYTES=32"}
	sanitized = toolchain{name: "sanitized", compile: "gcc -Og -march=native -fsanitize=address,undefined -fno-sanitize-recover=all"}

	presets = []string{"C1", "C2", "C3", "C4"}
	// arithmetics is in the order of the header's constants.
	arithmetics = []decoder.Options{{}, {Precision: decoder.Int8}, {Algorithm: decoder.MinSum}}
)

func codes() map[string]*ldpc.Code {
	rng := rand.New(rand.NewPCG(1, 2))
	all := map[string]*ldpc.Code{}
	for _, name := range presets {
		all[name] = must(ldpc.Preset(name))
	}
	base := must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 3, 7)), 30))
	shifts := make([]int, base.Edges())
	for i := range shifts {
		shifts[i] = rng.IntN(3)
	}
	all["by-tap"], all["by-edge"] = must(base.Lift(5, []int{1, 4, 2})), must(base.LiftEdges(3, shifts))
	// Long enough for the plan to split its passes.
	all["long"] = must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 1, 15)), 23000))

	var circulants []ldpc.Circulant
	for i := range 3 * 6 {
		circulants = append(circulants, ldpc.Circulant{Row: i / 6, Column: i % 6, Shift: rng.IntN(27)})
	}
	qc := must(ldpc.NewQuasiCyclic(3, 6, 27, circulants))
	all["quasi-cyclic"] = must(must(qc.Shorten([]int{5, 6})).Puncture([]int{0, 1, 100}))

	// It has an empty row, one of each loop routine, and a column in no check.
	rows := [][]int{{}, {3}, rng.Perm(139)[:40], rng.Perm(139)[:130]}
	for range 60 {
		rows = append(rows, rng.Perm(139)[:4])
	}
	all["irregular"] = must(ldpc.New(140, rows))

	// Its first layer has sums of two and of three circulants, and its last needs the loop.
	circulants = []ldpc.Circulant{{Shift: 3}, {Shift: 11}, {Column: 1}, {Column: 1, Shift: 1}, {Column: 1, Shift: 16}, {Column: 2, Shift: 5}}
	for c := range 34 {
		if circulants = append(circulants, ldpc.Circulant{Row: 2, Column: c, Shift: rng.IntN(17)}); c%4 == 1 {
			circulants = append(circulants, ldpc.Circulant{Row: 1, Column: c, Shift: rng.IntN(17)})
		}
	}
	all["sums"] = must(ldpc.NewQuasiCyclic(3, 34, 17, circulants))
	all["staircase"] = must(must(must(ldpc.New(staircase.Random(rng, 3, 3, 70))).Shorten([]int{0, 1, 75})).Puncture([]int{419}))
	all["small staircase"] = must(ldpc.New(staircase.Random(rng, 5, 4, 3)))
	all["shortened band"] = must(all["C4"].Shorten([]int{0, 2}))
	all["padded subcode"] = beyond.WithPadding(must(must(beyond.WithChecks(qc, [][]int{{1, 80, 161}})).(*ldpc.Code).Shorten([]int{0, 1, 2})), 2).(*ldpc.Code)
	last := all["C4"].MessagePositions()
	for i := range last {
		last[i] += all["C4"].Checks()
	}
	all["message last"] = must(all["C4"].WithMessagePositions(last))
	all["star"] = star()
	return all
}

// star has a column that is too heavy for flooding in int8.
func star() *ldpc.Code {
	var rows [][]int
	for i := range 513 {
		rows = append(rows, []int{0, i + 1})
	}
	return must(ldpc.New(514, rows))
}

func TestAgainstGo(t *testing.T) {
	builds := map[toolchain][]string{plain: {"C1"}, avx512: {"by-tap"}}
	if thorough {
		common := append([]string{"by-tap", "quasi-cyclic"}, presets...)
		builds = map[toolchain][]string{
			plain: append([]string{"by-edge", "irregular", "long", "message last"}, common...), avx2: append([]string{"by-edge"}, common...), avx512: common, arm64: common,
			native: {"C1"}, cxx: {"by-tap", "by-edge"}, clang: {"C1", "irregular"}, generic: {"by-tap"}, sanitized: {"by-tap", "by-edge", "quasi-cyclic", "padded subcode"},
		}
	}
	againstGo(t, decoder.Flooding, builds)
}

func TestLayeredAgainstGo(t *testing.T) {
	builds := map[toolchain][]string{avx2: {"staircase"}}
	if thorough {
		rotated := []string{"by-tap", "quasi-cyclic", "sums", "staircase"}
		builds = map[toolchain][]string{
			plain: append([]string{"C1", "C4", "by-edge", "irregular", "long", "small staircase", "shortened band", "star"}, rotated...),
			avx2:  rotated, avx512: rotated, arm64: {"C4", "sums", "staircase"},
			native: {"C1", "staircase"}, cxx: {"by-tap", "small staircase"}, clang: {"irregular", "staircase"}, generic: {"C4", "by-tap"},
			sanitized: {"by-tap", "sums", "staircase", "small staircase", "padded subcode"},
		}
	}
	againstGo(t, decoder.Layered, builds)
}

func againstGo(t *testing.T, schedule decoder.Schedule, builds map[toolchain][]string) {
	all := codes()
	for c, names := range builds {
		for _, name := range names {
			t.Run(c.name+"/"+name, func(t *testing.T) {
				t.Parallel()
				code := all[name]
				dir, requests := c.build(t, code, schedule), requestsFor(code)
				for i, r := range c.serve(t, dir, requests) {
					compare(t, code, schedule, requests[i], r)
				}
				if schedule == decoder.Layered {
					return
				}
				if slices.Contains(presets, name) {
					checkGolden(t, c, dir, name)
				}
				if c == arm64 {
					checkNEON(t, dir)
				}
			})
		}
	}
}

// requestsFor mixes arithmetics, kinds of LLR, limits, noise, lengths, scales, clips and
// the caller's floating-point modes. The first frames are all erasures, and most others have certain bits.
func requestsFor(code *ldpc.Code) []request {
	rng := rand.New(rand.NewPCG(3, 4))
	simplex, _ := code.Simplex()
	requests := make([]request, min(300, 300000/code.N()))
	for i := range requests {
		q := &requests[i]
		q.header = header{Arithmetic: int32(i % 3), MaxIterations: 20, NoEarlyStop: rng.Int32N(2), Length: int32(code.Transmitted()), Columns: int32(code.N()), Repeats: 1}
		if simplex.Shifts != nil && code.Transmitted() == code.N() && code.MessagePositions()[0] == 0 && i%4 != 0 {
			q.Length = int32(code.K() + 1 + rng.IntN(code.N()-code.K()))
			q.Columns = q.Length
		}
		if q.Arithmetic == 0 {
			q.MaxIterations = 3 // before differences in rounding have grown
		}
		q.Mode = int32(i / 3 % 8)
		if i%7 > 3 {
			q.Scale, q.Clip = []float32{0, 0.7, 0.3}[i%7-4], []float32{5, 0, 100}[i%7-4]
		}
		q.message = make([]byte, code.K())
		for j := range q.message {
			q.message[j] = byte(rng.IntN(2))
		}
		sigma := 0.35 + 0.6*rng.Float64()
		for _, bit := range encode(code, *q) {
			sign := 1 - 2*float64(bit)
			x := 2 * (sign + sigma*rng.NormFloat64()) / (sigma * sigma)
			switch odd := rng.IntN(60); {
			case i < 24 && len(requests) > 100 || i < 3 || odd == 0:
				x = 0
			case odd == 2 && i%11 == 0:
				x = sign * 1e-40 // denormal
			case odd == 1 && i%5 != 0:
				x = math.Inf(int(sign))
			}
			q.floats, q.bytes = append(q.floats, float32(x)), append(q.bytes, int8(max(min(2*x, 127), -128)))
		}
		if q.Int8 = rng.Int32N(2); q.Int8 == 1 {
			q.floats = nil
		} else {
			q.bytes = nil
		}
	}
	return requests
}

func encode(code *ldpc.Code, q request) []byte {
	frame := make([]byte, code.Transmitted())
	must(0, ldpc.NewEncoder(code).Encode(frame, q.message))
	return frame[:q.Length]
}

func compare(t *testing.T, code *ldpc.Code, schedule decoder.Schedule, q request, got reply) {
	t.Helper()
	if !bytes.Equal(got.frame, encode(code, q)) {
		t.Fatalf("%+v: the encoders differ", q.header)
	}
	o := arithmetics[q.Arithmetic]
	o.Schedule, o.MaxIterations, o.NoEarlyStop = schedule, int(q.MaxIterations), q.NoEarlyStop != 0
	o.LLRScale, o.LLRClip = q.Scale, q.Clip
	d := must(decoder.New(code, o))
	want := decoder.Output{Message: make([]byte, code.K()), Codeword: make([]byte, q.Columns), Posterior: make([]float32, q.Columns)}
	var result decoder.Result
	if q.Int8 != 0 {
		result = must(d.DecodePrefixInt8(q.bytes, want))
	} else {
		result = must(d.DecodePrefix(q.floats, want))
	}
	for i, x := range want.Posterior {
		y := got.posterior[i]
		if x != y && (q.Arithmetic != 0 || !(math.Abs(float64(x-y)) <= tolerance)) {
			t.Fatalf("%+v: posterior %d is %g, want %g", q.header, i, y, x)
		}
	}
	// In float32, rounding may decide a bit whose posterior is close to zero.
	if q.Arithmetic == 0 && slices.ContainsFunc(slices.Concat(want.Posterior, got.posterior), func(x float32) bool { return x != 0 && max(x, -x) < tolerance }) {
		return
	}
	if result != (decoder.Result{Converged: got.Converged == 1, Iterations: int(got.Iterations), Unsatisfied: int(got.Unsatisfied)}) {
		t.Fatalf("%+v: the result is %+v, want %+v", q.header, got.outcome, result)
	}
	if !bytes.Equal(got.message, want.Message) || !bytes.Equal(got.codeword, want.Codeword) {
		t.Fatalf("%+v: the decisions differ", q.header)
	}
}

// golden returns the numbers on the line of a golden file that has a key.
func golden(name, key string) (values []float32) {
	line := regexp.MustCompile(`(?m)^` + key + ` (.*)`).FindSubmatch(must(os.ReadFile("../../../testdata/golden/" + name + ".txt")))
	for f := range strings.FieldsSeq(string(line[1])) {
		values = append(values, float32(must(strconv.ParseFloat(f, 32))))
	}
	return values
}

func goldenRequest(name string, iterations int32) request {
	llr := golden(name, "llr")
	n := int32(len(llr))
	return request{header: header{MaxIterations: iterations, NoEarlyStop: 1, Length: n, Columns: n, Repeats: 1}, message: make([]byte, must(ldpc.Preset(name)).K()), floats: llr}
}

func checkGolden(t *testing.T, c toolchain, dir, name string) {
	t.Helper()
	for _, iterations := range []int32{1, 2, 5} {
		want := golden(name, "after"+strconv.Itoa(int(iterations)))
		for i, x := range c.serve(t, dir, []request{goldenRequest(name, iterations)})[0].posterior {
			if !(math.Abs(float64(x-want[i])) <= tolerance) {
				t.Fatalf("after %d iterations posterior %d is %g, want %g", iterations, i, x, want[i])
			}
		}
	}
}

// checkNEON looks in the check routines, or in the callers that took them in.
func checkNEON(t *testing.T, dir string) {
	t.Helper()
	listing := run(t, dir, nil, "aarch64-linux-gnu-objdump", "-d", "driver")
	for format, want := range map[string]string{"Ratio": `fmla\s+v\d+\.4s`, "I8": `umin\s+v\d+\.16b`} {
		routines := regexp.MustCompile(`(?s)<(check\d*|iterate|run)`+format+`[^>]*>:\n.*?\n\n`).FindAll(listing, -1)
		if !slices.ContainsFunc(routines, regexp.MustCompile(want).Match) {
			t.Errorf("none of the %d routines for %s has %s", len(routines), format, want)
		}
	}
}

// Two codes link into one C++ program, and neither has a variable or calls
// anything but the functions that a compiler may call by itself.
func TestLinking(t *testing.T) {
	slow.Test(t, "compiles and links C")
	need(t, "gcc")
	need(t, "g++")
	t.Parallel()
	dir, all := t.TempDir(), codes()
	write(t, dir, "one", all["by-tap"], decoder.Flooding)
	write(t, dir, "ldpc", all["by-edge"], decoder.Layered)
	run(t, dir, nil, "gcc", "-Og", "-fno-stack-protector", "-c", "one.c", "ldpc.c")
	allowed := regexp.MustCompile(`^(\S+ [tr]|(one|ldpc)_\w+ T|(mem(cpy|set|move)|__popcountdi2|_GLOBAL_OFFSET_TABLE_) U) |\.o:$`)
	for symbol := range strings.SplitSeq(strings.TrimSpace(string(run(t, dir, nil, "nm", "-P", "one.o", "ldpc.o"))), "\n") {
		if !allowed.MatchString(symbol) {
			t.Errorf("unwanted symbol %s", symbol)
		}
	}
	const program = `#include "one.h"
#include "ldpc.h"
int main() { return one_encode(0, 0, 0, 0, 0, 0) != ONE_ERROR_NULL || ldpc_encode(0, 0, 0, 0, 0, 0) != LDPC_ERROR_NULL; }`
	run(t, dir, []byte(program), "g++", "-I.", "one.o", "ldpc.o", "-xc++", "-")
	run(t, dir, nil, "./a.out")
}

func TestRefusals(t *testing.T) {
	code := must(ldpc.Preset("C4"))
	for _, c := range []struct {
		code       *ldpc.Code
		name, want string
		language   codegen.Language
	}{
		{code, "", "package name", codegen.C}, {code, "_x", "package name", codegen.C}, {code, "x\n", "package name", codegen.C},
		{code, "../x", "package name", codegen.C}, {code, "x", `"rust" is unknown`, "rust"}, {star(), "x", "weight 513", codegen.C},
	} {
		if _, err := codegen.Generate(c.code, codegen.Options{Package: c.name, Language: c.language}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q in %s gave %v, want %s", c.name, c.language, err, c.want)
		}
	}
}

// BenchmarkAgainstAssembly times 20 float32 iterations a frame, in C and in the
// batches of the Go decoder. They take turns, and each keeps its best time.
func BenchmarkAgainstAssembly(b *testing.B) {
	const iterations, frames = 20, 2000
	for _, name := range presets {
		b.Run(name, func(b *testing.B) {
			code, q := must(ldpc.Preset(name)), goldenRequest(name, iterations)
			q.Repeats = frames
			dir, d := native.build(b, code, decoder.Flooding), must(decoder.New(code, decoder.Options{MaxIterations: iterations, NoEarlyStop: true}))
			llr, out, results := slices.Repeat(q.floats, frames), decoder.Output{Message: make([]byte, frames*code.K())}, make([]decoder.Result, frames)
			c, assembly := math.Inf(1), math.Inf(1)
			for b.Loop() {
				c = min(c, float64(native.serve(b, dir, []request{q})[0].Seconds))
				start := time.Now()
				must(0, d.DecodeBatch(llr, out, results))
				assembly = min(assembly, time.Since(start).Seconds())
			}
			perEdge := 1e9 / float64(frames*iterations*code.Edges())
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(c*perEdge, "C-ns/edge")
			b.ReportMetric(assembly*perEdge, "asm-ns/edge")
			b.ReportMetric(100*assembly/c, "%-of-asm")
		})
	}
}
