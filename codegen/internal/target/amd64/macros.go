package amd64

import (
	"fmt"
	"strings"
)

// The linker spends two bytes on the line number of every instruction, which adds a
// third to a kernel, but it takes a macro for one line. So long blocks are macros.
// avo cannot write those, so comments mark where they go.
const (
	minMacroSteps = 8

	markDefinitions = "(macros)"
	markBegin       = "(begin)"
	markEnd         = "(end)"
)

// withMacros replaces the marks in assembly source.
func withMacros(source string) string {
	var done, definitions, body strings.Builder
	var routine string
	macros, inside := 0, false
	flush := func() {
		done.WriteString(definitions.String() + body.String())
		definitions.Reset()
		body.Reset()
	}
	for line := range strings.Lines(source) {
		text := strings.TrimSpace(line)
		switch comment, isComment := strings.CutPrefix(text, "// "); {
		case comment == markDefinitions:
			flush()
		case comment == markBegin:
			macros, inside = macros+1, true
			fmt.Fprintf(&definitions, "\n#define %s_%d", routine, macros)
			fmt.Fprintf(&body, "\t%s_%d\n", routine, macros)
		case comment == markEnd:
			inside = false
			definitions.WriteString("\n\n")
		case inside && isComment:
			fmt.Fprintf(&definitions, " \\\n\t/* %s */", comment)
		case inside && text != "":
			definitions.WriteString(" \\\n\t" + text)
		case !inside:
			if name, ok := strings.CutPrefix(text, "TEXT ·"); ok {
				routine, _, _ = strings.Cut(name, "(")
				macros = 0
			}
			body.WriteString(line)
		}
	}
	flush()
	return strings.ReplaceAll(done.String(), "\n\n\n", "\n\n")
}
