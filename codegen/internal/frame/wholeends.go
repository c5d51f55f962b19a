package frame

import (
	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// This file has the two ends of a frame's life in a whole-frame routine.

var record = vec.Scalar("record")

func (g wholeWriter) locateRecord(frame vec.Expr) vec.Stmt {
	return record.Gets(frame.Times(vec.N(layout.RecordWords(g.Columns))).Plus(vec.N(layout.WholeRecords)))
}

// start gives the slot the next frame, or records why that is declined.
func (g wholeWriter) start() []vec.Stmt {
	load := g.load(vec.Floats)
	if g.target.Elem == vec.Byte {
		load = []vec.Stmt{flag(layout.WholeInt8).IfZero(load...).Otherwise(g.load(vec.Bytes)...)}
	}
	return append(load,
		status.IfZero(iterations.Gets(vec.N(1)), ofSlot(slotFrame).Gets(next)).Otherwise(
			g.locateRecord(next), vec.Words.At(record).Gets(status)),
		next.Gets(next.Plus(vec.N(1))),
	)
}

// vectorsOfFrame returns where the vectors of a frame start. The last overlaps the
// one before it, so that nothing beyond the frame is read.
func (g wholeWriter) vectorsOfFrame() (starts []int) {
	for first := 0; first < g.Columns; first += g.target.Lanes {
		starts = append(starts, min(first, g.Columns-g.target.Lanes))
	}
	return starts
}

// channel returns the frame's channel values, which end in erasures.
func (g wholeWriter) channel(b *vec.Block, in input) (vectors []vec.Value) {
	for v, at := range g.vectorsOfFrame() {
		vectors = append(vectors, b.Window(in.convert(b, at), in.Erased(b), v*g.target.Lanes-at))
	}
	return vectors
}

// load starts the next frame in the slot, unless it sets a status.
func (g wholeWriter) load(from vec.Array) []vec.Stmt {
	body := g.screenAndConvert(input{g.Format, from})
	if g.mild != nil {
		b, unfit := g.target.Block(), vec.Scalar("unfit")
		channel := g.channel(b, input{g.Mild, from})
		b.Collect(unfit, g.Mild.Unfit(b, channel), g.target.Lanes, 0)
		g.mild.Start(b, channel)
		body = []vec.Stmt{unfit.Gets(vec.N(0)), b, ofSlot(slotUnfit).Gets(unfit), status.Gets(vec.N(0)), unfit.IfSet(body...)}
	}
	if from == vec.Floats {
		fetch := vec.Prefetch{Ahead: vec.N(framesAhead * g.Columns), Count: min(g.Columns, maxPrefetch)}
		body = append(body, next.Plus(vec.N(framesAhead)).Then(vec.Below, vec.Param(layout.WholeFrames), fetch))
	}
	return append([]vec.Stmt{vec.Seek{Array: from, At: next.Times(vec.N(g.Columns))}}, body...)
}

// A short frame is decoded in about the time that it takes to come from memory,
// so it is asked for early. The CPU itself sees to the rest of a long one.
const framesAhead, maxPrefetch = 2, 512

func (g wholeWriter) screenAndConvert(in input) []vec.Stmt {
	b := g.target.Block()
	g.iteration.Start(b, g.channel(b, in))
	if !in.screened() {
		return []vec.Stmt{b, status.Gets(vec.N(0))}
	}
	scan := g.target.Block()
	var sizes []vec.Value
	for _, at := range g.vectorsOfFrame() {
		sizes = append(sizes, in.sizes(scan, at)...)
	}
	return append(in.screen(scan, greatest(scan, sizes)), status.IfZero(b))
}

// finish fills in the record of the slot's frame, and empties the slot if that
// has ended.
func (g wholeWriter) finish() []vec.Stmt {
	body := []vec.Stmt{g.locateRecord(ofSlot(slotFrame)), erasures.Gets(vec.N(0)), resolvable.Gets(vec.N(0))}
	posterior, channel := g.iteration.Posterior().Disp, g.iteration.Channel().Disp
	word := func(first int) vec.Expr { return vec.Words.At(record.Plus(vec.N(1 + first/64))) }
	for first := 0; first < g.Columns; first += 64 {
		body = append(body, decide(g.Format, g.target, vec.Work.Ahead(posterior+first), vec.Work.Ahead(channel+first), min(g.Columns-first, 64))...)
		body = append(body, word(first).Gets(bits), erased.IfSet(noteErasures(vec.N(g.checked(first)))...))
	}
	body = append(body, stopRule(ofSlot(slotUnsatisfied))...)

	k, at := g.messageBits(), vec.Scalar("at")
	message := []vec.Stmt{at.Gets(ofSlot(slotFrame).Times(vec.N((k + 7) / 8)))}
	for first := 0; first < k; first += 64 {
		message = append(append(message, bits.Gets(word(first))), pack(at.Plus(vec.N(first/8)), min(k-first, 64))...)
	}
	var trapped []vec.Stmt
	if narrow, ok := g.Format.(arith.Narrow); ok {
		for first := 0; first < g.Columns; first += 64 {
			trapped = append(trapped, findOverflow(narrow, g.target, vec.Work.Ahead(posterior+first), vec.Work.Ahead(channel+first), min(g.Columns-first, 64))...)
			trapped = append(trapped, strong.IfSet(raise(layout.TooStrong)))
		}
		trapped = []vec.Stmt{ofSlot(slotUnsatisfied).Minus(vec.N(1)).Then(vec.Below, vec.N(scale.RatioTrapChecks), flag(layout.WholeTrapped).IfSet(trapped...))}
	}
	ended := status.And(vec.N(uint64(layout.Settled))).Or(vec.Param(layout.WholeLimit).Minus(iterations).Right(63))
	return append(body, ended.IfSet(concat(trapped, []vec.Stmt{
		vec.Words.At(record).Gets(iterations.Minus(vec.N(1)).Left(layout.RecordIterationsShift).
			Or(ofSlot(slotUnsatisfied).Left(layout.RecordUnsatisfiedShift)).Or(status)),
		flag(layout.WholePack).IfSet(message...),
		spent.Gets(spent.Plus(iterations)),
	}, emptySlot(slot))...))
}

// checked marks those of 64 columns that are in a check.
func (g wholeWriter) checked(first int) (columns uint64) {
	checks := g.Columns - g.messageBits()
	for _, tap := range g.Band.Taps {
		start := tap*g.Band.Z - first
		columns |= vec.FirstLanes(start+checks) &^ vec.FirstLanes(start)
	}
	return columns
}
