// Package pass writes the passes of an iteration in the language of package vec.
// Those of the flooding schedule are:
//
//	check:    v[j] = posterior[column j] without message[j]
//	          message[j] = rule(all v but v[j])
//	variable: posterior = the channel with all the column's messages
//	syndrome: the XOR of the hard decisions of a check's columns
//
// It decides where the operands are. What is computed from them comes from
// package arith. Package kernels documents the tables and parameters.
package pass

import (
	"fmt"
	"math/bits"

	"github.com/simplex-ldpc/ldpc/codegen/internal/arith"
	"github.com/simplex-ldpc/ldpc/codegen/internal/vec"
)

// edge locates the operands of one edge of a vector of checks.
type edge struct {
	name               string
	posterior, message vec.Addr
}

func inputs(b *vec.Block, f arith.Format, edges []edge) []vec.Value {
	v := make([]vec.Value, len(edges))
	for j, e := range edges {
		b.Note(e.name + ": input")
		v[j] = f.Extrinsic(b, b.Load(e.posterior), b.Load(e.message))
	}
	return v
}

func storeMessages(b *vec.Block, edges []edge, messages []vec.Value) {
	for j, e := range edges {
		b.Store(e.message, messages[j])
	}
}

// checkNode updates one vector of checks.
func checkNode(b *vec.Block, a arith.Arithmetic, edges []edge) {
	storeMessages(b, edges, a.Rule.Node(b, inputs(b, a.Format, edges)))
}

func variableNode(b *vec.Block, s arith.Summation, channel, posterior vec.Addr, messages []vec.Addr) {
	b.Note(fmt.Sprintf("posterior = channel + %d messages", len(messages)))
	b.Store(posterior, s.Sum(b, s.Channel(b, b.Load(channel)), loadAll(b, messages)))
}

func decisions(b *vec.Block, f arith.Format, edges []edge) []vec.Value {
	b.Note("XOR of the hard decisions")
	var signs []vec.Value
	for _, e := range edges {
		signs = append(signs, f.Decision(b, b.Load(e.posterior)))
	}
	return signs
}

func syndromeNode(b *vec.Block, f arith.Format, edges []edge) {
	b.StoreSigns(b.Parity(decisions(b, f, edges)...))
}

func loadAll(b *vec.Block, addrs []vec.Addr) []vec.Value {
	values := make([]vec.Value, len(addrs))
	for i, a := range addrs {
		values[i] = b.Load(a)
	}
	return values
}

// maxInterleaved is the greatest degree at which a block holds several vectors
// of checks. Heavier checks have enough independent edges of their own.
const maxInterleaved = 12

// checkLoop runs over Params[param] vectors of checks of degree d, several at
// a time where that pays. step returns the statements for a given number of
// vectors, and the block among them that does the arithmetic.
func checkLoop(r *vec.Routine, t vec.Target, d, param int, step func(vectors int) ([]vec.Stmt, *vec.Block)) {
	count := vec.Param(param)
	if n := t.Interleave; n > 1 && d > 2 && d <= maxInterleaved {
		several, _ := step(n)
		r.Body = append(r.Body, vec.Repeat{
			Count: count.Right(bits.TrailingZeros(uint(n))),
			Body:  several,
			Note:  fmt.Sprintf("%d vectors of checks, interleaved", n),
		})
		count = count.And(vec.N(n - 1))
	}
	one, b := step(1)
	r.Body = append(r.Body, vec.Repeat{Count: count, Body: one, Note: "one vector of checks"})
	r.Work = []vec.Share{{Block: b, PerNode: 1}}
}
