package design

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/simplex-ldpc/ldpc"
)

const (
	// rankAttempts is how often a seed tries for a lift of full rank.
	rankAttempts = 8
	// liftWeightRounds is the effort of the weight search that ranks restarts.
	liftWeightRounds = 1000
)

// LiftSearch sets up [Lift] and [LiftProtograph].
type LiftSearch struct {
	// Z is how many copies of the base the lift has, at least 2.
	Z int
	// Seed decides the result: the same search gives the same lift.
	Seed uint64
	// Restarts is how many further lifts to try, with the seeds after Seed.
	Restarts int
}

// Lifted is the result of a [LiftSearch].
type Lifted struct {
	Code *ldpc.Code
	// Seed gives this code again without restarts.
	Seed uint64
}

// Lift chooses a circulant for each one of the base's H: first against
// 4-cycles, then against 6-cycles, then against longer cycles through light
// columns. Punctured and shortened columns become blocks of such columns.
//
// Among restarts it prefers the highest rank, the fewest 4-cycles, no 6-cycle,
// and then the heaviest and fewest light codewords that [SearchWeights] finds.
// Cycles remain if Z is too small: see [Girth].
func Lift(ctx context.Context, base *ldpc.Code, s LiftSearch) (Lifted, error) {
	if base == nil || base.N() == 0 {
		return Lifted{}, errors.New("there is no base code to lift")
	}
	if err := checkSubject(ctx, base); err != nil {
		return Lifted{}, err
	}
	if err := s.check(base.Checks(), base.N(), base.Edges()); err != nil {
		return Lifted{}, err
	}
	return s.best(ctx, func(rng *rand.Rand) (*ldpc.Code, error) { return liftCode(ctx, base, s.Z, rng) })
}

// LiftProtograph is like [Lift] for a table that counts the parallel edges
// between each check and each column. The punctured columns are the table's.
//
// It first separates parallel edges by a small lift, the least divisor of Z
// above the greatest count or else Z itself, and then lifts by the rest of Z.
// So each block of the second lift holds one circulant at most.
func LiftProtograph(ctx context.Context, counts [][]int, punctured []int, s LiftSearch) (Lifted, error) {
	if ctx == nil {
		return Lifted{}, errNoContext
	}
	edges, most, err := protographEdges(counts)
	if err != nil {
		return Lifted{}, err
	}
	checks, columns := len(counts), len(counts[0])
	if err := s.check(checks, columns, len(edges)); err != nil {
		return Lifted{}, err
	}
	if s.Z < most {
		return Lifted{}, fmt.Errorf("lift size is %d, want at least %d to separate that many parallel edges", s.Z, most)
	}
	first := 1
	for most > 1 && first < s.Z && (first <= most || s.Z%first != 0) {
		first++
	}
	var erased []int
	for _, column := range punctured {
		if column < 0 || column >= columns {
			return Lifted{}, fmt.Errorf("punctured column %d is out of range, want 0 to %d", column, columns-1)
		}
		for t := range first {
			erased = append(erased, column*first+t)
		}
	}
	return s.best(ctx, func(rng *rand.Rand) (*ldpc.Code, error) {
		g := newLiftGraph(checks, columns, first, edges)
		base, err := g.highestRank(ctx, rng, checks*first, func() (*ldpc.Code, error) {
			return ldpc.NewQuasiCyclic(checks, columns, first, g.edges)
		})
		if err == nil {
			base, err = base.Puncture(erased)
		}
		if err != nil || first == s.Z {
			return base, err
		}
		return liftCode(ctx, base, s.Z/first, rng)
	})
}

