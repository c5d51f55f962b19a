package matrixfile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio/array"
)

func readNPY(data []byte, _ Options) (stored, error) {
	r := bytes.NewReader(data)
	h, err := array.ReadHeader(r)
	if err != nil {
		return stored{}, err
	}
	m, err := readMatrixArray(r, h)
	if err == nil && r.Len() > 0 {
		err = errors.New("the .npy file goes on after its array; save H alone")
	}
	return m, err
}

func readMatrixArray(r io.Reader, h array.Header) (stored, error) {
	if len(h.Shape) != 2 {
		return stored{}, fmt.Errorf("the array has the shape %s, want rows and columns", h.ShapeString())
	}
	return readDenseArray(r, h.Type, h.Shape[0], h.Shape[1], h.Fortran)
}

// archive holds the arrays of a .npz file by name, and the first error in reading them.
type archive struct {
	files map[string]*zip.File
	err   error
}

// read calls body for the elements of an array, and then has its checksum verified.
func (a *archive) read(name string, body func(io.Reader, array.Header) error) {
	if a.err != nil {
		return
	}
	r, h, err := a.open(name)
	if err == nil {
		err = body(r, h)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, io.LimitReader(r, 1))
	}
	if err != nil {
		a.err = fmt.Errorf("array %.64q: %w", name, err)
	}
}

func (a *archive) open(name string) (io.Reader, array.Header, error) {
	if a.files[name] == nil {
		return nil, array.Header{}, errors.New("the archive lacks it")
	}
	r, err := a.files[name].Open() // holds nothing but memory
	if err != nil {
		return nil, array.Header{}, err
	}
	h, err := array.ReadHeader(r)
	return r, h, err
}

func (a *archive) integers(name string) (values []int32) {
	a.read(name, func(r io.Reader, h array.Header) (err error) {
		values, err = readIntegers(r, h.Type, h.Count, ldpc.MaxEdges)
		return err
	})
	return values
}

func readNPZ(data []byte, o Options) (m stored, err error) {
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return m, fmt.Errorf("the .npz file is damaged or truncated: %w", err)
	}
	if len(z.File) > maxVariables {
		return m, errTooManyVariables
	}
	a := &archive{files: map[string]*zip.File{}}
	var names []string
	for _, f := range z.File {
		name := strings.TrimSuffix(f.Name, ".npy")
		a.files[name] = f
		if _, h, err := a.open(name); err == nil && h.Type.IsNumber() && len(h.Shape) == 2 {
			names = append(names, name)
		}
	}
	if o.Variable == "" && a.files["format"] != nil && a.files["shape"] != nil {
		return a.sparse()
	}
	i, err := choose(names, o)
	if err != nil {
		return m, err
	}
	a.read(names[i], func(r io.Reader, h array.Header) (err error) {
		m, err = readMatrixArray(r, h)
		return err
	})
	return m, a.err
}

// sparse reads what scipy.sparse.save_npz writes.
func (a *archive) sparse() (stored, error) {
	var format string
	a.read("format", func(r io.Reader, _ array.Header) error {
		name, err := io.ReadAll(io.LimitReader(r, 16))
		format = strings.ReplaceAll(string(name), "\x00", "")
		return err
	})
	shape := a.integers("shape")
	if a.err == nil && (len(shape) != 2 || !slices.Contains([]string{"csr", "csc", "coo"}, format)) {
		return stored{}, fmt.Errorf("the sparse array has the format %q and %d axes, want csr, csc or coo and 2; save H.tocsr()", format, len(shape))
	}
	first, second := "indptr", "indices"
	if format == "coo" {
		first, second = "row", "col"
	}
	outer, inner, values := a.integers(first), a.integers(second), a.integers("data")
	switch {
	case a.err != nil:
		return stored{}, a.err
	case format == "coo":
		return sparse(shape[0], shape[1], outer, inner, values)
	}
	return compressed(shape[0], shape[1], format == "csc", outer, inner, values)
}
