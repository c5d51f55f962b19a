package amd64

import (
	"fmt"
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"

	"github.com/simplex-ldpc/ldpc/codegen/internal/machine"
	"github.com/simplex-ldpc/ldpc/codegen/internal/plan9"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// Backend collects routines of one instruction set into one assembly file.
type Backend struct {
	isa          *ISA
	c            *ctx
	constants    []string
	pools        []pool
	declarations string
}

// New returns an empty file.
func New(isa *ISA) *Backend {
	b := &Backend{isa: isa, c: build.NewContext()}
	b.c.ConstraintExpr(plan9.BuildConstraint)
	return b
}

// Target describes the back end.
func (b *Backend) Target(elem vec.Kind) vec.Target {
	return vec.Target{
		Elem: elem, Lanes: b.isa.bytes / elem.Bytes(), FloatLanes: b.isa.bytes / vec.Float.Bytes(), Interleave: b.isa.interleave[elem],
		ReciprocalBits: b.isa.reciprocalBits, Saturates: true, Whole: true, Prefetches: true, Shuffles: true, WideLookup: b.isa.wideLookup,
	}
}

// Add translates a routine, and returns its cost in instructions.
func (b *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	f := function{file: b, c: b.c, isa: b.isa, elem: r.Elem, Routine: machine.Compile(r, b.isa.core(), len(b.isa.registers), b.isa.lowerBlock)}
	b.begin(name, r.Doc, f.Spills == 0, r.Elem)
	f.prologue(name, r)
	f.statements(r.Body, 0)
	b.end()
	return f.PerNode, f.PerEdge
}

// begin starts a function of a *kernels.Call.
func (b *Backend) begin(name string, doc []string, leaf bool, elem vec.Kind) {
	call := "Call[int8]"
	if elem == vec.Float {
		call = "Call[float32]"
	}
	object := types.NewTypeName(token.NoPos, types.NewPackage("kernels", "kernels"), call, nil)
	param := types.NewParam(token.NoPos, nil, "c", types.NewPointer(types.NewNamed(object, types.NewStruct(nil, nil), nil)))
	sig := gotypes.NewSignature(nil, types.NewSignatureType(nil, nil, nil, types.NewTuple(param), nil, false))
	b.c.Function(name)
	if leaf {
		b.c.Attributes(attr.NOSPLIT)
	}
	b.c.Signature(sig)
	b.declarations += fmt.Sprintf("\n//go:noescape\nfunc %s%s\n", name, sig)
	b.c.Comment(append([]string{name + " " + doc[0]}, doc[1:]...)...)
}

func (b *Backend) end() {
	b.c.VZEROUPPER()
	b.c.RET()
}

// Declarations returns the Go declarations of the routines, which import
// package kernels.
func (b *Backend) Declarations() string { return b.declarations }

// Source returns the assembly file, whose header names the generator.
func (b *Backend) Source(generator string) ([]byte, error) {
	b.writeConstants()
	file, err := b.c.Result()
	if err != nil {
		return nil, fmt.Errorf("assembling: %w", err)
	}
	// Every register is physical already, so avo's slow liveness analysis is left out.
	finish := pass.Concat(
		pass.Verify, pass.FunctionPass(pass.PruneJumpToFollowingLabel), pass.FunctionPass(pass.PruneDanglingLabels),
		pass.FunctionPass(pass.LabelTarget), pass.Func(pass.IncludeTextFlagHeader), pass.FunctionPass(pass.RequiredISAExtensions))
	if err := finish.Execute(file); err != nil {
		return nil, fmt.Errorf("assembling: %w", err)
	}
	source, err := printer.NewGoAsm(printer.Config{Name: generator}).Print(file)
	return []byte(plan9.WithMacros(string(source))), err
}
