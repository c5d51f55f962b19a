package amd64

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/operand"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// The linker aligns data to linkerAlignment bytes at most, and a vector that
// crosses a cache line costs two loads. Most routines keep their constants in
// registers, and do not care. One that has no table and reads constants as it goes
// gets a pool of its own: two copies, of which one is bound to be aligned.
const linkerAlignment = 32

var regPool = regTable

type pool struct{ name, data string }

func data(name string) operand.Mem { return operand.NewDataAddr(operand.NewStaticSymbol(name), 0) }

func (f *function) openPool(name string, r *vec.Routine) {
	var constants []string
	for _, b := range vec.Blocks(r.Body) {
		if slices.ContainsFunc(b.Instrs, func(in vec.Instr) bool {
			return (in.Op == vec.Load || in.Op == vec.Store) && in.Addr.Slot != vec.NoSlot || in.Addr.Array == vec.Table
		}) {
			return
		}
		for _, s := range f.Blocks[b].Steps {
			for _, p := range s.From {
				if p.Origin != nil && p.Origin.Constant != "" && !slices.Contains(constants, p.Origin.Constant) {
					constants = append(constants, p.Origin.Constant)
				}
			}
		}
	}
	if len(constants) == 0 || f.isa.bytes <= linkerAlignment {
		return
	}
	f.pool, name = constants, name+"Constants"
	once, aligned := strings.Join(constants, ""), f.label("aligned")
	f.file.pools = append(f.file.pools, pool{name, once + strings.Repeat("\x00", linkerAlignment) + once})
	f.c.Comment("DI is the copy of the constants that starts a cache line.")
	f.c.LEAQ(data(name), regPool)
	f.c.TESTQ(operand.I32(linkerAlignment), regPool)
	f.c.JZ(operand.LabelRef(aligned))
	f.c.ADDQ(operand.I32(len(once)+linkerAlignment), regPool)
	f.c.Label(aligned)
}

// constant returns the address of a constant, which is local to the file.
func (f *function) constant(bytes string) operand.Mem {
	if i := slices.Index(f.pool, bytes); i >= 0 {
		return operand.Mem{Base: regPool, Disp: i * f.isa.bytes}
	}
	if !slices.Contains(f.file.constants, bytes) {
		f.file.constants = append(f.file.constants, bytes)
	}
	return data(fmt.Sprint("const", slices.Index(f.file.constants, bytes)))
}

func (b *Backend) writeConstants() {
	var all []pool
	for i, k := range b.constants {
		all = append(all, pool{fmt.Sprint("const", i), k})
	}
	for _, p := range append(all, b.pools...) {
		b.c.StaticGlobal(p.name)
		b.c.DataAttributes(attr.RODATA | attr.NOPTR)
		for offset := 0; offset < len(p.data); offset += 8 {
			b.c.AddDatum(offset, operand.U64(binary.LittleEndian.Uint64([]byte(p.data[offset:][:8]))))
		}
	}
}
