package decoder

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/simplex-ldpc/ldpc"
)

// int8Digest decodes frames that integers alone decide, and hashes all the output.
func int8Digest(code *ldpc.Code, o Options) string {
	const frames = 66
	rng, encoder := rand.NewPCG(8, 1), ldpc.NewEncoder(code)
	message, sent := make([]byte, code.K()), make([]byte, code.Transmitted())
	var llr []float32
	for frame := range frames {
		for i := range message {
			message[i] = byte(rng.Uint64() & 1)
		}
		must(0, encoder.Encode(sent, message))
		for _, bit := range sent {
			x := rng.Uint64()
			noise := int(x&63+x>>6&63+x>>12&63+x>>18&63) - 126
			llr = append(llr, float32((noise+(48+frame/3)*(1-2*int(bit)))*[]int{1, 1, 1, 7}[frame%4])/16)
		}
	}
	o.MaxIterations = 15
	all, bits := decodeBatch(code, o, llr), buffers(code, frames)
	must(0, must(New(code, o)).DecodeBatch(llr, Output{Codeword: bits.Codeword}, bits.results))
	steps := make([]byte, len(all.Posterior))
	for i, p := range all.Posterior {
		steps[i] = byte(int8(Int8PerNat * p))
	}
	var results []byte
	for _, r := range slices.Concat(all.results, bits.results) {
		results = fmt.Appendln(results, r.Converged, r.Iterations, r.Unsatisfied)
	}
	return fmt.Sprintf("%x", sha256.Sum256(slices.Concat(steps, all.Codeword, bits.Codeword, results)))[:16]
}

// The file has what int8Digest gave at commit c62ac85, and is never edited.
func TestInt8AsReleased(t *testing.T) {
	for line := range strings.Lines(string(must(os.ReadFile("testdata/c62ac85/int8.txt")))) {
		f := strings.Fields(line)
		code, kind := preset(f[0]), Options{Algorithm: Algorithm(f[1]), Precision: Int8, RedundantChecks: f[2] == "redundant"}
		if kind.RedundantChecks {
			code = must(code.WithLength(3 * code.K()))
		}
		for _, o := range variants(kind) {
			if got := int8Digest(code, o); got != f[3] {
				t.Errorf("%s, %s, %s: the digest is %s, want %s", f[0], f[2], label(o), got, f[3])
			}
		}
	}
}
