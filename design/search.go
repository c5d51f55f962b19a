package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/simplex-ldpc/ldpc"
)

// PolynomialSearch says what [SearchPolynomials] looks for.
type PolynomialSearch struct {
	Degree, Weight int
	// N is the length to rank for. Zero means twice the degree, or 2^k-1 if less.
	N int
	// EbN0 is the channel to rank for, in dB.
	EbN0 float64
	// Trials limits how many Golomb rulers are tested. Zero means 2^18, or 2^14
	// above degree 256.
	Trials int
	// Keep limits how many candidates are returned. Zero means all.
	Keep int
	// Seed chooses the sample, when there are more rulers than Trials.
	Seed uint64
	// Threads does not change the result. Zero means all cores.
	Threads int
	// Progress, if set, is called now and then on the goroutine of the search.
	Progress func(done, total int)
}

// Candidate is a primitive polynomial whose taps are a Golomb ruler.
type Candidate struct {
	Polynomial ldpc.Polynomial
	// Score predicts the order of the codeword error rates: lower is better. It
	// is not itself an error rate.
	Score float64
}

// Ranking is the result of [SearchPolynomials].
type Ranking struct {
	Candidates []Candidate // best first
	N          int         // the length that they are ranked for
	Found      int         // the number of candidates before Keep applied
	// Exhaustive means that every polynomial is accounted for, so that a Found
	// of 0 proves that none exists.
	Exhaustive bool
	// Reason says why Found is 0, and is empty otherwise.
	Reason string
}

const (
	maxTrials       = 1 << 24
	maxSearchLength = 1 << 16
	maxSearchEbN0   = 20
)

// SearchPolynomials finds primitive polynomials whose taps are a Golomb ruler,
// and ranks their punctured simplex codes. Of a reciprocal pair, it returns the
// one whose first gap is shorter than its last.
//
// That none exists is a result, not an error. The errors are a bad setting, a
// degree at which primitivity cannot be decided, and the end of ctx.
func SearchPolynomials(ctx context.Context, s PolynomialSearch) (Ranking, error) {
	if ctx == nil {
		return Ranking{}, errNoContext
	}
	s, err := s.normalized()
	if err != nil {
		return Ranking{}, err
	}
	if reason := whyNoneExists(s.Degree, s.Weight); reason != "" {
		return Ranking{N: s.N, Exhaustive: true, Reason: reason}, nil
	}
	if _, known := cofactors(s.Degree); !known {
		return Ranking{}, fmt.Errorf("primitivity cannot be decided at degree %d, where the factors of 2^k-1 are not in the table: want a degree up to %d, or one of %v",
			s.Degree, tableDegree, mersenneDegrees)
	}
	total, ruler := s.Trials, func(i int) []int { return randomRuler(s.Degree, s.Weight, s.Seed, i) }
	all, exhaustive := allRulers(s.Degree, s.Weight, s.Trials)
	if exhaustive {
		total, ruler = all.len(), all.at
	}
	found, err := s.testRulers(ctx, total, ruler)
	if err != nil {
		return Ranking{}, err
	}
	slices.SortFunc(found, func(a, b Candidate) int {
		if c := cmp.Compare(a.Score, b.Score); c != 0 {
			return c
		}
		return slices.Compare(a.Polynomial.Taps(), b.Polynomial.Taps())
	})
	found = slices.CompactFunc(found, func(a, b Candidate) bool { return slices.Equal(a.Polynomial.Taps(), b.Polynomial.Taps()) })
	r := Ranking{Candidates: found, N: s.N, Found: len(found), Exhaustive: exhaustive}
	switch {
	case r.Found == 0 && exhaustive:
		r.Reason = fmt.Sprintf("no Golomb ruler of length %d with %d marks is primitive (%d tested, mirror images apart)", s.Degree, s.Weight, total)
	case r.Found == 0:
		r.Reason = fmt.Sprintf("%d random trials gave no primitive Golomb ruler; try more trials, another seed or fewer taps", total)
	case s.Keep > 0 && s.Keep < r.Found:
		r.Candidates = slices.Clone(found[:s.Keep])
	}
	return r, nil
}

