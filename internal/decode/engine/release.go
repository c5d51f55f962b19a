package engine

import "github.com/simplex-ldpc/ldpc/internal/decode/layout"

// These drop the pointers into a job's buffers, which belong to the caller. They may be
// large, or be C's and freed before the next call.

// Release drops the job's buffers.
func (j *Job) Release() { j.Float, j.Int8, j.Posterior, j.Packed = nil, nil, nil, nil }

func (p *port[T]) release() { p.convert.Floats, p.convert.Bytes = nil, nil }

func (w *workspace[T]) release() {
	w.port.release()
	if w.records == 0 {
		return
	}
	for i := range w.passes[layout.Checks] {
		w.passes[layout.Checks][i].Floats = w.shortFloats
	}
}

func (l *lanes[T]) release() {
	if l.workspace.release(); l.shuttle != nil {
		l.shuttle.inlet.release()
	}
}
