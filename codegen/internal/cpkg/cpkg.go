// Package cpkg puts a code's encoder and decoders together as one C source file
// and its header. The routines come from packages pass and frame and their tables
// from package layout, once for each size of vector. The templates hold the rest.
package cpkg

import (
	"bytes"
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/template"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/codegen/internal/gopkg"
	"github.com/simplex-ldpc/ldpc/codegen/internal/pass"
	"github.com/simplex-ldpc/ldpc/codegen/internal/target/c"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

//go:embed *.tmpl
var templates embed.FS

// alignment, in bytes, is what the C code rounds the caller's workspace up to.
const alignment = 64

// source is what the templates see.
type source struct {
	Name, Macro, Prelude string
	Code                 *ldpc.Code
	// Layered is set for that schedule, and Narrow if a frame then fills one lane, so
	// that only the narrowest vectors are worth their memory.
	Layered, Narrow bool
	// Band is set if the code has shorter frames, given that it is sent whole. In
	// flooding the band kernel then serves it.
	Band *tanner.Band
	// Shortest is the least length of a frame.
	Shortest, WorkspaceBytes int
	// Padding is the number of zeros that end a frame.
	Padding int
	// Tables holds the C arrays that do not depend on the vectors.
	Tables string
	Widths []width
	// Layouts has one for floats and one for bytes, of any width.
	Layouts []elemLayout
	// Constants holds those of the frame routines' contract, by their names in C.
	Constants map[string]int
	// Certain is the posterior of a shortened bit.
	Certain string
	// MinScale and MaxScale bound a caller's scale.
	MinScale, MaxScale string
}

// Files returns name.c and name.h. The name must be a C identifier.
func Files(schedule pass.Schedule, code *ldpc.Code, name string) ([]gopkg.File, error) {
	h := layout.Matrix{Graph: tanner.Build(code.Checks(), code.N(), code.AppendRow), Z: code.CirculantSize()}
	s := source{
		Name: name, Macro: strings.ToUpper(name), Prelude: c.Prelude, Code: code, Layered: schedule.Schedule == layout.Layered,
		Shortest: code.Transmitted(), Padding: beyond.Padding(code), WorkspaceBytes: code.N(), Certain: floatLiteral(scale.Float32Certain),
		MinScale: floatLiteral(scale.MinScale), MaxScale: floatLiteral(scale.MaxScale),
		Constants: map[string]int{
			"int8_per_nat": scale.Int8PerNat, "status_nan": int(layout.HasNaN), "status_strong": int(layout.TooStrong),
			"judge_trapped": layout.JudgeTrapped, "trap_checks": scale.RatioTrapChecks, "trap_iterations": scale.RatioTrapIterations, "status_settled": int(layout.Settled), "status_converged": int(layout.Converged),
			"convert_count": layout.ConvertCount, "convert_at": layout.ConvertAt, "convert_params": layout.ConvertParams,
			"judge_words": layout.JudgeWords, "judge_stride": layout.JudgeStride, "judge_unsatisfied": layout.JudgeUnsatisfied, "judge_params": layout.JudgeParams,
			"row_bits": layout.JudgeBits, "row_columns": layout.JudgeColumns, "row_checked": layout.JudgeChecked, "row_count": layout.JudgeRows,
		},
	}
	// Scaled and clipped LLRs come first in the workspace.
	conditioned := (4*(layout.ConditionResults+max(code.Transmitted(), layout.ConditionLanes)) + alignment - 1) &^ (alignment - 1)
	maps.Copy(s.Constants, map[string]int{
		"condition_scale": layout.ConditionScale, "condition_clip": layout.ConditionClip, "condition_rail": layout.ConditionRail,
		"condition_results": layout.ConditionResults, "condition_bytes": conditioned,
		"int8_certain": scale.Int8Certain, "int8_uncertain": int(scale.Conditioning{Clip: 1}.Rail()), "int8_max_clip": scale.Int8MaxClip,
	})
	if s.Layered {
		s.Constants["status_declined"], s.Constants["status_certain"] = int(layout.Declined), int(layout.HasCertain)
	} else if err := checkColumns(h.Graph); err != nil {
		return nil, err
	}
	if simplex, ok := code.Simplex(); ok {
		h.Band = &tanner.Band{Taps: simplex.Polynomial.Taps(), Z: simplex.Z, Shifts: simplex.Shifts}
		if simplex.Shifts != nil && simplex.Polynomial.Weight() <= gopkg.MaxUnrolled {
			s.Band = h.Band
		}
	}
	if s.Band != nil && code.Transmitted() == code.N() && slices.Max(code.MessagePositions()) < code.K() {
		s.Shortest = code.K() + 1
	}
	var err error
	if s.Tables, err = tables(code, h.Graph, s.Band); err != nil {
		return nil, err
	}
	for _, vectorBytes := range []int{16, 32, 64} {
		w, err := newWidth(schedule, h, s.Band != nil, vectorBytes)
		if err != nil {
			return nil, err
		}
		for _, l := range w.Layouts {
			s.WorkspaceBytes = max(s.WorkspaceBytes, conditioned+l.bytes+alignment-1)
		}
		s.Widths, s.Layouts = append(s.Widths, w), w.Layouts
		if s.Narrow = w.Layouts[0].Name == layout.LanesName; s.Narrow {
			break
		}
	}

	t, err := template.New("").ParseFS(templates, "*.tmpl")
	if err != nil {
		return nil, err
	}
	var files []gopkg.File
	for _, suffix := range []string{".c", ".h"} {
		text := bytes.NewBufferString(gopkg.Header)
		if err := t.ExecuteTemplate(text, "code"+suffix+".tmpl", s); err != nil {
			return nil, err
		}
		files = append(files, gopkg.File{Name: name + suffix, Data: text.Bytes()})
	}
	return files, nil
}

func floatLiteral(x float64) string { return fmt.Sprintf("%.8ef", float32(x)) }

// checkColumns refuses a column whose sum could overflow in flooding.
func checkColumns(h *tanner.Graph) error {
	columns := h.Transpose()
	for c := range columns.Rows() {
		if w := len(columns.Row(c)); w > scale.Int8MaxColumnWeight {
			return fmt.Errorf("column %d has weight %d, and the int8 decoders in C allow %d; generate Go instead", c, w, scale.Int8MaxColumnWeight)
		}
	}
	return nil
}

func tables(code *ldpc.Code, h *tanner.Graph, band *tanner.Band) (string, error) {
	columns := h.Transpose()
	checked, all := []int{}, make([]int32, code.N())
	for c := range all {
		all[c] = int32(c)
		if len(columns.Row(c)) > 0 {
			checked = append(checked, c)
		}
	}
	var omitted []int32
	for _, c := range slices.Concat(code.Punctured(), code.Shortened()) {
		omitted = append(omitted, int32(c))
	}
	slices.Sort(omitted)
	text := "/* Runs of columns: pairs of a start and a length, up to a length of 0. */\n" +
		array("sent_runs", runs(systematic.Without(all, omitted))) +
		array("message_runs", runs(code.MessagePositions())) +
		array("known_runs", runs(code.Shortened()))
	if band != nil {
		text += array("taps", band.Taps)
	} else {
		text += array("checked_runs", runs(checked))
	}
	encoder, err := encoderTables(code, h, columns)
	return text + encoder, err
}

type integer interface{ int | int32 | uint32 }

func runs[T integer](columns []T) []T {
	var pairs []T
	for i, c := range columns {
		if i > 0 && c == columns[i-1]+1 {
			pairs[len(pairs)-1]++
		} else {
			pairs = append(pairs, c, 1)
		}
	}
	return append(pairs, 0, 0)
}

// array returns the definition of a C array, which cannot be empty.
func array[T integer](name string, values []T) string {
	if len(values) == 0 {
		values = []T{0}
	}
	var b strings.Builder
	fmt.Fprintf(&b, "static const uint32_t %s[] = {", name)
	for i, v := range values {
		if i%16 == 0 {
			b.WriteString("\n\t")
		}
		fmt.Fprintf(&b, "%d,", v)
	}
	return b.String() + "\n};\n"
}
