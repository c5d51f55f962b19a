package array

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Magic begins a .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeader   = 1 << 16 // bytes
	maxElements = 1 << 53 // so that a count of bytes fits an int64
)

// Header describes the elements that follow it.
type Header struct {
	Type Type
	// Fortran is set if the first index varies fastest, and not the last.
	Fortran bool
	Shape   []int64
	Count   int64 // elements
}

// ShapeString spells the shape as Python does.
func (h Header) ShapeString() string {
	return strings.NewReplacer("[", "(", "]", ")", " ", ", ").Replace(fmt.Sprint(h.Shape))
}

// A header is a Python dictionary, whose keys may come in any order.
var (
	typeEntry  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:\[|['"]([<>|=]?)([A-Za-z?])(\d{0,4})[\[\]\w]*['"])`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// ErrFormat is wrapped by every error of [ReadHeader] that is not the reader's own.
var ErrFormat = errors.New(".npy header")

// ReadHeader reads that of a .npy file of version 1, 2 or 3, and nothing beyond it. The
// type is a number or a string. The error is io.EOF only if r is at its end.
func ReadHeader(r io.Reader) (Header, error) {
	text, err := readDictionary(r)
	if err != nil {
		return Header{}, err
	}
	dtype, order, shape := typeEntry.FindStringSubmatch(text), orderEntry.FindStringSubmatch(text), shapeEntry.FindStringSubmatch(text)
	if dtype == nil || order == nil || shape == nil {
		return Header{}, fmt.Errorf("the %w is damaged: want descr, fortran_order and shape", ErrFormat)
	}
	h := Header{Fortran: order[1] == "True", Count: 1}
	if h.Type, err = parseType(dtype[1], dtype[2], dtype[3]); err != nil {
		return Header{}, err
	}
	// Python 2 writes an L after a long integer.
	for _, word := range strings.Fields(strings.NewReplacer(",", " ", "L", " ").Replace(shape[1])) {
		size, err := strconv.ParseInt(word, 10, 64)
		if err != nil || size > maxElements/max(h.Count, 1) || len(h.Shape) == 64 {
			return Header{}, fmt.Errorf("the %w is damaged: its shape is too large", ErrFormat)
		}
		h.Shape, h.Count = append(h.Shape, size), h.Count*size
	}
	return h, nil
}

func readDictionary(r io.Reader) (string, error) {
	var head [12]byte
	n, err := io.ReadFull(r, head[:10])
	switch version := head[6]; {
	case n == 0:
		return "", err
	case !strings.HasPrefix(Magic, string(head[:min(n, len(Magic))])):
		return "", fmt.Errorf("the %w is missing; write the array with numpy.save", ErrFormat)
	case err != nil:
	case version < 1 || version > 3:
		return "", fmt.Errorf("the %w has version %d, want 1, 2 or 3", ErrFormat, version)
	case version > 1:
		_, err = io.ReadFull(r, head[10:])
	}
	size := binary.LittleEndian.Uint32(head[8:])
	if size > maxHeader {
		return "", fmt.Errorf("the %w has %d bytes, want at most %d", ErrFormat, size, maxHeader)
	}
	text := make([]byte, size)
	if err == nil {
		_, err = io.ReadFull(r, text)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the %w is truncated", ErrFormat)
	}
	return string(text), err
}

func parseType(order, kind, digits string) (Type, error) {
	size, _ := strconv.Atoi(digits) // none is 0, which no number has
	t, what := Type{Size: size, BigEndian: order == ">"}, "records"
	if kind != "" {
		t.Kind, what = Kind(kind[0]), "the type "+kind+digits
	}
	switch t.Kind {
	case Unicode:
		t.Size *= 4
	case 'c':
		what = "complex numbers"
	case 'O':
		return t, fmt.Errorf("the %w announces pickled Python objects, want numbers; save a sparse matrix with scipy.sparse.save_npz, and anything else after astype(float)", ErrFormat)
	}
	if t.IsNumber() || t.Kind == Bytes || t.Kind == Unicode {
		return t, nil
	}
	return t, fmt.Errorf("the %w announces %s, want booleans, integers or floats of up to 64 bits", ErrFormat, what)
}
