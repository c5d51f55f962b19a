package design

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

const (
	// maxExactWork is of the order of an hour on one core.
	maxExactWork = 1 << 41
	// A table of 2^tableLog words stays in the first-level cache.
	tableLog = 11
	// A thread takes 2^chunkLog passes over the table at a time.
	chunkLog = 8
)

// ExactWork returns the cost of ExactWeights: 2^K times the number of 64-bit
// words that hold the transmitted bits. ExactWeights refuses more than 2^41.
func ExactWork(code *ldpc.Code) float64 {
	return math.Ldexp(float64(wordsFor(code.Transmitted())), code.K())
}

// ExactWeights counts all 2^K codewords by weight, on that many threads, or on
// all cores for 0. The result does not depend on the threads. If ctx ends first,
// it returns the counts so far, which are not Exact, with the error of ctx.
func ExactWeights(ctx context.Context, code *ldpc.Code, threads int) (Spectrum, error) {
	if err := checkSubject(ctx, code); err != nil {
		return Spectrum{}, err
	}
	threads, err := weightThreads(threads)
	if err != nil {
		return Spectrum{}, err
	}
	if ExactWork(code) > maxExactWork {
		most := bits.Len64(maxExactWork/uint64(wordsFor(code.Transmitted()))) - 1
		return Spectrum{}, fmt.Errorf("%s has 2^%d codewords, and at most 2^%d of its length can be enumerated; search for light codewords instead",
			code.Name(), code.K(), most)
	}
	g, err := generatorColumns(ctx, code, tanner.ColumnsOutside(code.N(), code.Punctured(), code.Shortened()))
	if err != nil {
		return Spectrum{}, err
	}
	e := newEnumeration(g, code.K())
	chunks := uint64(1) << (code.K() - e.low - e.middle)
	parts := make([]census, min(uint64(threads), chunks))
	var next, done atomic.Uint64
	var group sync.WaitGroup
	for i := range parts {
		group.Go(func() {
			// The padding keeps two threads' counts off one cache line.
			c := census{counts: make([]int64, code.Transmitted()+17), least: math.MaxInt}
			for chunk := next.Add(1) - 1; chunk < chunks && ctx.Err() == nil; chunk = next.Add(1) - 1 {
				e.count(&c, chunk)
				done.Add(1)
			}
			parts[i] = c
		})
	}
	group.Wait()
	s, err := joinCensuses(code, parts)
	if err != nil {
		return Spectrum{}, err
	}
	if s.Exact = done.Load() == chunks; !s.Exact {
		return s, ctx.Err()
	}
	return s, nil
}

// enumeration splits a message in three. The low bits index a table of their
// codewords, the middle bits run through a Gray code, and the rest are the chunk.
type enumeration struct {
	generator, table packedRows
	low, middle      int
}

// census is one thread's counts, and its first lightest non-zero codeword.
type census struct {
	counts         []int64
	least          int
	chunk, message uint64
}

func newEnumeration(g packedRows, k int) *enumeration {
	low := min(k, max(0, tableLog-bits.Len(uint(g.stride-1))))
	table := packedRows{make([]uint64, g.stride<<low), g.stride}
	for m := 1; m < 1<<low; m++ {
		copy(table.row(m), table.row(m&(m-1)))
		addWords(table.row(m), g.row(bits.TrailingZeros(uint(m))))
	}
	return &enumeration{g, table, low, min(k-low, chunkLog)}
}

func (e *enumeration) count(c *census, chunk uint64) {
	word := make([]uint64, e.table.stride)
	message := chunk << (e.low + e.middle)
	for m := message; m != 0; m &= m - 1 {
		addWords(word, e.generator.row(bits.TrailingZeros64(m)))
	}
	for step := range uint(1) << e.middle {
		if step > 0 {
			bit := e.low + bits.TrailingZeros(step)
			message ^= 1 << bit
			addWords(word, e.generator.row(bit))
		}
		if countDistances(c.counts, e.table.words, word) >= c.least {
			continue
		}
		for i := range 1 << e.low {
			if w := hammingDistance(word, e.table.row(i)); w < c.least && message|uint64(i) != 0 {
				c.least, c.chunk, c.message = w, chunk, message|uint64(i)
			}
		}
	}
}

// countDistances counts the rows of table by their distance from word, and
// returns the least.
func countDistances(counts []int64, table, word []uint64) int {
	least := math.MaxInt
	switch len(word) {
	case 1:
		a := word[0]
		for _, t := range table {
			w := bits.OnesCount64(a ^ t)
			counts[w]++
			least = min(least, w)
		}
	case 2:
		for a, b := word[0], word[1]; len(table) >= 2; table = table[2:] {
			w := bits.OnesCount64(a^table[0]) + bits.OnesCount64(b^table[1])
			counts[w]++
			least = min(least, w)
		}
	default:
		for ; len(table) > 0; table = table[len(word):] {
			w := hammingDistance(word, table)
			counts[w]++
			least = min(least, w)
		}
	}
	return least
}

func joinCensuses(code *ldpc.Code, parts []census) (Spectrum, error) {
	s := Spectrum{Counts: map[int]int64{}}
	best := parts[0]
	for _, c := range parts {
		for weight, count := range c.counts {
			if weight > 0 && count > 0 {
				s.Counts[weight] += count
			}
		}
		if c.least < best.least || c.least == best.least && c.chunk < best.chunk {
			best = c
		}
	}
	if best.message == 0 {
		return s, nil
	}
	message := make([]byte, code.K())
	for i := range message {
		message[i] = byte(best.message >> i & 1)
	}
	s.Lightest, s.Ambiguous = make([]byte, code.N()), best.least == 0
	err := ldpc.NewEncoder(code).Codeword(s.Lightest, message)
	return s, err
}
