package codegen_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

// A user's module generates kernels for a new polynomial, a lift and a
// quasi-cyclic file, tests them, and decodes with them.
func TestSeparateModule(t *testing.T) {
	slow.Test(t, "builds another module")
	goTool, err := exec.LookPath("go")
	if err != nil {
		t.Skip("the go command is not on PATH")
	}
	root, dir := must(filepath.Abs("..")), t.TempDir()
	// This module's own requirements, which are at hand, serve the user's too.
	goMod := strings.Replace(string(must(os.ReadFile("../go.mod"))), "module github.com/simplex-ldpc/ldpc", "module modem", 1)
	for name, text := range map[string]string{
		"go.mod":   goMod + "\nrequire github.com/simplex-ldpc/ldpc v0.0.0\n",
		"go.sum":   string(must(os.ReadFile("../go.sum"))),
		"main.go":  userProgram,
		"heavy.qc": "12 2 27\n0 1 2 3 4 5 6 7 8 9 0 -1\n0 3 7 12 20 26 9 15 1 -1 5 0\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	run := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), goTool, args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out)
		}
		return string(out)
	}
	run("mod", "edit", "-replace", "github.com/simplex-ldpc/ldpc="+root)
	run("generate", "main.go")
	if out := run("test", "-vet=all", "./mycode", "./lifted", "./heavy"); strings.Count(out, "ok ") != 3 {
		t.Errorf("the generated tests did not all run:\n%s", out)
	}
	if got, want := run("run", "."), "mycode true true\n"; !strings.HasSuffix(got, want) {
		t.Errorf("the program printed %q, want %q", got, want)
	}
}

const generate = "//go:" + "generate go run github.com/simplex-ldpc/ldpc/cmd/ldpc gen "

const userProgram = `package main

` + generate + `--taps 0,22,24,26,35,38,61 --out mycode
` + generate + `--taps 0,4,13,15,16 --lift 3 --shifts 0,2,1,1,0 --out lifted
` + generate + `--code heavy.qc --out heavy

import (
	"bytes"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	_ "modem/mycode"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func main() {
	code := must(ldpc.NewSimplex(must(ldpc.NewPolynomial(0, 22, 24, 26, 35, 38, 61)), 200))
	message, sent := bytes.Repeat([]byte{1, 1, 0, 1, 0}, 13)[:61], make([]byte, 200)
	must(0, ldpc.NewEncoder(code).Encode(sent, message))
	llr := make([]float32, 200)
	for i, bit := range sent {
		llr[i] = 3 - 6*float32(bit)
	}
	llr[30], llr[55] = -llr[30], -llr[55]
	dec, got := must(decoder.New(code, decoder.Options{})), make([]byte, 61)
	result := must(dec.Decode(llr, decoder.Output{Message: got}))
	fmt.Println(dec.Kernel().Name, result.Converged, bytes.Equal(got, message))
}
`
