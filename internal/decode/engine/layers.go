package engine

import (
	"cmp"

	"github.com/simplex-ldpc/ldpc/internal/decode/layout"
	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
)

// This file has what the layered schedule needs of a workspace besides its passes.

// layered reports whether the layout is of that schedule.
func (w *workspace[T]) layered() bool { return w.layout.Keep != 0 }

// keep returns the vector that says in which lanes the layered schedule's old
// messages count. In flooding it is the spare one.
func (w *workspace[T]) keep() []T {
	return w.work[cmp.Or(w.layout.Keep, w.layout.Spare):][:w.ops.Shape.Lanes]
}

// prepareLayers writes the constants of the layered schedule for frames with the
// given number of checks.
func (w *workspace[T]) prepareLayers(checks int) {
	factor := float32(1)
	if w.Redundant && checks > w.columns-w.rows {
		factor = scale.Float32Temper
	}
	lanes := w.ops.Shape.Lanes
	fill(w.work[w.layout.Keep+lanes:][:lanes], T(factor))
	w.records = 0
	for _, c := range w.passes[layout.Checks] {
		if c.Bytes != nil && !w.fixed {
			w.records += int(c.Params[layout.TableRecords] * c.Params[layout.LayerCount])
		}
	}
	w.prefetch = w.records == 0
}

// pin puts back the certain bits in a part of the layout's order, after an iteration that
// may have changed them.
func (w *workspace[T]) pin(from, end int) {
	l := w.layout
	w.rewrite(w.ops.Pin, l.Posterior+from, l.Posterior+end, l.Channel+from)
	w.run(layout.Spread)
}

// keepAll sets every lane of keep, and returns it.
func (w *workspace[T]) keepAll() []T {
	keep := w.keep()
	copy(keep, w.ones)
	return keep
}

// fetch asks the next iteration to bring some frames, from one on, into the cache. In
// int8, waiting for them would take a tenth of the time.
func (w *workspace[T]) fetch(job *Job, first, frames int) {
	if w.records == 0 {
		return
	}
	w.fetched = max(w.fetched, first*job.Sent)
	each := max(min((min((first+frames)*job.Sent, len(job.Float))-w.fetched)/w.records, layout.MaxLayerFetch), 0)
	for i := range w.passes[layout.Checks] {
		c := &w.passes[layout.Checks][i]
		if c.Floats, c.Params[layout.LayerFetch] = w.shortFloats, uint32(each); each > 0 {
			c.Floats = job.Float[w.fetched:]
			w.fetched += each * int(c.Params[layout.TableRecords]*c.Params[layout.LayerCount])
		}
	}
}
