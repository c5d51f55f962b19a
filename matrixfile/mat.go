package matrixfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio/array"
)

// A level 5 MAT-file is a header and then elements, each a type, a size and data. A variable
// is a matrix element, perhaps inside a compressed one. Its data is further elements: flags,
// dimensions, name, and either the values by column, or row indices, column starts and values.
const (
	matHeaderSize = 128
	matMatrix     = 14
	matCompressed = 15

	matSparseClass = 5 // the dense numeric classes follow it
	matLastClass   = 15
	matLogical     = 1 << 9
	matComplex     = 1 << 11

	maxVariables = 10000
)

var (
	errTooManyVariables = fmt.Errorf("the file has more than %d variables; save H alone", maxVariables)
	errDamagedMAT       = errors.New("the .mat file is damaged")

	matTypes = map[uint32]array.Type{
		1: {Kind: array.Signed, Size: 1}, 2: {Kind: array.Unsigned, Size: 1},
		3: {Kind: array.Signed, Size: 2}, 4: {Kind: array.Unsigned, Size: 2},
		5: {Kind: array.Signed, Size: 4}, 6: {Kind: array.Unsigned, Size: 4},
		7: {Kind: array.Float, Size: 4}, 9: {Kind: array.Float, Size: 8},
		12: {Kind: array.Signed, Size: 8}, 13: {Kind: array.Unsigned, Size: 8},
		16: {Kind: array.Unsigned, Size: 1}, // UTF-8
	}
)

// variable reads the elements of a matrix, and keeps the first error.
type variable struct {
	r       io.Reader
	order   binary.ByteOrder
	padding int64 // before the next element
	err     error

	flags int32
	size  []int32
	name  string
}

// element returns the type and the size in bytes of the next one, whose data follows.
func (v *variable) element() (array.Type, int64) {
	word := func() (w uint32) {
		if v.err == nil {
			v.err = binary.Read(v.r, v.order, &w)
		}
		return w
	}
	if v.err == nil {
		_, v.err = io.CopyN(io.Discard, v.r, v.padding)
	}
	kind := word()
	size := int64(kind >> 16) // up to 4 bytes share the tag's 8
	if v.padding = -size & 3; size == 0 {
		size = int64(word())
		v.padding = -size & 7
	}
	t, ok := matTypes[kind&0xffff]
	if t.BigEndian = v.order == binary.BigEndian; v.err == nil && !ok {
		v.err = errDamagedMAT
	}
	return t, size
}

func (v *variable) integers(limit int64) []int32 {
	t, size := v.element()
	return v.data(t, size, limit)
}

func (v *variable) data(t array.Type, size, limit int64) (values []int32) {
	if v.err == nil && size%int64(t.Size) != 0 {
		v.err = errDamagedMAT
	}
	if v.err == nil {
		values, v.err = readIntegers(v.r, t, size/int64(t.Size), limit)
	}
	return values
}

// openVariable reads up to the values, and returns nil for anything but a real matrix.
func openVariable(element []byte, order binary.ByteOrder) (*variable, error) {
	v := &variable{r: bytes.NewReader(element), order: order}
	if order.Uint32(element) == matCompressed {
		if v.r, v.err = zlib.NewReader(bytes.NewReader(element[8:])); v.err != nil {
			return nil, v.err
		}
	}
	var tag [2]uint32
	if err := binary.Read(v.r, order, &tag); err != nil || tag[0] != matMatrix || tag[1] == 0 {
		return nil, err
	}
	flags := v.integers(2)
	if len(flags) == 0 || flags[0]&matComplex != 0 || flags[0]&0xff < matSparseClass || flags[0]&0xff > matLastClass {
		return nil, v.err
	}
	v.flags, v.size = flags[0], v.integers(1024)
	for _, letter := range v.integers(4096) {
		v.name += string(letter)
	}
	// The data of objects is a variable without a name.
	if v.err != nil || len(v.size) != 2 || v.name == "" || v.size[0] < 1 || v.size[1] < 2 {
		return nil, v.err
	}
	return v, nil
}

func readMAT(data []byte, o Options) (stored, error) {
	if len(data) < matHeaderSize {
		return stored{}, io.ErrUnexpectedEOF
	}
	var order binary.ByteOrder = binary.LittleEndian
	if string(data[matHeaderSize-2:matHeaderSize]) == "MI" {
		order = binary.BigEndian
	}
	var names []string
	var elements [][]byte
	for rest, count := data[matHeaderSize:], 0; len(rest) > 0; count++ {
		if len(rest) < 8 || int64(order.Uint32(rest[4:])) > int64(len(rest)-8) {
			return stored{}, io.ErrUnexpectedEOF
		} else if count == maxVariables {
			return stored{}, errTooManyVariables
		}
		element := rest[:8+order.Uint32(rest[4:])]
		rest = rest[len(element):]
		if v, err := openVariable(element, order); err != nil {
			return stored{}, err
		} else if v != nil && (v.size[0] > 1 || v.name == "H" || v.name == o.Variable) {
			names, elements = append(names, v.name), append(elements, element)
		}
	}
	i, err := choose(names, o)
	if err != nil {
		return stored{}, err
	}
	v, err := openVariable(elements[i], order)
	if err != nil {
		return stored{}, err
	}
	m, err := v.matrix()
	if err == nil { // zlib verifies its checksum at the end
		_, err = io.Copy(io.Discard, io.LimitReader(v.r, 16))
	}
	return m, err
}

func (v *variable) matrix() (stored, error) {
	rows, columns := v.size[0], v.size[1]
	t, size := v.element()
	// Octave gives a sparse logical matrix a dense class, so only its int32 indices show it.
	if v.flags&0xff != matSparseClass && (v.flags&matLogical == 0 || t.Size != 4) {
		if v.err == nil && size/int64(t.Size) != int64(rows)*int64(columns) {
			v.err = errDamagedMAT
		}
		if v.err != nil {
			return stored{}, v.err
		}
		return readDenseArray(v.r, t, int64(rows), int64(columns), true)
	}
	indices, starts := v.data(t, size, ldpc.MaxEdges), v.integers(ldpc.MaxColumns+1)
	t, size = v.element()
	// MATLAB may call the bytes of a logical matrix doubles.
	if v.flags&matLogical != 0 && len(starts) > 0 && size < int64(t.Size)*int64(starts[len(starts)-1]) {
		t = array.Type{Kind: array.Unsigned, Size: 1}
	}
	values := v.data(t, size, ldpc.MaxEdges)
	if v.err != nil {
		return stored{}, v.err
	}
	return compressed(rows, columns, true, starts, indices, values)
}
