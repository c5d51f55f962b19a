// Package arm64 is the back end that writes Plan 9 assembly for NEON, with nothing beyond
// ARMv8.0.
//
// lower.go translates each block to the instructions of encode.go, and package machine
// orders them and gives them registers. function.go writes the statements around the
// blocks, word.go their expressions, and address.go the addresses of vectors.
package arm64

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/plan9"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

type (
	value  = machine.Value
	opcode = machine.Opcode[encoding]
	form   = machine.Form[encoding]
)

const (
	vectorBytes     = 16
	vectorRegisters = 32
)

// Backend collects routines into one assembly file. Its zero value is an empty one.
type Backend struct {
	text, declarations strings.Builder
	constants          []string
}

// Target describes the back end.
func (*Backend) Target(elem vec.Kind) vec.Target {
	return vec.Target{
		Elem: elem, Lanes: vectorBytes / elem.Bytes(), FloatLanes: vectorBytes / vec.Float.Bytes(), Interleave: 2,
		ReciprocalBits: reciprocalBits, Saturates: true, Whole: true, Shuffles: true,
	}
}

// Add translates a routine, and returns its cost in instructions.
func (b *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	f := &function{file: b, elem: r.Elem, Routine: machine.Compile(r, core, vectorRegisters, lower)}
	f.placeScalars(r)
	f.comment(fmt.Sprintf("Vector registers: %d for constants, %d carried round loops, %d for the rest; %d spill slots.",
		len(f.Registers.Pinned), len(f.Registers.Variables), f.Registers.Free(), f.Spills))
	for _, k := range f.Registers.Pinned {
		i, _ := f.Registers.Kept(&value{Constant: k})
		f.transfer(false, i, f.constant(k))
	}
	f.statements(r.Body, 0)
	b.finish(name, r.Doc, f)
	return f.PerNode, f.PerEdge
}

// AddRoute writes the routine of layout.Route, and returns how many elements its window has.
func (b *Backend) AddRoute(name string, elem vec.Kind) (window int) {
	const result, source, pattern, spread, steps = 0, 1, 2, 3, 4 // vector registers
	f := &function{file: b, elem: elem}
	if elem == vec.Float { // a pattern counts floats, and NEON looks up bytes
		f.transfer(false, spread, f.constant(strings.Repeat("\x04", vectorBytes)))
		f.transfer(false, steps, f.constant(strings.Repeat("\x00\x01\x02\x03", vectorBytes/4)))
	}
	f.repeat(0, vec.Param(layout.TableRecords), "one record", func() {
		f.repeat(1, vec.Param(layout.TableDegree), "one window", func() {
			f.beginBlock(nil)
			f.transfer(false, source, f.address(vec.Addr{}))
			f.emit("ADD %s<<3, %s, R0", f.evaluate(vec.Table.At(vec.N(1)), scratch), f.array(vec.Words))
			index := pattern
			if f.transfer(false, pattern, memory{}); elem == vec.Float {
				index = steps + 1
				f.emit("%s", move.word(index, steps, steps, 0))
				f.emit("%s", opMulAddS.Forms[0].Emit.word(index, pattern, spread, 0))
			}
			f.emit("%s", opLookupInto.Forms[0].Emit.word(result, source, index, 0))
			f.advance(vec.Advance{Table: 2})
		})
		f.beginBlock(nil)
		f.transfer(true, result, f.address(vec.Addr{}))
		f.advance(vec.Advance{Table: 1})
	})
	b.finish(name, []string{"builds each record's vector from windows of the workspace."}, f)
	return vectorBytes / elem.Bytes()
}

// finish writes a function of a *kernels.Call, which loads only the arrays that it needs.
func (b *Backend) finish(name string, doc []string, f *function) {
	elem, flags := "int8", ""
	if f.elem == vec.Float {
		elem = "float32"
	}
	if f.frameBytes() == 0 {
		flags = "NOSPLIT|NOFRAME, "
	}
	fmt.Fprintf(&b.declarations, "\n//go:noescape\nfunc %s(c *kernels.Call[%s])\n", name, elem)
	fmt.Fprintf(&b.text, "\n// %s %s\nTEXT ·%[1]s(SB), %[3]s$%d-8\n", name, strings.Join(doc, "\n// "), flags, f.frameBytes())
	fmt.Fprintf(&b.text, "\t// %s\n\tMOVD c+0(FP), R0\n", plan9.MarkDefinitions)
	for a, r := range arrayRegisters {
		if f.reaches[a] {
			fmt.Fprintf(&b.text, "\tMOVD %d(R0), %s // %s\n", a*sliceBytes, r, vec.Array(a))
		}
	}
	if f.hasConstants {
		fmt.Fprintf(&b.text, "\tMOVD $neonConstants<>(SB), %s\n", regConstants)
	}
	b.text.WriteString(f.body.String() + "\tRET\n")
}

// constant returns the address of a constant.
func (f *function) constant(bytes string) memory {
	if f.hasConstants = true; !slices.Contains(f.file.constants, bytes) {
		f.file.constants = append(f.file.constants, bytes)
	}
	return memory{base: regConstants, disp: vectorBytes * slices.Index(f.file.constants, bytes)}
}

// Declarations returns the Go declarations of the routines, which import package kernels.
func (b *Backend) Declarations() string { return b.declarations.String() }

// Source returns the assembly file, given its first line.
func (b *Backend) Source(header string) []byte {
	var out strings.Builder
	fmt.Fprintf(&out, "%s//go:build %s\n\n#include \"textflag.h\"\n%s\n", header, plan9.BuildConstraint, plan9.WithMacros(b.text.String()))
	data := []byte(strings.Join(b.constants, ""))
	for at := 0; at < len(data); at += 8 {
		fmt.Fprintf(&out, "DATA neonConstants<>+%d(SB)/8, $0x%016x\n", at, binary.LittleEndian.Uint64(data[at:]))
	}
	if len(data) > 0 {
		fmt.Fprintf(&out, "GLOBL neonConstants<>(SB), RODATA|NOPTR, $%d\n", len(data))
	}
	return []byte(out.String())
}
