package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// llvm runs the tools whose names end in a suffix.
type llvm struct{ suffix string }

func output(environment []string, input, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stdin, cmd.Stderr = append(os.Environ(), environment...), strings.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", name, err, &stderr)
	}
	return string(out), nil
}

// disassembly holds that of each file.
var disassembly = map[string]string{}

// cyclesPerStore estimates the time of a routine's main loop.
func (t llvm) cyclesPerStore(file, routine, core string) (float64, error) {
	const turns = 100
	if disassembly[file] == "" {
		text, err := output(nil, "", "llvm-objdump"+t.suffix, "-d", "--no-show-raw-insn", file)
		if err != nil {
			return 0, err
		}
		disassembly[file] = text
	}
	_, text, _ := strings.Cut(disassembly[file], routine+">:\n")
	text, _, _ = strings.Cut(text, "\n\n")
	body, stores := mainLoop(text)
	if stores == 0 {
		return 0, fmt.Errorf("%s has no routine %s with a loop", file, routine)
	}
	report, err := output(nil, "loop:\n"+strings.Join(body, "\n"), "llvm-mca"+t.suffix, "-mtriple=aarch64", "-mcpu="+core, fmt.Sprint("-iterations=", turns))
	if err != nil {
		return 0, err
	}
	_, total, _ := strings.Cut(report, "Total Cycles:")
	total, _, _ = strings.Cut(total, "\n")
	cycles, err := strconv.ParseFloat(strings.TrimSpace(total), 64)
	return cycles / turns / float64(stores), err
}

var (
	instruction = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\s+(.*?)(?:\s*//.*)?$`)
	target      = regexp.MustCompile(`0x([0-9a-f]+) <.*>`)
	store       = regexp.MustCompile(`^st(u?r|p)\s`)
)

// mainLoop returns the innermost loop that makes the most stores, other than to the stack.
func mainLoop(text string) (best []string, most int) {
	var addresses, lines []string
	inner := 0 // where the last loop ended
	for _, m := range instruction.FindAllStringSubmatch(text, -1) {
		addresses, lines = append(addresses, m[1]), append(lines, target.ReplaceAllString(m[2], "loop"))
		jump := target.FindStringSubmatch(m[2])
		if jump == nil || !slices.Contains(addresses, jump[1]) {
			continue
		}
		first, stores := slices.Index(addresses, jump[1]), 0
		for _, line := range lines[first:] {
			if s := store.FindStringSubmatch(line); s != nil && !strings.Contains(line, "[sp") && !strings.Contains(line, "[x29") {
				stores += 1 + strings.Count(s[1], "p")
			}
		}
		if first >= inner && stores > most {
			best, most = slices.Clone(lines[first:]), stores
		}
		inner = len(lines)
	}
	return best, most
}
