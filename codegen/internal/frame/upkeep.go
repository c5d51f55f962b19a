package frame

import (
	mathbits "math/bits"
	"slices"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

func concat(parts ...[]vec.Stmt) []vec.Stmt { return slices.Concat(parts...) }

// overVectors returns a routine that rewrites a run of whole vectors. The table's
// first entry locates it, and Params[layout.TableRecords] counts its elements.
func overVectors(name, doc string, t vec.Target, update func(b *vec.Block, old vec.Addr) vec.Value) *vec.Routine {
	step := func(vectors int) []vec.Stmt {
		b := t.Block()
		for i := range vectors {
			at := vec.Addr{Slot: 0, Cursor: true, Disp: i * t.Lanes}
			b.Store(at, update(b, at))
		}
		return []vec.Stmt{b, vec.Advance{Cursor: vectors * t.Lanes}}
	}
	vectors := vec.Param(layout.TableRecords).Right(mathbits.TrailingZeros(uint(t.Lanes)))
	return &vec.Routine{Name: name, Elem: t.Elem, Doc: []string{doc}, Body: concat(
		[]vec.Stmt{vec.Seek{At: vec.N(0)}},
		repeat(vectors.Right(2), "four vectors", step(4)),
		repeat(vectors.And(vec.N(3)), "one vector", step(1)),
	)}
}

// Erase returns the routine that fills a run of vectors with erasures.
func Erase(f arith.Format, t vec.Target) *vec.Routine {
	return overVectors("erase"+f.Name(), "fills a run of vectors with erasures.", t,
		func(b *vec.Block, _ vec.Addr) vec.Value { return f.Erased(b) })
}

// Restart returns the routine that replaces some lanes of a run of vectors: those
// in which the vector at the table's second entry is zero. They are erased, or
// else copied from the run at its third entry.
func Restart(f arith.Format, t vec.Target, erase bool) *vec.Routine {
	name, doc := "restart", "copies some lanes of a run of vectors."
	if erase {
		name, doc = "eraseLanes", "erases some lanes of a run of vectors."
	}
	return overVectors(name+f.Name(), doc, t, func(b *vec.Block, old vec.Addr) vec.Value {
		fresh := f.Erased(b)
		if !erase {
			fresh = b.Load(vec.Addr{Slot: 2, Cursor: true, Disp: old.Disp})
		}
		return b.Do(vec.Select, b.Load(vec.Addr{Slot: 1}), b.Load(old), fresh)
	})
}

// Pin returns the routine that puts the certain bits of the run at the table's third
// entry back into a run of posteriors.
func Pin(f arith.Pinned, t vec.Target) *vec.Routine {
	return overVectors("pin"+f.Name(), "puts certain bits back.", t, func(b *vec.Block, old vec.Addr) vec.Value {
		channel := b.Load(vec.Addr{Slot: 2, Cursor: true, Disp: old.Disp})
		return b.Do(vec.Select, f.Certain(b, channel), channel, b.Load(old))
	})
}

// Temper returns the routine of layout.Temper for LLRs in floats.
func Temper(t vec.Target) *vec.Routine {
	return overVectors("temper", "multiplies a run of messages by a constant.", t, func(b *vec.Block, old vec.Addr) vec.Value {
		return b.Do(vec.Mul, b.Load(old), b.Float(scale.Float32Temper))
	})
}
