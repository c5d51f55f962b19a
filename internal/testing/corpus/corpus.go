// Package corpus gives tests the public matrix files that are kept outside the
// repository, in the folder that the environment variable LDPC_CORPUS names.
package corpus

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Matrix is a binary matrix file, with the figures that SOURCES.tsv lists.
type Matrix struct {
	Name, Path string
	// Z is the circulant size of a bare base matrix, and 0 for any other file.
	Z                    int
	N, Rows, Rank, Edges int
}

// Dir returns the folder of the corpus, or skips the test if there is none.
func Dir(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("LDPC_CORPUS")
	if dir == "" {
		t.Skip("LDPC_CORPUS does not name the folder with the public matrices and curves")
	}
	return dir
}

// Matrices lists the binary matrices of matrices/SOURCES.tsv, in its order. It
// skips the test as [Dir] does.
func Matrices(t testing.TB) []Matrix {
	t.Helper()
	dir := filepath.Join(Dir(t), "matrices")
	text, err := os.ReadFile(filepath.Join(dir, "SOURCES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	var matrices []Matrix
	for i := 1; i < len(lines); i++ {
		record := map[string]string{}
		names, cells := strings.Split(lines[0], "\t"), strings.Split(lines[i], "\t")
		for j := range min(len(names), len(cells)) {
			record[names[j]] = cells[j]
		}
		if strings.Contains(record["quirks"], "NON-BINARY") {
			continue
		}
		number := func(cell string) int {
			v, err := strconv.Atoi(cell)
			if err != nil {
				t.Fatalf("SOURCES.tsv, line %d: %v", i+1, err)
			}
			return v
		}
		m := Matrix{
			Name: record["file"], Path: filepath.Join(dir, record["file"]),
			N: number(record["n"]), Rows: number(record["rows"]),
			Rank: number(record["gf2_rank"]), Edges: number(record["edges"]),
		}
		if strings.Contains(record["quirks"], "bare base matrix") {
			_, rest, _ := strings.Cut(record["quirks"], "Z=")
			z, _, _ := strings.Cut(rest, ";")
			m.Z = number(z)
		}
		matrices = append(matrices, m)
	}
	if len(matrices) == 0 {
		t.Fatalf("SOURCES.tsv in %s lists no binary matrix", dir)
	}
	return matrices
}
