package matrixfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/textio/array"
	"github.com/simplex-ldpc/ldpc/internal/textio/signature"
)

// maxBinaryBytes holds maxNumbers float64s and their headers.
const maxBinaryBytes = 8*maxNumbers + 1<<20

// stored is the matrix of a binary file: dense, row by row, or else lists of its ones.
type stored struct {
	rows, columns int
	dense         []int32
	ones          [][]int
}

func readBinary(r io.Reader, kind signature.Kind, o Options) (*ldpc.Code, error) {
	read := map[signature.Kind]func([]byte, Options) (stored, error){
		signature.NPY: readNPY, signature.NPZ: readNPZ, signature.MAT: readMAT, signature.PCHK: readPCHK,
	}[kind]
	if read == nil {
		return nil, errorAt(0, "the file is %s; %s", kind.Name, kind.Cure)
	}
	if o.Lists != "" {
		return nil, errorAt(0, "the file is %s, but lists are read only from text", kind.Name)
	}
	data, err := io.ReadAll(io.LimitReader(r, maxBinaryBytes+1))
	if err != nil {
		return nil, err
	} else if len(data) > maxBinaryBytes {
		return nil, errorAt(0, "the file has more than %d bytes; save the matrix alone, as a sparse one", maxBinaryBytes)
	}
	m, err := read(data, o)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errorAt(0, "the file is %s, but is truncated", kind.Name)
	} else if err != nil {
		return nil, &ParseError{0, err}
	}
	return m.code(o)
}

func (m stored) code(o Options) (c *ldpc.Code, err error) {
	t := &text{numbers: m.dense, records: make([]record, 1), warn: o.Warn, decodeOnly: o.DecodeOnly}
	if m.dense == nil {
		c, err = newCode(t, m.columns, m.ones)
	} else {
		t.records = make([]record, m.rows)
		for i := range t.records {
			t.records[i].end = (i + 1) * m.columns
		}
		if o.Z > 0 && !allBits(m.dense) {
			return readBase(t, 0, m.rows, m.columns, o.Z)
		}
		c, err = denseCode(t)
	}
	if err != nil {
		return nil, err
	}
	return checkCirculants(0, c, o.Z)
}

// readIntegers believes a header's count only once some of the elements have arrived. It
// then allocates once, since a slice that grows takes several times its size.
func readIntegers(r io.Reader, t array.Type, count, limit int64) ([]int32, error) {
	if count > limit {
		return nil, fmt.Errorf("an array has %d numbers, want at most %d", count, limit)
	}
	if !t.IsNumber() {
		return nil, errors.New("an array holds no numbers, want booleans, integers or floats")
	}
	const chunk, proof = 4096, 1 << 18
	values, raw := []int32{}, make([]byte, int(min(count, chunk))*t.Size)
	for left := int(count); left > 0; left -= chunk {
		n := min(left, chunk)
		if _, err := io.ReadFull(r, raw[:n*t.Size]); err != nil {
			return nil, err
		}
		if len(values) == proof {
			values = slices.Grow(values, left)
		}
		for i := range n {
			v := t.At(raw, i)
			if v != math.Trunc(v) || math.Abs(v) > math.MaxInt32 {
				return nil, fmt.Errorf("an entry is %v, want a whole number up to %d (-1 for a zero block of a base matrix)", v, math.MaxInt32)
			}
			values = append(values, int32(v))
		}
	}
	return values, nil
}

func readDenseArray(r io.Reader, t array.Type, rows, columns int64, byColumn bool) (stored, error) {
	if err := checkSize(0, rows, columns); err != nil {
		return stored{}, err
	}
	if rows*columns > maxNumbers {
		return stored{}, fmt.Errorf("the matrix has %d entries, want at most %d; save a large matrix as a sparse one", rows*columns, maxNumbers)
	}
	values, err := readIntegers(r, t, rows*columns, maxNumbers)
	ones := int64(0)
	for _, v := range values {
		if v == 1 {
			ones++
		}
	}
	err = cmp.Or(err, checkEdges(0, ones))
	m := stored{rows: int(rows), columns: int(columns), dense: values}
	if byColumn && err == nil {
		m.dense = make([]int32, len(values))
		for i, v := range values {
			m.dense[i%m.rows*m.columns+i/m.rows] = v
		}
	}
	return m, err
}

