package matrixfile_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

func TestDecodeOnly(t *testing.T) {
	full, err := ldpc.New(7, [][]int{{0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 3, 6}})
	if err == nil {
		full, err = full.WithMessagePositions([]int{3, 2, 1, 0})
	}
	if err != nil {
		t.Fatal(err)
	}
	for format, positions := range map[matrixfile.Format][]int{matrixfile.Alist: {3, 2, 1, 0}, matrixfile.QC: nil, matrixfile.MatrixMarket: nil} {
		c := full
		for range 2 { // the second time it writes a code for decoding only
			var file bytes.Buffer
			if err = matrixfile.Write(&file, c, format); err == nil {
				c, err = matrixfile.Read(&file, matrixfile.Options{DecodeOnly: true})
			}
			if err != nil || !c.DecodeOnly() || c.Fingerprint() != full.Fingerprint() || !slices.Equal(c.MessagePositions(), positions) {
				t.Fatalf("%s does not read back for decoding only (error %v)", format, err)
			}
		}
	}
}
