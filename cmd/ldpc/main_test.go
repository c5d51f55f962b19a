package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"

	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ldpc": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:       "testdata",
		Condition: slow.Condition,
		Setup: func(env *testscript.Env) error {
			here, err := os.Getwd()
			env.Setenv("SOFT", filepath.Join(here, "testdata", "soft"))
			env.Setenv("MATRICES", filepath.Join(here, "..", "..", "matrixfile", "testdata"))
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "utf16": utf16, "golden": golden, "soft": soft,
		},
	})
}

// status N COMMAND ARG... runs a command that must exit with the non-zero status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// utf16 FILE rewrites a file as PowerShell would write it.
func utf16(ts *testscript.TestScript, _ bool, args []string) {
	text := strings.ReplaceAll(ts.ReadFile(args[0]), "\n", "\r\n")
	text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600))
}

// soft BITS LLRS writes lines of bits as LLRs, without noise.
func soft(ts *testscript.TestScript, _ bool, args []string) {
	llrs := strings.NewReplacer("0", "4 ", "1", "-4 ").Replace(ts.ReadFile(args[0]))
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(llrs), 0o600))
}

// golden CODE K writes the files messages, codewords and llrs from a preset's
// golden codewords. One LLR of each frame has the wrong sign.
func golden(ts *testscript.TestScript, _ bool, args []string) {
	k, err := strconv.Atoi(args[1])
	ts.Check(err)
	text, err := os.ReadFile(filepath.Join("..", "..", "testdata", "golden", args[0]+".txt"))
	ts.Check(err)
	files := map[string]string{}
	modulate := strings.NewReplacer("0", "4 ", "1", "-4 ")
	mistake := map[byte]string{'0': "-1 ", '1': "1 "}
	for line := range strings.Lines(string(text)) {
		if bits, ok := strings.CutPrefix(strings.TrimSpace(line), "codeword "); ok {
			files["messages"] += bits[:k] + "\n"
			files["codewords"] += bits + "\n"
			files["llrs"] += mistake[bits[0]] + modulate.Replace(bits[1:]) + "\n"
		}
	}
	for name, content := range files {
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(content), 0o600))
	}
}
