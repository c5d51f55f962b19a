package ldpc

import (
	"errors"
	"fmt"
	"sync"

	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
	"github.com/simplex-ldpc/ldpc/internal/code/systematic"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Size limits of a parity-check matrix. A larger one is refused before any
// memory is allocated for it. MaxColumns limits the rows too.
const (
	MaxColumns = 1 << 22
	MaxEdges   = 1 << 25
)

// Code is a binary linear code, given by its sparse parity-check matrix H. It
// is immutable, and any number of goroutines may share it. Get one from
// [Preset], [NewSimplex], [NewQuasiCyclic] or [New]; the zero value is not a code.
type Code struct {
	name   string
	h      tanner.Graph
	rank   int
	family *family // nil unless H is a simplex code or a lift of one
	facts  *facts

	// solver is nil when the family's recurrence gives the parity, which then
	// lies in the last columns, and in a code for decoding only, which has no family.
	solver *systematic.Solver
	// message has the column of each message bit. Nil means the first K.
	message              []int32
	positionsGiven       bool
	punctured, shortened []int32 // ascending

	// allChecks is nil, or for a subcode H followed by further checks, which only the
	// solver sees. They add furtherRank to the rank.
	allChecks   *tanner.Graph
	furtherRank int
	// padding is the number of zeros that are sent after the last column.
	padding int
}

// facts is what is computed from H on demand, once for all codes that share H.
type facts struct {
	fingerprintOnce, circulantOnce sync.Once
	fingerprint                    Fingerprint
	circulantSize                  int

	bandOnce sync.Once
	band     *systematic.BlockSolver // for a simplex code's lift by edge
}

var errNoCode = errors.New("no code: it is nil or the zero value; get one from Preset, NewSimplex, NewQuasiCyclic or New")

func (c *Code) missing() bool { return c == nil || c.facts == nil }

// Name returns the name of a preset or the one given to [Code.WithName], or
// else a short description of H: "simplex(242,121)", "simplex(242,121)x7" for a
// lift of it, or "ldpc(648,540)". Different codes can have one name;
// [Code.Fingerprint] tells their matrices apart.
func (c *Code) Name() string { return c.name }

// WithName returns the same code under another name.
func (c *Code) WithName(name string) *Code {
	if c == nil {
		return nil
	}
	d := *c
	d.name = name
	return &d
}

// N returns the number of columns of H, which is the length of a codeword.
func (c *Code) N() int { return c.h.Cols() }

// K returns the number of message bits: N, minus the rank of H, minus the
// number of shortened columns. CCSDS C2, from package standard, has two fewer,
// since its standard uses only a subcode. See also [Code.DecodeOnly].
func (c *Code) K() int {
	if c.DecodeOnly() {
		return len(c.message)
	}
	return c.N() - c.parityBits() - len(c.shortened)
}

// Rank returns the rank of H over GF(2). Except in a subcode (see [Code.K]), that
// is the number of parity bits. It is 0 if [Code.DecodeOnly] is true.
func (c *Code) Rank() int { return c.rank }

// Checks returns the number of rows of H.
func (c *Code) Checks() int { return c.h.Rows() }

// Edges returns the number of ones in H.
func (c *Code) Edges() int { return c.h.Edges() }

// Transmitted returns the number of bits that are sent for one message: what
// an encoder writes, and how many LLRs a decoder reads. They are the
// columns that are neither punctured nor shortened, in ascending order. In
// ccsds-c2-n8160, from package standard, two zeros follow, which decoders ignore.
func (c *Code) Transmitted() int { return c.N() - len(c.punctured) - len(c.shortened) + c.padding }

// Rate returns K divided by Transmitted.
func (c *Code) Rate() float64 { return float64(c.K()) / float64(c.Transmitted()) }

// AppendRow appends to dst, in ascending order, the columns in which row i of
// H has a one. It appends nothing unless 0 <= i < Checks.
func (c *Code) AppendRow(dst []int, i int) []int {
	if i < 0 || i >= c.Checks() {
		return dst
	}
	for _, col := range c.h.Row(i) {
		dst = append(dst, int(col))
	}
	return dst
}

// Unsatisfied counts the checks that fail on N bits, given a byte a bit. The
// count is 0 exactly when they are a codeword of H.
func (c *Code) Unsatisfied(codeword []byte) (int, error) {
	if c.missing() {
		return 0, errNoCode
	}
	if len(codeword) != c.N() {
		return 0, fmt.Errorf("codeword has %d bits, want %d", len(codeword), c.N())
	}
	if i := gf2.IndexNonBit(codeword); i >= 0 {
		return 0, nonBitError("codeword", codeword, i)
	}
	count := 0
	for i := range c.Checks() {
		var sum byte
		for _, col := range c.h.Row(i) {
			sum ^= codeword[col]
		}
		count += int(sum)
	}
	return count, nil
}

func nonBitError(what string, bits []byte, i int) error {
	return fmt.Errorf("%s has the value %d at position %d, want 0 or 1 (a byte a bit)", what, bits[i], i)
}
