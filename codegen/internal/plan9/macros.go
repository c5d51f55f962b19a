// Package plan9 has what the back ends that write Go's assembly have in common.
package plan9

import (
	"fmt"
	"strings"
)

// BuildConstraint selects the builds that have assembly.
const BuildConstraint = "!purego"

// The linker spends two bytes on the line number of every instruction, which adds a
// third to a kernel, but it takes a macro for one line. So long blocks are macros.
// A back end marks where they go with these comments, since avo cannot write macros.
const (
	MinMacroSteps = 8

	MarkDefinitions = "(macros)"
	MarkBegin       = "(begin)"
	MarkEnd         = "(end)"
)

// WithMacros replaces the marks in assembly source.
func WithMacros(source string) string {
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
		case comment == MarkDefinitions:
			flush()
		case comment == MarkBegin:
			macros, inside = macros+1, true
			fmt.Fprintf(&definitions, "\n#define %s_%d", routine, macros)
			fmt.Fprintf(&body, "\t%s_%d\n", routine, macros)
		case comment == MarkEnd:
			inside = false
			definitions.WriteString("\n\n")
		case inside && isComment:
			fmt.Fprintf(&definitions, " \\\n\t/* %s */", comment)
		case inside && text != "":
			text, _, _ = strings.Cut(text, " //")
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
