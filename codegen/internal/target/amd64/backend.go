package amd64

import (
	"encoding/binary"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// BuildConstraint selects the builds that have assembly.
const BuildConstraint = "!purego"

// Backend collects routines of one instruction set into one assembly file.
type Backend struct {
	isa          *ISA
	c            *ctx
	constants    []constant
	declarations string
}

// New returns an empty file.
func New(isa *ISA) *Backend {
	b := &Backend{isa: isa, c: build.NewContext()}
	b.c.ConstraintExpr(BuildConstraint)
	return b
}

// Target describes the back end.
func (b *Backend) Target(elem vec.Kind) vec.Target {
	return vec.Target{Lanes: b.isa.bytes / elemBytes(elem), Interleave: b.isa.interleave[elem]}
}

// Add translates a routine, and returns its cost in instructions.
func (b *Backend) Add(name string, r *vec.Routine) (perNode, perEdge float64) {
	f := function{isa: b.isa, elem: r.Elem, code: map[*vec.Block][]*instr{}}
	for _, v := range r.Vars() {
		f.variables = append(f.variables, variable{Var: v})
		if v.Kind == vec.Wide {
			f.variables = append(f.variables, variable{v, 1})
		}
	}
	var constants []constant
	uses := map[constant]int{}
	for _, block := range vec.Blocks(r.Body) {
		f.code[block] = schedule(lower(b.isa, block), len(b.isa.registers)+worthSpilling)
		for _, in := range f.code[block] {
			for _, v := range in.src {
				if v.constant == nil {
					continue
				}
				if uses[*v.constant]++; uses[*v.constant] == 1 {
					constants = append(constants, *v.constant)
				}
			}
		}
	}
	slices.SortStableFunc(constants, func(x, y constant) int { return uses[y] - uses[x] })
	f = f.withBestPinning(constants, r)

	f.file, f.c = b, b.c
	b.begin(name, r.Doc, f.spills == 0, signature{params: []param{{"c", callType(r.Elem)}}})
	f.prologue(b.c.Load(b.c.Param("c"), reg.RAX))
	f.statements(r.Body, 0)
	b.end()
	return r.Cost(b.isa.countOps)
}

// worthSpilling is how many more results than registers the scheduler may keep
// alive. A few spills cost less than the overlap they buy.
const worthSpilling = 8

// minFree is the least number of registers that a block can work with.
const minFree = 6

// withBestPinning keeps as many of the constants in registers for the whole
// routine as gives the least memory traffic, which it finds by trial.
func (f function) withBestPinning(constants []constant, r *vec.Routine) function {
	var best function
	for n := range min(len(constants), len(f.isa.registers)-len(f.variables)-minFree) + 1 {
		trial := f
		trial.file = New(f.isa)
		trial.c, trial.pinned = trial.file.c, constants[:n]
		trial.c.Function("trial")
		trial.statements(r.Body, 0)
		if n == 0 || trial.traffic < best.traffic {
			best = trial
		}
	}
	best.labels = 0
	return best
}

type param struct {
	name string
	typ  types.Type
}

type signature struct{ params, results []param }

func callType(elem vec.Kind) types.Type {
	name := "Call[int8]"
	if elem == vec.Float {
		name = "Call[float32]"
	}
	object := types.NewTypeName(token.NoPos, types.NewPackage("kernels", "kernels"), name, nil)
	return types.NewPointer(types.NewNamed(object, types.NewStruct(nil, nil), nil))
}

func (b *Backend) begin(name string, doc []string, leaf bool, s signature) {
	tuple := func(params []param) *types.Tuple {
		var vars []*types.Var
		for _, p := range params {
			vars = append(vars, types.NewParam(token.NoPos, nil, p.name, p.typ))
		}
		return types.NewTuple(vars...)
	}
	b.c.Function(name)
	if leaf {
		b.c.Attributes(attr.NOSPLIT)
	}
	sig := gotypes.NewSignature(nil, types.NewSignatureType(nil, nil, nil, tuple(s.params), tuple(s.results), false))
	b.c.Signature(sig)
	b.declarations += fmt.Sprintf("\n//go:noescape\nfunc %s%s\n", name, sig)
	b.c.Comment(append([]string{name + " " + doc[0]}, doc[1:]...)...)
}

func (b *Backend) end() {
	b.c.VZEROUPPER()
	b.c.RET()
}

// constant returns the address of a constant, which is local to the file.
func (b *Backend) constant(k constant) operand.Mem {
	if !slices.Contains(b.constants, k) {
		b.constants = append(b.constants, k)
	}
	return operand.NewDataAddr(operand.NewStaticSymbol(fmt.Sprintf("const%d", slices.Index(b.constants, k))), 0)
}

func (b *Backend) loadConstant(k constant, to reg.VecPhysical) {
	if b.isa.broadcast != nil {
		b.isa.broadcast(b.c, b.constant(k), to)
	} else {
		b.c.VMOVUPS(b.constant(k), to)
	}
}

// Declarations returns the Go declarations of the routines, which import
// package kernels.
func (b *Backend) Declarations() string { return b.declarations }

// Source returns the assembly file, whose header names the generator.
func (b *Backend) Source(generator string) ([]byte, error) {
	size := b.isa.bytes
	if b.isa.broadcast != nil {
		size = len(constant{})
	}
	for i, k := range b.constants {
		b.c.StaticGlobal(fmt.Sprintf("const%d", i))
		b.c.DataAttributes(attr.RODATA | attr.NOPTR)
		for offset := 0; offset < size; offset += 8 {
			b.c.AddDatum(offset, operand.U64(binary.LittleEndian.Uint64(k[offset%len(k):])))
		}
	}
	file, err := b.c.Result()
	if err != nil {
		return nil, fmt.Errorf("assembling: %w", err)
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, fmt.Errorf("assembling: %w", err)
	}
	return printer.NewGoAsm(printer.Config{Name: generator}).Print(file)
}
