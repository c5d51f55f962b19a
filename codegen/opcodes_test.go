package codegen_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// assemblyFiles returns the text of the module's generated assembly for amd64, by path.
func assemblyFiles(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, file := range slices.Concat(must(filepath.Glob("../kernels/*/*_amd64.s")), must(filepath.Glob("../internal/*/*/*_amd64.s"))) {
		texts[file] = string(must(os.ReadFile(file)))
	}
	if len(texts) < 12 {
		t.Fatalf("found only %d files", len(texts))
	}
	return texts
}

// Packages kernels and frameops dispatch on exactly these extensions.
func TestAssemblyNeedsOnlyWhatDispatchChecks(t *testing.T) {
	avx2 := []string{"AVX", "AVX2", "FMA3", "CMOV", "MMX+", "POPCNT"}
	avx512 := append([]string{"AVX512F", "AVX512DQ", "AVX512BW", "AVX512VL"}, avx2...)
	requires := regexp.MustCompile(`// Requires: (.*)\s+TEXT ·(\w+)`)
	for file, text := range assemblyFiles(t) {
		routines := requires.FindAllStringSubmatch(text, -1)
		if len(routines) == 0 && strings.Contains(text, "TEXT") {
			t.Errorf("%s states no requirements", file)
		}
		for _, r := range routines {
			allowed := avx2
			if strings.HasSuffix(r[2], "VBMI") {
				allowed = append([]string{"AVX512VBMI", "GFNI"}, avx512...)
			} else if strings.Contains(r[2], "512") {
				allowed = avx512
			}
			for extension := range strings.SplitSeq(strings.TrimSpace(r[1]), ", ") {
				if !slices.Contains(allowed, extension) {
					t.Fatalf("%s in %s uses %s", r[2], file, extension)
				}
			}
		}
	}
}

// Skylake and Cascade Lake have none of these opcodes. They may occur only in
// routines that are registered as needing VBMI.
func TestLaterOpcodesAreKeptApart(t *testing.T) {
	later := regexp.MustCompile(`^(VPERM(I2|T2)?B|VPMULTISHIFTQB|VGF2P8|VP(COMPRESS|EXPAND)[BW]|VPSH[LR]D|VPOPCNT|VPSHUFBITQMB|VPDP|VPMADD52|VP2INTERSECT)`)
	found := 0
	for file, text := range assemblyFiles(t) {
		routine, needs := "", map[string]bool{}
		for line := range strings.Lines(text) {
			if name, ok := strings.CutPrefix(line, "TEXT ·"); ok {
				routine, _, _ = strings.Cut(name, "(")
			} else if strings.HasPrefix(line, "\tV") && later.MatchString(line[1:]) {
				needs[routine] = true
			}
		}
		for name := range needs {
			found++
			registration := must(filepath.Glob(filepath.Join(filepath.Dir(file), "*_amd64.go")))[0]
			uses := regexp.MustCompile(`Run: `+name+`,[^}]*`).FindAllString(string(must(os.ReadFile(registration))), -1)
			if len(uses) == 0 || slices.ContainsFunc(uses, func(use string) bool { return !strings.Contains(use, "VBMI: true") }) {
				t.Errorf("%s in %s has an opcode that came after Cascade Lake, and is registered as %q", name, file, uses)
			}
		}
	}
	if found == 0 {
		t.Error("no routine uses VBMI")
	}
}
