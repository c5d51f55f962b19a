package cpkg_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// thorough adds the slow builds, and makes a missing tool a failure.
var thorough = os.Getenv("LDPC_TEST_C") == "all"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// toolchain is a compiler's command line, and what its programs need to run.
type toolchain struct {
	name, compile, emulator string
	cpu                     kernels.Backend
}

func need(t testing.TB, tool string) {
	t.Helper()
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("compiles C, which needs Linux and too long for -short")
	}
	if _, err := exec.LookPath(tool); err != nil && thorough {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("needs %s", tool)
	}
}

func run(t testing.TB, dir string, input []byte, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%.3000s", args, err, &stderr)
	}
	return out
}

func write(t testing.TB, dir, name string, code *ldpc.Code, schedule decoder.Schedule) {
	t.Helper()
	for _, f := range must(codegen.Generate(code, codegen.Options{Package: name, Language: codegen.C, Schedule: schedule})) {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// build returns the directory of a program that serves requests for the code.
func (c toolchain) build(t testing.TB, code *ldpc.Code, schedule decoder.Schedule) string {
	t.Helper()
	args := strings.Fields(c.compile)
	need(t, args[0])
	if c.emulator != "" {
		need(t, c.emulator)
	}
	if c.cpu != "" && !slices.Contains(kernels.Backends(), c.cpu) {
		t.Skipf("needs a CPU with %s", c.cpu)
	}
	dir := t.TempDir()
	write(t, dir, "code", code, schedule)
	run(t, dir, nil, append(args, "-Wall", "-Wextra", "-Werror", "-I.", "-o", "driver", "code.c", must(filepath.Abs("testdata/driver.c")), "-lm")...)
	return dir
}

// header and outcome are the fixed parts of what testdata/driver.c reads and writes.
type (
	header struct {
		Arithmetic, MaxIterations, NoEarlyStop, Int8, Length, Columns, Repeats int32
		// Mode has one of the four rounding modes in its low bits, and 4 for flush-to-zero.
		Mode        int32
		Scale, Clip float32
	}
	outcome struct {
		Converged, Iterations, Unsatisfied int32
		Seconds                            float32
	}
)

// request has a message to encode, and one kind of LLRs to decode.
type request struct {
	header
	message []byte
	floats  []float32
	bytes   []int8
}

type reply struct {
	outcome
	frame, message, codeword []byte
	posterior                []float32
}

func (c toolchain) serve(t testing.TB, dir string, requests []request) []reply {
	t.Helper()
	var input []byte
	for _, q := range requests {
		input = append(must(binary.Append(input, binary.LittleEndian, q.header)), q.message...)
		input = must(binary.Append(must(binary.Append(input, binary.LittleEndian, q.floats)), binary.LittleEndian, q.bytes))
	}
	out := bytes.NewBuffer(run(t, dir, input, append(strings.Fields(c.emulator), "./driver")...))
	replies := make([]reply, len(requests))
	for i, q := range requests {
		r := &replies[i]
		must(binary.Decode(out.Next(binary.Size(r.outcome)), binary.LittleEndian, &r.outcome))
		r.frame, r.message, r.codeword = out.Next(int(q.Length)), out.Next(len(q.message)), out.Next(int(q.Columns))
		r.posterior = make([]float32, q.Columns)
		must(binary.Decode(out.Next(4*len(r.posterior)), binary.LittleEndian, r.posterior))
	}
	return replies
}
