package matrixfile

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/corpus"
)

func checkEncodes(t *testing.T, c *ldpc.Code) {
	t.Helper()
	random, encoder := rand.New(rand.NewPCG(1, 2)), ldpc.NewEncoder(c)
	message, codeword := make([]byte, c.K()), make([]byte, c.N())
	for range 3 {
		for i := range message {
			message[i] = byte(random.IntN(2))
		}
		if err := encoder.Codeword(codeword, message); err != nil {
			t.Fatal(err)
		}
		if failed, err := c.Unsatisfied(codeword); failed != 0 || err != nil {
			t.Fatalf("%d checks fail (error %v)", failed, err)
		}
		for i, column := range c.MessagePositions() {
			if codeword[column] != message[i] {
				t.Fatalf("message bit %d is not in column %d", i, column)
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, m := range corpus.Matrices(t) {
		t.Run(m.Name, func(t *testing.T) {
			if testing.Short() && m.Edges > 10000 {
				t.Skip("the matrix is large")
			}
			c, err := ReadFile(m.Path, Options{Z: m.Z, Warn: func(message string) { t.Error(message) }})
			if err != nil {
				t.Fatal(err)
			}
			got, want := [...]int{c.N(), c.Checks(), c.Rank(), c.Edges(), c.K()}, [...]int{m.N, m.Rows, m.Rank, m.Edges, m.N - m.Rank}
			if got != want {
				t.Errorf("n, rows, rank, edges and k are %v, want %v", got, want)
			}
			checkEncodes(t, c)
			roundTrip(t, c, Alist)
			if c.CirculantSize() > 1 {
				roundTrip(t, c, QC)
			}
		})
	}
}

func TestCorpusQuirks(t *testing.T) {
	read := func(name string) (*ldpc.Code, error) {
		return ReadFile(filepath.Join(corpus.Dir(t), "matrices", name), Options{})
	}
	if must(read("N648_R56.qc")).Fingerprint() != must(read("WIFI_540_648.alist")).Fingerprint() {
		t.Error("the two Wi-Fi files have different fingerprints")
	}
	if p := must(read("AR4JA_4096_8192.qc")).Punctured(); len(p) != 2048 || p[0] != 8192 {
		t.Errorf("AR4JA has %d punctured columns, want the last 2048", len(p))
	}
	if _, err := read("LDPC_N16_K8_GF64_exp.alist"); err == nil || !strings.Contains(err.Error(), "non-binary alist, over GF(64)") {
		t.Errorf("the GF(64) file gives %v", err)
	}
}

// The code has the size and the accumulator of DVB-S2 at rate 1/2.
func TestLongAlist(t *testing.T) {
	if testing.Short() {
		t.Skip("the matrix is large")
	}
	const n, k = 64800, 32400
	random := rand.New(rand.NewPCG(3, 4))
	rows := make([][]int, n-k)
	for i := range rows {
		for len(rows[i]) < 5 {
			if column := random.IntN(k); !slices.Contains(rows[i], column) {
				rows[i] = append(rows[i], column)
			}
		}
		if rows[i] = append(rows[i], k+i); i > 0 {
			rows[i] = append(rows[i], k+i-1)
		}
	}
	want := must(ldpc.New(n, rows))
	c := mustRead(t, written(t, want, Alist), 0)
	if c.Fingerprint() != want.Fingerprint() || c.K() != k {
		t.Errorf("k is %d, want %d and the same H", c.K(), k)
	}
	checkEncodes(t, c)
}
