package frameio

import (
	"errors"
	"io"
	"math"

	"github.com/simplex-ldpc/ldpc/internal/decode/scale"
	"github.com/simplex-ldpc/ldpc/internal/textio/array"
)

// maxFortranBytes bounds an array in Fortran order, whose frames are interleaved, so that
// it must be held whole.
const maxFortranBytes = 1 << 30

// npyState is the array that a Reader is in. Further arrays may follow it, as they do when
// numpy.save is called again on an open file.
type npyState struct {
	header      array.Header
	next, count int64  // frames
	whole       []byte // of an array in Fortran order
}

// readNumbers fills dst from Float64, Int16 or NPY.
func (r *Reader) readNumbers(dst []float32) error {
	var raw []byte
	var err error
	t := array.Type{Kind: array.Float, Size: 8}
	if r.format == Int16 {
		t = array.Type{Kind: array.Signed, Size: 2}
	}
	if r.format == NPY {
		raw, err = r.readNPY(len(dst))
		t = r.npy.header.Type
	} else {
		raw, err = r.readRaw(len(dst) * t.Size)
	}
	if err != nil {
		return err
	}
	isInt8 := t.Kind == array.Signed && t.Size == 1
	for i := range dst {
		v := t.At(raw, i)
		if isInt8 && (r.Clipped || math.Abs(v) < math.MaxInt8) {
			v /= scale.Int8PerNat
		} else if isInt8 || math.Abs(v) > math.MaxFloat32 {
			v *= math.Inf(1)
		}
		dst[i] = float32(v)
	}
	return nil
}

func (r *Reader) readNPYBits(dst []byte) error {
	raw, err := r.readNPY(len(dst))
	if err != nil {
		return err
	}
	for i := range dst {
		v := r.npy.header.Type.At(raw, i)
		if v != 0 && v != 1 {
			return r.errorf("has %v as bit %d, want 0 or 1", v, i+1)
		}
		dst[i] = byte(v)
	}
	return nil
}

// readNPY returns the next width elements, which are valid until the next call.
func (r *Reader) readNPY(width int) ([]byte, error) {
	a := &r.npy
	for a.next == a.count {
		if err := r.nextArray(int64(width)); err != nil {
			return nil, err
		}
	}
	frame, size := a.next, a.header.Type.Size
	a.next++
	if a.whole == nil {
		raw, err := r.readRaw(width * size)
		if errors.Is(err, io.EOF) {
			return nil, r.nextFrameErrorf("is missing: the .npy file is truncated, and its shape is %s", a.header.ShapeString())
		}
		return raw, err
	}
	// Frames are counted with the last index fastest, and stored with the first fastest.
	first, stride := int64(0), a.count
	for i := len(a.header.Shape) - 2; i >= 0; i-- {
		stride /= a.header.Shape[i]
		first += frame % a.header.Shape[i] * stride
		frame /= a.header.Shape[i]
	}
	r.frames++
	r.buffer = r.buffer[:0]
	for i := range int64(width) {
		r.buffer = append(r.buffer, a.whole[(first+i*a.count)*int64(size):][:size]...)
	}
	return r.buffer, nil
}

// nextArray takes frames along the last axis, or back to back in a vector.
func (r *Reader) nextArray(width int64) error {
	h, err := array.ReadHeader(r.raw)
	if errors.Is(err, array.ErrFormat) {
		return r.nextFrameErrorf("cannot be read: %v", err)
	} else if err != nil {
		return err
	}
	axes, last := 0, int64(1) // of more than one element
	for _, size := range h.Shape {
		if size != 1 {
			axes, last = axes+1, size
		}
	}
	switch {
	case !h.Type.IsNumber():
		return r.nextFrameErrorf("is in an array of strings, want numbers")
	case axes > 1 && last != width && h.Shape[0] == width:
		return r.nextFrameErrorf("is in an array of shape %s, want %d values along the last axis; save its transpose", h.ShapeString(), width)
	case axes > 1 && last != width, h.Count%width != 0:
		return r.nextFrameErrorf("is in an array of shape %s, want %d values along the last axis, or a vector of whole frames", h.ShapeString(), width)
	}
	r.npy = npyState{header: h, count: h.Count / width}
	if !h.Fortran || axes < 2 || h.Count == 0 {
		return nil
	}
	for len(r.npy.header.Shape) > 1 && r.npy.header.Shape[len(r.npy.header.Shape)-1] == 1 {
		r.npy.header.Shape = r.npy.header.Shape[:len(r.npy.header.Shape)-1]
	}
	size := h.Count * int64(h.Type.Size)
	if size > maxFortranBytes {
		return r.nextFrameErrorf("is in an array of %d bytes in Fortran order, want at most %d; save numpy.ascontiguousarray of it", size, maxFortranBytes)
	}
	if r.npy.whole, err = io.ReadAll(io.LimitReader(r.raw, size)); err == nil && int64(len(r.npy.whole)) < size {
		return r.nextFrameErrorf("is incomplete: the .npy file is truncated, and its shape is %s", h.ShapeString())
	}
	return err
}
