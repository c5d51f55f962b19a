package standard_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/testing/slow"
	"github.com/simplex-ldpc/ldpc/standard"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// records returns the fields of each line of a file in testdata, but for comments.
func records(file string) [][]string {
	var all [][]string
	for line := range strings.Lines(string(must(os.ReadFile(filepath.Join("testdata", file))))) {
		if line[0] != '#' {
			all = append(all, strings.Fields(line))
		}
	}
	return all
}

func randomBits(rng *rand.Rand, n int) []byte {
	bits := make([]byte, n)
	for i := range bits {
		bits[i] = byte(rng.Uint32() & 1)
	}
	return bits
}

// TestConformance builds each code once, for its listing, its fingerprint and its vectors.
func TestConformance(t *testing.T) {
	fingerprints, vectors := map[string][]string{}, map[string][][]string{}
	for _, r := range records("fingerprints.txt") {
		fingerprints[r[0]] = r[1:]
	}
	fingerprints["ccsds-c2-n8176"], fingerprints["ccsds-c2-n8160"] = fingerprints["ccsds-c2"], fingerprints["ccsds-c2"]
	delete(fingerprints, "ccsds-c2")
	for _, file := range []string{"nr-encode.txt", "wifi.txt", "wimax.txt", "dvb.txt", "ccsds.txt"} {
		for _, r := range records(file) {
			name := r[0]
			if strings.HasPrefix(name, "ccsds-c2") {
				name = name[:strings.LastIndex(name, "-")]
			}
			vectors[name] = append(vectors[name], r)
		}
	}
	list := standard.List()
	for name := range fingerprints {
		if !slices.ContainsFunc(list, func(i standard.Info) bool { return i.Name == name }) {
			t.Errorf("%s is not listed", name)
		}
	}
	for name := range vectors {
		if fingerprints[name] == nil {
			t.Errorf("%s has vectors and no fingerprint, so nothing shows that it is listed", name)
		}
	}
	for i, info := range list {
		t.Run(info.Name, func(t *testing.T) {
			if info.N > 9000 && i%8 != 0 {
				slow.Test(t, "is a long code")
			}
			c := must(standard.Code(info.Name))
			if got := (standard.Info{Name: c.Name(), Standard: info.Standard, N: c.N(), K: c.K(), Transmitted: c.Transmitted()}); got != info {
				t.Fatalf("the code is %v, and is listed as %v", got, info)
			}
			got := fmt.Sprint(c.N(), c.Checks(), c.Edges(), c.Fingerprint())
			if want := fingerprints[info.Name]; want != nil && got != strings.Join(want, " ") {
				t.Errorf("H is %s, want %s", got, want)
			}
			if slow.Enabled() {
				checkAgainstElimination(t, c)
			}
			e := ldpc.NewEncoder(c)
			for _, v := range vectors[info.Name] {
				checkVector(t, c, e, v)
			}
			message, word := randomBits(rand.New(rand.NewPCG(1, 2)), c.K()), make([]byte, c.N())
			if err := e.Codeword(word, message); err != nil {
				t.Fatal(err)
			}
			if failed := must(c.Unsatisfied(word)); failed != 0 || !bytes.HasPrefix(word[len(c.Shortened()):], message) {
				t.Errorf("a codeword fails %d checks, or does not begin with its message", failed)
			}
		})
	}
}

// checkAgainstElimination computes the rank, which most of the codes take on trust.
func checkAgainstElimination(t *testing.T, c *ldpc.Code) {
	t.Helper()
	rows := make([][]int, c.Checks())
	for i := range rows {
		rows[i] = c.AppendRow(nil, i)
	}
	if rank := must(ldpc.New(c.N(), rows)).Rank(); rank != c.Rank() {
		t.Errorf("the rank is given as %d, and is %d", c.Rank(), rank)
	}
}

// checkVector follows testdata/README.md.
func checkVector(t *testing.T, c *ldpc.Code, e *ldpc.Encoder, v []string) {
	t.Helper()
	message, sent := make([]byte, c.K()), make([]byte, c.Transmitted())
	var text []byte
	for i := range message {
		text = fmt.Appendf(text[:0], "%s:%d", v[0], i)
		message[i] = sha256.Sum256(text)[0] & 1
	}
	if err := e.Encode(sent, message); err != nil {
		t.Fatal(err)
	}
	for i := range sent {
		sent[i] += '0'
	}
	got := fmt.Sprintf("%d %d %s %x", len(message), len(sent), sent[len(sent)-32:], sha256.Sum256(fmt.Appendf(nil, "%s\n", sent)))
	if want := strings.Join(v[len(v)-4:], " "); got != want {
		t.Errorf("%s is %s, want %s", v[0], got, want)
	}
}