func (s PolynomialSearch) normalized() (PolynomialSearch, error) {
	if s.Degree < 2 || s.Degree > maxSearchLength/2 {
		return s, fmt.Errorf("degree is %d, want 2 to %d", s.Degree, maxSearchLength/2)
	}
	longest := min(1<<min(s.Degree, 30)-1, maxSearchLength)
	s.N = cmp.Or(s.N, min(2*s.Degree, longest))
	switch {
	case s.Weight < 2:
		return s, fmt.Errorf("weight is %d, want an odd number of taps from 3", s.Weight)
	case s.N <= s.Degree || s.N > longest:
		return s, fmt.Errorf("n is %d, want %d to %d for degree %d", s.N, s.Degree+1, longest, s.Degree)
	case math.IsNaN(s.EbN0) || math.Abs(s.EbN0) > maxSearchEbN0:
		return s, fmt.Errorf("Eb/N0 is %g dB, want %d to %d", s.EbN0, -maxSearchEbN0, maxSearchEbN0)
	case s.Trials < 0 || s.Trials > maxTrials:
		return s, fmt.Errorf("trials is %d, want 1 to %d, or 0 for the default", s.Trials, maxTrials)
	case s.Keep < 0:
		return s, fmt.Errorf("keep is %d, want a positive number, or 0 for all", s.Keep)
	case s.Threads < 0:
		return s, fmt.Errorf("threads is %d, want a positive number, or 0 for all cores", s.Threads)
	}
	if s.Degree > tableDegree {
		s.Trials = cmp.Or(s.Trials, 1<<14)
	}
	s.Trials = cmp.Or(s.Trials, 1<<18)
	s.Threads = min(cmp.Or(s.Threads, math.MaxInt), runtime.GOMAXPROCS(0))
	return s, nil
}

// shortestRuler holds the length of the optimal Golomb ruler for each number
// of marks up to 28, beyond which none is proved optimal.
var shortestRuler = [...]int{0, 0, 1, 3, 6, 11, 17, 25, 34, 44, 55, 72, 85, 106, 127, 151,
	177, 199, 216, 246, 283, 333, 356, 372, 425, 480, 492, 553, 585}

// whyNoneExists returns a proof that needs no search, or "" if it has none.
func whyNoneExists(degree, weight int) string {
	switch {
	case weight%2 == 0:
		return fmt.Sprintf("a polynomial of the even weight %d has the factor 1+x; choose an odd weight", weight)
	case weight == 3 && degree%8 == 0:
		return fmt.Sprintf("every trinomial of degree %d, a multiple of 8, is reducible (Swan's theorem); choose weight 5 or another degree", degree)
	case weight > degree+1:
		return fmt.Sprintf("a polynomial of degree %d has at most %d taps, not %d; choose fewer taps", degree, degree+1, weight)
	}
	// The differences are distinct and positive, and more marks need more room.
	least := max(shortestRuler[min(weight, len(shortestRuler)-1)], weight*(weight-1)/2)
	if degree < least {
		return fmt.Sprintf("a Golomb ruler with %d marks needs a degree of at least %d, not %d; choose fewer taps or a higher degree", weight, least, degree)
	}
	return ""
}

// testRulers scores the primitive ones among ruler(0) to ruler(total-1), in no
// fixed order. A nil ruler is skipped.
func (s PolynomialSearch) testRulers(ctx context.Context, total int, ruler func(int) []int) ([]Candidate, error) {
	const batch = 1024 // rulers between reports of progress
	var (
		mu    sync.Mutex
		found []Candidate
	)
	for first := 0; first < total; first += batch {
		end := min(first+batch, total)
		var (
			taken atomic.Int32
			wg    sync.WaitGroup
		)
		for range s.Threads {
			wg.Go(func() {
				for ctx.Err() == nil {
					i := first + int(taken.Add(1)) - 1
					if i >= end {
						return
					}
					if c, ok := s.testRuler(ruler(i)); ok {
						mu.Lock()
						found = append(found, c)
						mu.Unlock()
					}
				}
			})
		}
		wg.Wait()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if s.Progress != nil {
			s.Progress(end, total)
		}
	}
	return found, nil
}

func (s PolynomialSearch) testRuler(taps []int) (Candidate, bool) {
	if taps == nil {
		return Candidate{}, false
	}
	h, err := ldpc.NewPolynomial(taps...)
	if err != nil || PrimitivityOf(h) != Primitive {
		return Candidate{}, false
	}
	if taps[1] > s.Degree-taps[len(taps)-2] {
		h = Reciprocal(h)
	}
	return Candidate{h, searchScore(h.Taps(), s.N, s.EbN0)}, true
}
