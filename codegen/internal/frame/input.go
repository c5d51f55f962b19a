// Package frame writes what happens to a frame around its iterations: input, the
// stop rule and output. Each is stated once, and used both in the small routines
// that serve every code and in the whole-frame routine of a short band.
package frame

import (
	"math"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
)

var (
	status = vec.Scalar("status")
	// nan, strong and usable are non-zero if the greatest LLR is beyond a bound.
	nan, strong, usable = vec.Scalar("nan"), vec.Scalar("strong"), vec.Scalar("usable")
)

func raise(flag layout.Status) vec.Stmt { return status.Gets(status.Or(vec.N(uint64(flag)))) }

// input reads a caller's LLRs, from vec.Floats or vec.Bytes, into a format.
type input struct {
	arith.Format
	from vec.Array
}

// screened reports whether there is anything to screen the LLRs for.
func (in input) screened() bool {
	_, _, limited := in.Range()
	return limited || in.from == vec.Floats
}

// nats returns the LLRs for one vector of the format.
func (in input) nats(b *vec.Block, first int) []vec.Value {
	if in.from == vec.Bytes {
		return []vec.Value{arith.StepsToNats(b, vec.Bytes.Ahead(first))}
	}
	var llr []vec.Value
	for i := 0; i < b.Target.Lanes; i += b.Target.FloatLanes {
		llr = append(llr, b.Load(vec.Floats.Ahead(first+i)))
	}
	return llr
}

// convert returns one vector of the format.
func (in input) convert(b *vec.Block, first int) vec.Value {
	b.Note("conversion")
	if in.from == vec.Bytes {
		return arith.FromSteps(b, in.Format, vec.Bytes.Ahead(first))
	}
	return in.FromNats(b, in.nats(b, first))
}

// sizes returns the magnitudes of the LLRs for one vector of the format. As bit
// patterns they order as the numbers do, with the NaNs last.
func (in input) sizes(b *vec.Block, first int) []vec.Value {
	b.Note("the greatest LLR")
	llr := in.nats(b, first)
	for i, x := range llr {
		llr[i] = b.Do(vec.And, x, b.Pattern(vec.Float, math.MaxInt32))
	}
	return llr
}

func greatest(b *vec.Block, sizes []vec.Value) vec.Value {
	if half := len(sizes) / 2; half > 0 {
		return b.Do(vec.Max, greatest(b, sizes[:half]), greatest(b, sizes[half:]))
	}
	return sizes[0]
}

// screen sets the status from the greatest of some sizes, at the end of a block.
// It returns the statements that take the block's place.
func (in input) screen(b *vec.Block, size vec.Value) []vec.Stmt {
	before, after := []vec.Stmt{status.Gets(vec.N(0))}, []vec.Stmt{b}
	beyond := func(found vec.Expr, bound float32, then vec.Stmt) {
		b.Collect(found, b.Do(vec.AddBits, size, b.Pattern(vec.Float, math.MaxInt32-math.Float32bits(bound))), b.Target.FloatLanes, 0)
		before, after = append(before, found.Gets(vec.N(0))), append(after, then)
	}
	beyond(nan, float32(math.Inf(1)), nan.IfSet(raise(layout.HasNaN)))
	if least, most, limited := in.Range(); limited {
		beyond(strong, most, strong.IfSet(raise(layout.TooStrong)))
		beyond(usable, least, usable.IfZero(raise(layout.TooWeak)))
	}
	return append(before, after...)
}

// at is the position in a run, and last that of its last vector.
var at, last = vec.Scalar("at"), vec.Scalar("last")

// overRun runs statements at each vector of the run that the parameters give, with
// the cursors of the workspace and of another array on it. The last vector
// overlaps the one before it, so nothing outside the run is touched.
func overRun(other vec.Array, lanes int, body ...vec.Stmt) []vec.Stmt {
	return []vec.Stmt{
		at.Gets(vec.N(0)),
		last.Gets(vec.Param(layout.ConvertCount).Minus(vec.N(lanes))),
		vec.Loop{Note: "one vector", Body: concat(
			[]vec.Stmt{vec.Seek{Array: other, At: at}, vec.Seek{At: at.Plus(vec.Param(layout.ConvertAt))}},
			body,
			[]vec.Stmt{at.Then(vec.Same, last, vec.Break{}), at.Gets(at.Plus(vec.N(lanes))), last.Then(vec.Below, at, at.Gets(last))},
		)},
	}
}

// Load returns the routine that converts a run of LLRs from vec.Floats or
// vec.Bytes, and leaves its layout.Status in the first word.
func Load(f arith.Format, t vec.Target, from vec.Array) *vec.Routine {
	body := input{f, from}.convertRun(t)
	if pinned, ok := f.(arith.Pinned); ok && t.Whole && from == vec.Floats {
		start, b, end, found, unfit := t.Block(), t.Block(), t.Block(), vec.Var{ID: 1, Kind: t.Elem}, vec.Scalar("unfit")
		start.Set(found, start.Pattern(t.Elem, 0))
		x, beyond := pinned.Loose(b, input{f, from}.nats(b, 0))
		b.Store(vec.Work.Ahead(0), x)
		b.Set(found, b.Do(vec.Or, b.Get(found), beyond))
		end.Collect(unfit, end.Get(found), t.Lanes, 0)
		body = concat([]vec.Stmt{unfit.Gets(vec.N(0)), start}, overRun(from, t.Lanes, b, fetchAhead(t)), []vec.Stmt{end, unfit.IfSet(body...)})
	}
	return &vec.Routine{
		Name: "load" + from.String() + f.Name(), Elem: t.Elem, Hot: []vec.Expr{at, last}, Doc: []string{"converts a run of LLRs, and screens them."},
		Body: concat([]vec.Stmt{status.Gets(vec.N(0))}, body, []vec.Stmt{vec.Words.At(vec.N(0)).Gets(status)}),
	}
}

func fetchAhead(t vec.Target) vec.Stmt {
	return vec.Prefetch{Ahead: vec.Param(layout.ConvertAhead), Count: t.Lanes}
}

// convertRun returns the statements that convert any run, and set the status.
func (in input) convertRun(t vec.Target) []vec.Stmt {
	var before, after []vec.Stmt
	each := t.Block()
	x, turn := in.convert(each, 0), []vec.Stmt{each}
	each.Store(vec.Work.Ahead(0), x)
	if in.from == vec.Floats {
		turn = append(turn, fetchAhead(t))
	}
	if in.screened() {
		most, start, end := vec.Var{Kind: vec.Float}, t.Block(), t.Block()
		start.Set(most, start.Float(0))
		each.Set(most, each.Do(vec.Max, each.Get(most), greatest(each, in.sizes(each, 0))))
		before, after = []vec.Stmt{start}, in.screen(end, end.Get(most))
	}
	if pinned, ok := in.Format.(arith.Pinned); ok {
		certain := vec.Scalar("certain")
		each.Collect(certain, pinned.Certain(each, x), t.Lanes, 0)
		before, after = append(before, certain.Gets(vec.N(0))), append(after, certain.IfSet(raise(layout.HasCertain)))
	}
	return concat(before, overRun(in.from, t.Lanes, turn...), after)
}