// protographEdges lists the edges of a table, and returns its greatest count.
func protographEdges(counts [][]int) (edges []ldpc.Circulant, most int, err error) {
	const maxParallel = 64
	for i, row := range counts {
		if len(row) != len(counts[0]) {
			return nil, 0, fmt.Errorf("protograph row %d has %d entries, want %d as in row 0", i, len(row), len(counts[0]))
		}
		for j, count := range row {
			if count < 0 || count > maxParallel {
				return nil, 0, fmt.Errorf("protograph row %d, column %d is %d, want 0 to %d edges", i, j, count, maxParallel)
			}
			most = max(most, count)
			edges = append(edges, slices.Repeat([]ldpc.Circulant{{Row: i, Column: j}}, count)...)
		}
	}
	if len(edges) == 0 {
		return nil, 0, errors.New("protograph has no edge, want a table of edge counts")
	}
	if len(counts) >= len(counts[0]) {
		return nil, 0, fmt.Errorf("protograph has %d rows and %d columns, want more columns than rows", len(counts), len(counts[0]))
	}
	return edges, most, nil
}

func (s LiftSearch) check(checks, columns, edges int) error {
	largest := min(ldpc.MaxColumns/max(checks, columns), ldpc.MaxEdges/max(edges, 1))
	switch {
	case s.Z < 2:
		return fmt.Errorf("lift size is %d, want at least 2", s.Z)
	case s.Z > largest:
		return fmt.Errorf("lift size is %d, want at most %d for a base of this size", s.Z, largest)
	case s.Restarts < 0:
		return fmt.Errorf("restarts is %d, want 0 or more", s.Restarts)
	}
	return nil
}

func liftCode(ctx context.Context, base *ldpc.Code, z int, rng *rand.Rand) (*ldpc.Code, error) {
	edges, _ := base.Circulants(1)
	g := newLiftGraph(base.Checks(), base.N(), z, edges)
	// Rows that sum to zero in the base do so in every lift.
	want := 0
	if base.Rank() == base.Checks() {
		want = base.Checks() * z
	}
	return g.highestRank(ctx, rng, want, func() (*ldpc.Code, error) {
		shifts := make([]int, len(edges))
		for e, edge := range g.edges {
			shifts[e] = edge.Shift
		}
		return base.LiftEdges(z, shifts)
	})
}

// highestRank chooses shifts until build makes a code of the wanted rank of
// them, or else returns the nearest.
func (g *liftGraph) highestRank(ctx context.Context, rng *rand.Rand, want int, build func() (*ldpc.Code, error)) (*ldpc.Code, error) {
	var best *ldpc.Code
	for attempt := 0; attempt < rankAttempts && (best == nil || best.Rank() < want); attempt++ {
		if err := g.choose(ctx, rng); err != nil {
			return nil, err
		}
		c, err := build()
		if err != nil {
			return nil, err
		}
		if best == nil || c.Rank() > best.Rank() {
			best = c
		}
	}
	return best, nil
}

func (s LiftSearch) best(ctx context.Context, lift func(*rand.Rand) (*ldpc.Code, error)) (Lifted, error) {
	var (
		best  Lifted
		least []int64
	)
	for i := range uint64(s.Restarts) + 1 {
		seed := s.Seed + i
		c, err := lift(rand.New(rand.NewPCG(seed, 0)))
		if err != nil || s.Restarts == 0 {
			return Lifted{c, seed}, err
		}
		faults, err := liftFaults(ctx, c)
		if err != nil {
			return Lifted{}, err
		}
		if i == 0 || slices.Compare(faults, least) < 0 {
			best, least = Lifted{c, seed}, faults
		}
	}
	return best, nil
}

// liftFaults scores a lift, the gravest fault first. Less is better.
func liftFaults(ctx context.Context, c *ldpc.Code) ([]int64, error) {
	spectrum, err := SearchWeights(ctx, c, WeightSearch{Seed: 1, Rounds: liftWeightRounds})
	if err != nil {
		return nil, fmt.Errorf("ranking the restarts: %w", err)
	}
	four, _ := FourCycles(c)
	six, _ := SixCycles(c)
	d := spectrum.MinDistance()
	return []int64{-int64(c.Rank()), four, min(six, 1), -int64(d), spectrum.Counts[d], six}, ctx.Err()
}
