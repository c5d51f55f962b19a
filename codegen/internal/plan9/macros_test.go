package plan9

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// statements returns the lines that are not blank, with all comments in one style.
func statements(source string) (lines []string) {
	for line := range strings.Lines(strings.NewReplacer("/* ", "// ", " */", "", "\\\n", "\n").Replace(source)) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestMacrosExpandToTheSource(t *testing.T) {
	const routine = `
// NAME does something.
// DEFINITIONS
// Requires: AVX
TEXT ·NAME(SB), NOSPLIT, $0-8
	MOVQ c+0(FP), AX

loop:
	// BEGIN
	// a note on NAME
	VADDPS Y0, Y1, Y2

	// another
	VMULPS Y2, Y2, Y3
	// END
	JNE loop

	// BEGIN
	VSUBPS NAME<>(SB), Y1, Y2
	// END
	RET
`
	source := "#include \"textflag.h\"\n" + strings.ReplaceAll(routine, "NAME", "first") + strings.ReplaceAll(routine, "NAME", "second")
	want := statements(strings.NewReplacer("// DEFINITIONS", "", "// BEGIN", "", "// END", "").Replace(source))
	output := WithMacros(strings.NewReplacer("DEFINITIONS", MarkDefinitions, "BEGIN", MarkBegin, "END", MarkEnd).Replace(source))

	// A definition runs to the first line that does not end in a backslash.
	definition, macros := regexp.MustCompile(`#define (\w+)((?:.*\\\n)*.*)\n`), map[string][]string{}
	for _, m := range definition.FindAllStringSubmatch(output, -1) {
		if macros[m[1]] != nil || strings.Contains(m[2], "//") || strings.Index(output, m[1]) != strings.Index(output, m[0])+len("#define ") {
			t.Errorf("%s is defined twice or after its use, or has a comment that would swallow the rest", m[1])
		}
		macros[m[1]] = statements(m[2])
	}
	var got []string
	for _, line := range statements(definition.ReplaceAllString(output, "")) {
		if body, ok := macros[line]; ok {
			got = append(got, body...)
		} else {
			got = append(got, line)
		}
	}
	if len(macros) != strings.Count(source, "BEGIN") || !slices.Equal(got, want) {
		t.Errorf("got\n%s", output)
	}
}

func TestSourceWithoutMarksIsKept(t *testing.T) {
	const source = "// route builds.\nTEXT ·route(SB), $0-8\n\t// one record\n\n\tRET\n"
	if got := WithMacros(source); got != source {
		t.Errorf("got\n%s", got)
	}
}
