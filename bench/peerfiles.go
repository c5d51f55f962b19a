package bench

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/simplex-ldpc/ldpc/matrixfile"
)

// shortenedLLR is certain, yet safe to exponentiate in float32.
const shortenedLLR = 64

// unwritten fills a new output file.
const unwritten = 0xff

// peerFiles are what the peers of one code share.
type peerFiles struct {
	frames           *frameSet
	dir, matrix, llr string
	outputs          int
}

func writePeerFiles(dir string, frames *frameSet) (*peerFiles, error) {
	code := frames.code
	f := &peerFiles{
		frames: frames, dir: dir,
		matrix: filepath.Join(dir, "h.alist"), llr: filepath.Join(dir, "llr.f32"),
	}
	var alist bytes.Buffer
	if err := matrixfile.Write(&alist, code, matrixfile.Alist); err != nil {
		return nil, err
	}
	for path, data := range map[string][]byte{f.matrix: alist.Bytes(), f.llr: fullLLRs(frames)} {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// fullLLRs returns N little-endian LLRs for each frame.
func fullLLRs(frames *frameSet) []byte {
	code := frames.code
	frame, unsent := make([]float32, code.N()), make([]bool, code.N())
	for _, column := range slices.Concat(code.Punctured(), code.Shortened()) {
		unsent[column] = true
	}
	for _, column := range code.Shortened() {
		frame[column] = shortenedLLR
	}
	data := make([]byte, 0, 4*frames.count*code.N())
	for received := range slices.Chunk(frames.llr, code.Transmitted()) {
		for column, llr := range frame {
			if !unsent[column] {
				llr, received = received[0], received[1:]
			}
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(llr))
		}
	}
	return data
}

// newOutput creates the output file of one peer process.
func (f *peerFiles) newOutput() (path string, err error) {
	f.outputs++
	path = filepath.Join(f.dir, fmt.Sprintf("bits%d", f.outputs))
	return path, os.WriteFile(path, bytes.Repeat([]byte{unwritten}, f.frames.count*f.frames.code.N()), 0o600)
}

// errors reads the output, and compares it with what was sent. A frame counts
// as converged if it satisfies every check.
func (f *peerFiles) errors(output string) (Errors, error) {
	bits, err := os.ReadFile(output)
	if err != nil {
		return Errors{}, err
	}
	code, n := f.frames.code, f.frames.code.N()
	if want := f.frames.count * n; len(bits) != want {
		return Errors{}, fmt.Errorf("its output file has %d bytes, want %d; write in place", len(bits), want)
	}
	if i := slices.IndexFunc(bits, func(b byte) bool { return b > 1 }); i >= 0 {
		return Errors{}, fmt.Errorf("bit %d of frame %d of its output is %d, want 0 or 1 (%d means never written; flush the file before \"done\")",
			i%n, i/n, bits[i], unwritten)
	}
	out, positions, message := newDecoded(f.frames), code.MessagePositions(), make([]byte, code.K())
	for i := range f.frames.count {
		word := bits[i*n : (i+1)*n]
		for j, column := range positions {
			message[j] = word[column]
		}
		out.messages.set(i, message)
		out.codewords.set(i, word)
		if !out.codewords.agrees(f.frames.codewords, i) {
			failed, err := code.Unsatisfied(word)
			if err != nil {
				return Errors{}, err
			}
			out.results[i].Converged = failed == 0
		}
	}
	return out.errors(f.frames), nil
}
