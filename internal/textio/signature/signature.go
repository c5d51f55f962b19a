// Package signature tells binary files by their first bytes, so that a message can name
// one and need not quote it.
package signature

import (
	"bytes"
	"io"
	"regexp"
	"sync"
)

// Kind is a kind of file. The zero value is any other.
type Kind struct {
	// Name continues "the file is".
	Name string
	// Cure makes the file readable. It is empty where that depends on what is wanted of it.
	Cure string
	// Weak is set if raw numbers could begin in the same way by chance.
	Weak bool
}

// The kinds that some reader takes.
var (
	NPY  = Kind{Name: "a NumPy .npy array"}
	NPZ  = Kind{Name: "a NumPy .npz archive"}
	MAT  = Kind{Name: "a MATLAB .mat file"}
	PCHK = Kind{Name: "a .pchk matrix", Weak: true}
)

const (
	saveCSV = "save the sheet as CSV"
	saveV7  = "load it, and save it again with the option -v7"
)

// kinds are tried in order, on the head as Latin-1.
var kinds = []struct {
	pattern string
	Kind
}{
	{`\x93NUMPY`, NPY},
	{`MATLAB 7\.\d MAT-file`, Kind{Name: "a MATLAB 7.3 .mat file, which is HDF5", Cure: saveV7}},
	{`MATLAB 5\.0 MAT-file|.{124}(\x00\x01IM|\x01\x00MI)`, MAT},
	// Level 4 has no magic number, but five int32s (type, rows, columns, complex, length) and a name.
	{`([\x00-\x34]\x00{3}.{8}[\x00\x01]\x00{3}[\x02-\x40]\x00{3}|\x00\x00[\x03\x04].{9}\x00{3}[\x00\x01]\x00{3}[\x02-\x40])[A-Za-z]\w*\x00`,
		Kind{"a MATLAB 4 .mat file", saveV7, true}},
	{`Octave-1-[LB]`, Kind{Name: "in Octave's binary format", Cure: saveV7}},
	{`\x89HDF\r\n`, Kind{Name: "an HDF5 file", Cure: "read the array with h5py, and write it with numpy.save"}},
	{`\x80P\x00\x00`, PCHK},
	{`\x80G\x00\x00`, Kind{"a .gen generator of Radford Neal's programs", "give the .pchk file as the code", true}},
	{`PK\x03\x04.{26}mimetype`, Kind{Name: "an OpenDocument file, such as .ods", Cure: saveCSV}},
	{`PK\x03\x04.{26}[[:print:]]*\.npy`, NPZ},
	{`PK\x03\x04.{26}(\[Content_Types\]|_rels/|docProps/|xl/)`, Kind{Name: "an Office file, such as .xlsx", Cure: saveCSV}},
	{`PK\x03\x04.{26}[[:print:]]*\.pkl`, Kind{Name: "a PyTorch archive", Cure: "load it, and write the array with numpy.save"}},
	{`PK(\x03\x04|\x05\x06)`, Kind{"a zip archive", "unpack it", true}},
	{`\xd0\xcf\x11\xe0\xa1\xb1`, Kind{Name: "an Office file, such as .xls", Cure: saveCSV}},
	{`\x1f\x8b\x08`, Kind{"compressed with gzip", "unpack it with gunzip", true}},
	{`BZh[1-9]1AY&SY`, Kind{Name: "compressed with bzip2", Cure: "unpack it with bunzip2"}},
	{`\xfd7zXZ\x00`, Kind{Name: "compressed with xz", Cure: "unpack it with unxz"}},
	{`\x28\xb5\x2f\xfd`, Kind{"compressed with zstd", "unpack it with unzstd", true}},
	{`7z\xbc\xaf\x27\x1c`, Kind{Name: "a 7z archive", Cure: "unpack it"}},
	{`.{257}ustar(\x00|  \x00)`, Kind{Name: "a tar archive", Cure: "unpack it"}},
	{`\x80([\x04\x05]\x95|[\x02\x03](c[a-z_]{3}|[\]}]q\x00))`, Kind{"a Python pickle", "load it, and write the array with numpy.save or scipy.sparse.save_npz", true}},
	{`PAR1\x15|ARROW1\x00`, Kind{Name: "a Parquet or Feather table", Cure: "write the data frame with to_csv"}},
	{`RIFF.{4}WAVE`, Kind{Name: "a WAV recording", Cure: "write its samples without the header"}},
	{`%PDF-\d\.\d`, Kind{Name: "a PDF document", Cure: "copy the numbers into a text file"}},
	{`\x89PNG\r\n`, Kind{Name: "a PNG image", Cure: "write the numbers as text"}},
}

var patterns = sync.OnceValue(func() (compiled []*regexp.Regexp) {
	for _, k := range kinds {
		compiled = append(compiled, regexp.MustCompile(`(?s)^(?:`+k.pattern+`)`))
	}
	return compiled
})

// HeadSize is the most bytes that [Of] looks at.
const HeadSize = 512

// Of returns the kind of a file that begins with head.
func Of(head []byte) Kind {
	latin := make([]rune, min(len(head), HeadSize))
	for i := range latin {
		latin[i] = rune(head[i])
	}
	text := string(latin)
	for i, pattern := range patterns() {
		if pattern.MatchString(text) {
			return kinds[i].Kind
		}
	}
	return Kind{}
}

// Sniff judges by what one read gives, so that it never stalls a live pipe. It also
// returns a reader of all of r.
func Sniff(r io.Reader) (Kind, io.Reader) {
	head := make([]byte, HeadSize)
	n, err := r.Read(head)
	if err != nil {
		r = failed{err}
	}
	return Of(head[:n]), io.MultiReader(bytes.NewReader(head[:n]), r)
}

type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }
