package design

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// WeightSearch sets the effort of SearchWeights. The zero value searches for a
// second on all cores.
type WeightSearch struct {
	Seed uint64
	// Budget is how long to search once the generator matrix is built.
	Budget time.Duration
	// Rounds, if set, is the number of information sets to try, in place of
	// Budget. The result then depends on neither the machine nor Threads.
	Rounds int
	// Threads is 0 for all cores.
	Threads int
	// MaxWeight is the greatest weight to count; 0 means 4 above the least
	// found. The least weight found is counted even if it is greater.
	MaxWeight int
}

// maxWalkBytes limits the dense matrices of a search, all threads together.
const maxWalkBytes = 1 << 30

// SearchWeights looks for light codewords. The counts are of distinct codewords,
// so they are lower bounds, and the distance is an upper bound. A codeword of a
// quasi-cyclic code counts with all its shifts. The search remembers 2^20
// codewords, shifts aside, and makes room by giving up the heaviest weight.
// If ctx ends first, it returns what it has found with the error of ctx.
//
// Each round tries the codewords with one or two ones in an information set
// (Lee and Brickell), the pairs only if they cancel in a small window (Stern),
// and then exchanges a few columns of the set (Canteaut and Chabaud).
func SearchWeights(ctx context.Context, code *ldpc.Code, opts WeightSearch) (Spectrum, error) {
	if err := checkSubject(ctx, code); err != nil {
		return Spectrum{}, err
	}
	threads, err := weightThreads(opts.Threads)
	switch {
	case err != nil:
		return Spectrum{}, err
	case opts.Budget < 0:
		return Spectrum{}, fmt.Errorf("search time is %v, want a positive one", opts.Budget)
	case opts.Rounds < 0:
		return Spectrum{}, fmt.Errorf("number of rounds is %d, want a positive one", opts.Rounds)
	case opts.MaxWeight < 0:
		return Spectrum{}, fmt.Errorf("greatest weight is %d, want a positive one", opts.MaxWeight)
	}
	size := 8 * int64(code.K()) * int64(wordsFor(code.Rank()))
	if 2*size > maxWalkBytes {
		return Spectrum{}, fmt.Errorf("a weight search of %s needs %d MiB, over the limit of %d; use a shorter code",
			code.Name(), 2*size>>20, maxWalkBytes>>20)
	}
	start := systematicForm{info: code.MessagePositions()}
	start.parity = tanner.ColumnsOutside(code.N(), start.info, code.Shortened())
	if start.rows, err = generatorColumns(ctx, code, start.parity); err != nil {
		return Spectrum{}, err
	}
	running := ctx
	if opts.Rounds == 0 {
		var cancel context.CancelFunc
		running, cancel = context.WithTimeout(ctx, cmp.Or(opts.Budget, time.Second))
		defer cancel()
	}

	// The rounds come in walks of a fixed length, each with its own random
	// stream, so that it does not matter which thread takes which.
	length := int64(max(1024, code.K()))
	found := newWordSet(code, opts.MaxWeight)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(int64(threads), maxWalkBytes/size-1) {
		group.Go(func() {
			w := infoWalk{found: found}
			for {
				index, rounds := next.Add(1)-1, length
				if opts.Rounds > 0 {
					rounds = min(length, int64(opts.Rounds)-index*length)
				}
				// The first walk always starts, so that any budget finds a codeword.
				if rounds <= 0 || index > 0 && running.Err() != nil {
					return
				}
				w.restart(start, opts.Seed, uint64(index))
				w.run(running, rounds)
			}
		})
	}
	group.Wait()
	return found.spectrum(), ctx.Err()
}

// systematicForm is a generator matrix whose row i has a one in column info[i],
// and bit j of rows.row(i) in column parity[j].
type systematicForm struct {
	rows         packedRows
	info, parity []int
}

// infoWalk is a random walk over information sets.
type infoWalk struct {
	systematicForm
	found *wordSet
	rng   *rand.Rand
	// sent marks the parity bits that count towards a weight.
	sent []uint64
	// The rows with one value in the window form a list from head through
	// next. Both hold row numbers plus one.
	head, next []int32
	zero       []uint64
	support    []int
}

