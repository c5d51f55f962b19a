package matrixfile

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// releasedFile returns what ldpc export or ldpc info printed at that commit.
func releasedFile(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "c62ac85", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestReleasedFingerprints(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(string(releasedFile(t, "fingerprints.txt"))), "\n")
	for _, line := range lines {
		name, want, _ := strings.Cut(line, " ")
		if got := must(ldpc.Preset(name)).Fingerprint().String(); got != want {
			t.Errorf("%s has the fingerprint %s, and had %s", name, got, want)
		}
	}
}

func TestReleasedExports(t *testing.T) {
	for name, format := range map[string]Format{"C4.alist": Alist, "C4.mtx": MatrixMarket, "AR3A.qc": QC} {
		file, want := releasedFile(t, name), must(ldpc.Preset(strings.TrimSuffix(name, filepath.Ext(name))))
		got := must(Read(bytes.NewReader(file), Options{}))
		if got.Fingerprint() != want.Fingerprint() || !slices.Equal(got.Punctured(), want.Punctured()) ||
			!slices.Equal(got.MessagePositions(), want.MessagePositions()) {
			t.Errorf("%s is no longer read as %s", name, want.Name())
		}
		var written bytes.Buffer
		if err := Write(&written, want, format); err != nil || !bytes.Equal(written.Bytes(), file) {
			t.Errorf("%s is no longer written the same, with error %v", name, err)
		}
	}
}
