package arm64

import (
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// assembly returns all that the module has for arm64.
func assembly(t *testing.T) string {
	var all strings.Builder
	for _, pattern := range []string{"*_arm64.s", "kernels/*/*_arm64.s", "internal/*/*/*_arm64.s"} {
		files, err := filepath.Glob("../../../../" + pattern)
		if err != nil || len(files) == 0 {
			t.Fatalf("nothing matches %s: %v", pattern, err)
		}
		for _, file := range files {
			text, err := os.ReadFile(file)
			check(t, err)
			all.Write(text)
		}
	}
	return all.String()
}

// words returns the comment of each instruction that is written as a word. It adds those that
// today's arithmetics need only in patterns that become something else.
func words(t *testing.T) map[uint32]string {
	comments := map[uint32]string{}
	for line := range strings.Lines(assembly(t) + "\t" + opMaxB.Forms[0].Emit.word(1, 2, 3, 0)) {
		if rest, ok := strings.CutPrefix(line, "\tWORD $0x"); ok {
			word, err := strconv.ParseUint(rest[:8], 16, 32)
			check(t, err)
			text, _, _ := strings.Cut(strings.TrimPrefix(rest[8:], " /* "), " */")
			if earlier, ok := comments[uint32(word)]; ok && earlier != text {
				t.Fatalf("%#x is both %s and %s", word, earlier, text)
			}
			comments[uint32(word)] = text
		}
	}
	return comments
}

func binutils(t *testing.T, input, tool string, args ...string) string {
	path, err := exec.LookPath("aarch64-linux-gnu-" + tool)
	if err != nil {
		t.Skipf("needs binutils for arm64: %v", err)
	}
	cmd := exec.CommandContext(t.Context(), path, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%.2000s", cmd, err, out)
	}
	return string(out)
}

func TestEveryWordDisassemblesToItsComment(t *testing.T) {
	file, comments := filepath.Join(t.TempDir(), "words"), words(t)
	order := slices.Sorted(maps.Keys(comments))
	data, err := binary.Append(nil, binary.LittleEndian, order)
	check(t, err)
	check(t, os.WriteFile(file, data, 0o600))
	_, listing, _ := strings.Cut(binutils(t, "", "objdump", "-D", "-b", "binary", "-m", "aarch64", file), "<.data>:\n")
	lines := strings.Split(strings.TrimSpace(listing), "\n")
	if len(lines) != len(order) || len(order) < 1000 {
		t.Fatalf("%d words gave %d lines", len(order), len(lines))
	}
	for i, line := range lines {
		got := strings.Join(strings.Fields(line)[2:], " ")
		if before, hex, ok := strings.Cut(got, "#0x"); ok {
			n, err := strconv.ParseUint(hex, 16, 8)
			check(t, err)
			got = fmt.Sprint(before, "#", n)
		}
		if lines[i] = got; got != comments[order[i]] {
			t.Errorf("%#08x is %s, and its comment says %s", order[i], got, comments[order[i]])
		}
	}
	source := strings.Join(lines, "\n") + "\n"
	binutils(t, source, "as", "-march=armv8-a", "-o", file) // which refuses anything later
}

// A user's package can then have no instruction that the test above has not seen.
func TestTheModuleUsesEveryEncoding(t *testing.T) {
	const operands = 0x1f03ff
	used := map[uint32]bool{}
	for word := range words(t) {
		used[word&^operands], used[word&^0x3ff], used[word&^(operands|0xf<<11)], used[word&^0x7f03ff] = true, true, true, true
	}
	source, err := os.ReadFile("encode.go")
	check(t, err)
	for _, hex := range regexp.MustCompile(`0x[0-9a-f]{8}`).FindAllString(string(source), -1) {
		if bits, _ := strconv.ParseUint(hex, 0, 32); !used[uint32(bits)] {
			t.Errorf("nothing uses the encoding %s", hex)
		}
	}
}

func TestReservedRegistersAreLeftAlone(t *testing.T) {
	reserved := []string{"R18", "R18_PLATFORM", "R27", "R28", "g", "R29", "R30", "x18", "x27", "x28", "x29", "x30"}
	for line := range strings.Lines(assembly(t)) {
		instruction, _, _ := strings.Cut(line, "//")
		for name := range strings.FieldsFuncSeq(instruction, func(r rune) bool { return strings.ContainsRune(" \t\n,()[]<", r) }) {
			if slices.Contains(reserved, name) {
				t.Fatalf("this uses %s: %s", name, line)
			}
		}
	}
}