// sparse makes a matrix of entries that count from 0.
func sparse(rows, columns int32, row, column, values []int32) (stored, error) {
	if err := errors.Join(checkSize(0, int64(rows), int64(columns)), checkEdges(0, int64(len(row)))); err != nil {
		return stored{}, err
	}
	if len(column) < len(row) || len(values) < len(row) {
		return stored{}, errors.New("the sparse matrix is damaged: its arrays differ in length")
	}
	m := stored{rows: int(rows), columns: int(columns), ones: make([][]int, rows)}
	for i, r := range row {
		switch c := column[i]; {
		case r < 0 || r >= rows || c < 0 || c >= columns:
			return m, fmt.Errorf("an entry is at (%d, %d), outside the %d-by-%d matrix", r, c, rows, columns)
		case isNonBit(values[i]):
			return m, fmt.Errorf("the entry at (%d, %d), from 0, is %d, want 0 or 1; save a base matrix as a dense one", r, c, values[i])
		case values[i] == 1:
			m.ones[r] = append(m.ones[r], int(c))
		}
	}
	return m, nil
}

// compressed is sparse for entries that lie row by row, or column by column, from starts.
func compressed(rows, columns int32, byColumn bool, starts, indices, values []int32) (stored, error) {
	size := rows
	if byColumn {
		size = columns
	}
	if size < 0 || len(starts)-1 != int(size) || starts[0] != 0 || !slices.IsSorted(starts) || int(starts[size]) > len(indices) {
		return stored{}, errors.New("the sparse matrix is damaged: its index pointers do not fit it")
	}
	outer := make([]int32, 0, starts[size])
	for i := range size {
		for range starts[i+1] - starts[i] {
			outer = append(outer, i)
		}
	}
	if byColumn {
		return sparse(rows, columns, indices[:len(outer)], outer, values)
	}
	return sparse(rows, columns, outer, indices, values)
}

// choose returns the index of the wanted one among the names of a file's matrices.
func choose(names []string, o Options) (int, error) {
	shown := names[:min(len(names), 12)]
	switch i := slices.Index(names, o.Variable); {
	case len(names) == 0:
		return 0, errors.New("the file has no matrix of real numbers; save H as a variable of its own, outside any struct, cell or object")
	case o.Variable != "" && i >= 0:
		return i, nil
	case o.Variable != "":
		return 0, fmt.Errorf("the file has no matrix %q, want one of %.64q", o.Variable, shown)
	case len(names) == 1:
		return 0, nil
	case !slices.Contains(names, "H"):
		return 0, fmt.Errorf("the file has the matrices %.64q; name one with --variable (Options.Variable), or call it H", shown)
	}
	if o.Warn != nil {
		o.Warn(fmt.Sprintf("read H of the matrices %.64q; --variable names another", shown))
	}
	return slices.Index(names, "H"), nil
}

// readPCHK reads little-endian int32s: a magic number, the rows and the columns, then each
// row as its negative followed by its columns, all from 1, and a 0.
func readPCHK(data []byte, _ Options) (stored, error) {
	if most := 4 * (ldpc.MaxEdges + ldpc.MaxColumns + 4); len(data) > most {
		return stored{}, fmt.Errorf("the .pchk file has %d bytes, want at most %d, which hold %d ones", len(data), most, ldpc.MaxEdges)
	}
	v := make([]int32, len(data)/4)
	if err := binary.Read(bytes.NewReader(data), binary.LittleEndian, v); err != nil || len(v) < 4 || !slices.Contains(v[3:], 0) {
		return stored{}, io.ErrUnexpectedEOF
	}
	if slices.Index(v[3:], 0) != len(v)-4 || len(data)%4 != 0 {
		return stored{}, errors.New("the .pchk file goes on after its matrix")
	}
	var rows, columns []int32
	row := int32(-1)
	for _, index := range v[3 : len(v)-1] {
		if index < 0 {
			row = -(index + 1)
		} else {
			rows, columns = append(rows, row), append(columns, index-1)
		}
	}
	return sparse(v[1], v[2], rows, columns, slices.Repeat([]int32{1}, len(rows)))
}
