package frameio

import (
	"cmp"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/textio"
	"github.com/simplex-ldpc/ldpc/internal/textio/signature"
)

// begin refuses a file of another kind, whose header would otherwise pass for frames.
func (r *Reader) begin() error {
	if r.begun {
		return nil
	}
	r.begun = true
	var kind signature.Kind
	kind, r.raw = signature.Sniff(r.raw)
	if r.format == Text {
		r.text = textio.NewRows(r.raw, func(message string) { r.warnf("%s", message) })
	}
	cure := cmp.Or(kind.Cure, "write the frames as text, or with numpy.save for --input-format npy")
	switch {
	case kind.Name == "", kind == signature.NPY && r.format == NPY:
		return nil
	case kind == signature.NPY:
		cure = "give --input-format npy"
	case kind.Weak && r.format != Text && r.format != NPY:
		r.warnf("the input is read as %s, but begins as if it were %s; if so, %s", r.format, kind.Name, cure)
		return nil
	}
	return &FormatError{Position{Frame: 1}, fmt.Sprintf("cannot be read as %s: the input is %s; %s", r.format, kind.Name, cure)}
}

func (r *Reader) warnf(format string, args ...any) {
	if r.Warn != nil {
		r.Warn(fmt.Sprintf(format, args...))
	}
}

// nextFrameErrorf blames a frame of which nothing was read.
func (r *Reader) nextFrameErrorf(format string, args ...any) error {
	r.frames++
	return r.errorf(format, args...)
}