func (w *infoWalk) restart(start systematicForm, seed, stream uint64) {
	w.rng = rand.New(rand.NewPCG(seed, scramble(stream)))
	w.rows = packedRows{append(w.rows.words[:0], start.rows.words...), start.rows.stride}
	w.info = append(w.info[:0], start.info...)
	w.parity = append(w.parity[:0], start.parity...)
	w.sent, w.zero = make([]uint64, w.rows.stride), make([]uint64, w.rows.stride)
	for j, column := range w.parity {
		w.sent[j/64] |= uint64(w.found.cost[column]) << (j % 64)
	}
	// About eight rows share a window, so pairs cost about as much as pivots.
	window := min(max(0, bits.Len(uint(len(w.info)))-3), len(w.parity)/8)
	w.head, w.next = make([]int32, 1<<window), make([]int32, len(w.info))
}

func (w *infoWalk) run(ctx context.Context, rounds int64) {
	pivots := min(2+len(w.info)/32, 64)
	for range rounds {
		w.scan(ctx)
		for range pivots {
			if ctx.Err() != nil {
				return
			}
			w.pivot()
		}
	}
}

// scan tries every row, and every pair of rows that agree in a random window.
func (w *infoWalk) scan(ctx context.Context) {
	clear(w.head)
	mask := uint64(len(w.head) - 1)
	at := w.rng.IntN(len(w.parity) - bits.Len64(mask) + 1)
	word, shift := min(at/64, w.rows.stride-1), at%64
	for i, column := range w.info {
		row := w.rows.row(i)
		room := int(w.found.limit.Load()) - int(w.found.cost[column])
		if w.within(row, w.zero, room) {
			w.report(row, w.zero, column)
		}
		key := row[word] >> shift
		if word+1 < len(row) {
			key |= row[word+1] << (64 - shift)
		}
		key &= mask
		for j := w.head[key]; j != 0; j = w.next[j-1] {
			other, second := w.rows.row(int(j-1)), w.info[j-1]
			if w.within(row, other, room-int(w.found.cost[second])) {
				w.report(row, other, column, second)
			}
		}
		w.next[i], w.head[key] = w.head[key], int32(i+1)
		if i%256 == 255 && ctx.Err() != nil {
			return
		}
	}
}

// within reports whether a and b differ in at most room transmitted bits.
func (w *infoWalk) within(a, b []uint64, room int) bool {
	for i, sent := range w.sent {
		if room -= bits.OnesCount64((a[i] ^ b[i]) & sent); room < 0 {
			return false
		}
	}
	return true
}

func (w *infoWalk) report(a, b []uint64, info ...int) {
	w.support = append(w.support[:0], info...)
	for i := range a {
		for ones := a[i] ^ b[i]; ones != 0; ones &= ones - 1 {
			w.support = append(w.support, w.parity[i*64+bits.TrailingZeros64(ones)])
		}
	}
	w.found.add(w.support)
}

// pivot exchanges a random information column for a parity column of its row.
func (w *infoWalk) pivot() {
	i := w.rng.IntN(len(w.info))
	row := w.rows.row(i)
	weight := hammingDistance(row, w.zero)
	if weight == 0 {
		return
	}
	word, skip := 0, w.rng.IntN(weight)
	for ; skip >= bits.OnesCount64(row[word]); word++ {
		skip -= bits.OnesCount64(row[word])
	}
	ones := row[word]
	for range skip {
		ones &= ones - 1
	}
	shift := bits.TrailingZeros64(ones)
	j, bit := word*64+shift, uint64(1)<<shift

	// Listing the rows first avoids a branch that cannot be predicted.
	row[word] ^= bit
	targets, count := slices.Grow(w.support[:0], len(w.info))[:len(w.info)], 0
	for r := range targets {
		targets[count] = r
		count += int(w.rows.words[r*w.rows.stride+word] >> shift & 1)
	}
	for _, r := range targets[:count] {
		addWords(w.rows.row(r), row)
	}
	// The bit now stands for the column that leaves the set.
	row[word] ^= bit
	w.support = targets
	w.info[i], w.parity[j] = w.parity[j], w.info[i]
	w.sent[word] = w.sent[word]&^bit | uint64(w.found.cost[w.parity[j]])<<shift
}
