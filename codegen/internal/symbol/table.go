package symbol

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/symbolops/contract"
)

// A constellation without structure is demapped with a symbol in each lane, by records that
// each write one plane.

// overRecords returns a routine whose records have some entries, of which the first is the
// plane that gets the value.
func overRecords(name, doc string, t vec.Target, entries int, value func(b *vec.Block, first int) vec.Value) *vec.Routine {
	vectors := min(4, contract.Granule/t.Lanes)
	b := unrolled(t, t.Lanes, vectors, func(b *vec.Block, first int) { b.Store(plane(0, first), value(b, first)) })
	body := stride{work: 1}.repeat(divided(count, vectors*t.Lanes), vectors*t.Lanes, b)
	return routine(name, doc, t, []vec.Stmt{
		vec.Repeat{Count: records, Note: "one record", Body: append(body, vec.Advance{Table: entries}, vec.Seek{At: vec.N(0)})},
	})
}

// Metrics returns the routine that finds the metric of each point.
func Metrics(t vec.Target) *vec.Routine {
	return overRecords("metrics", "finds the log-likelihood of each point.", t, 2, func(b *vec.Block, first int) vec.Value {
		coefficient := func(i int) vec.Value { return b.Load(vec.Addr{Slot: 1, Disp: i * contract.MaxLanes}) }
		sum := b.Do(vec.Mul, b.Load(vec.Work.Ahead(contract.RealPlane+first)), coefficient(0))
		sum = b.Do(vec.MulAdd, b.Load(vec.Work.Ahead(contract.ImaginaryPlane+first)), coefficient(1), sum)
		return b.Do(vec.MulAdd, b.Load(vec.Work.Ahead(contract.EnergyPlane+first)), coefficient(2), sum)
	})
}

// MergeMaxLog returns the routine that keeps the greater of two metrics.
func MergeMaxLog(t vec.Target) *vec.Routine {
	return overRecords("mergeMaxLog", "keeps the greater of two likelihoods.", t, 3, func(b *vec.Block, first int) vec.Value {
		return b.Do(vec.Greater, b.Load(plane(1, first)), b.Load(plane(2, first)))
	})
}

// MergeExact returns the routine that adds the likelihoods of two metrics.
func MergeExact(t vec.Target) *vec.Routine {
	return overRecords("mergeExact", "adds two likelihoods.", t, 3, func(b *vec.Block, first int) vec.Value {
		return logSum(b, b.Load(plane(1, first)), b.Load(plane(2, first)))
	})
}

// Join returns the routine that writes the LLRs of labels with some bits.
func Join(t vec.Target, bits int) *vec.Routine {
	return routine(fmt.Sprint("join", bits), "subtracts log-likelihoods, and puts each symbol's LLRs together.", t,
		stride{1, vec.Floats, bits}.over(t, rowLanes(t), 1, func(b *vec.Block, _ int) {
			rows := make([]row, bits)
			for bit := range rows {
				zero, one := load(b, plane(bit, 0)), load(b, plane(bits+bit, 0))
				rows[bit] = lanewise(b, func(i int) vec.Value { return b.Do(vec.Sub, zero[i], one[i]) })
			}
			interleave(b, vec.Floats.Ahead(0), rows, 1)
		}))
}
