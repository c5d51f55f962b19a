package matrixfile

import (
	"fmt"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// An alist describes the matrix from two sides, as a rule columns first:
//
//	the sizes of both sides
//	the largest weight on each
//	the weights of the first side, then those of the second
//	for each member of the first side, a line of indices from 1; then the second
//	optionally k, and a line of k message positions from 0
//
// A reduced alist has neither the weights nor the lists of the second side.
type alist struct {
	*text
	sides [2]side
	next  int // record
}

type side struct {
	name            string // "column" or "row"
	size, maxWeight int
	weights         []int32
}

// isAlist leaves out a table with two columns of bits.
func isAlist(t *text) bool { return len(t.at(0)) == 2 && (t.ragged() >= 0 || !allBits(t.numbers)) }

func readAlist(t *text, warn func(string)) (*ldpc.Code, error) {
	a := &alist{text: t}
	first, second := int(t.at(0)[0]), int(t.at(0)[1])
	transposed := t.order == rowsFirst || t.order == "" && first < second
	a.sides = [2]side{{name: "column", size: first}, {name: "row", size: second}}
	columns, checks := first, second
	if transposed {
		a.sides[0].name, a.sides[1].name = "row", "column"
		columns, checks = second, first
	}
	if err := checkSize(t.line(0), int64(checks), int64(columns)); err != nil {
		return nil, err
	}
	if t.len() < 2 {
		return nil, a.truncated("the largest weights")
	}
	if len(t.at(1)) != 2 {
		return nil, errorAt(t.line(1), "found %d numbers, want the 2 largest weights of an alist; a table takes no header", len(t.at(1)))
	}
	a.sides[0].maxWeight, a.sides[1].maxWeight = int(t.at(1)[0]), int(t.at(1)[1])

	lists, err := a.full()
	if err != nil && a.seemsReduced() {
		lists, err = a.reduced()
	}
	if err != nil {
		return nil, err
	}
	if !transposed {
		lists = transpose(lists, checks)
	}
	c, err := newCode(t, columns, lists)
	if err != nil {
		return nil, err
	}
	// At full rank the other reading has no codeword but zero.
	if transposed && t.order == "" && warn != nil && (c.DecodeOnly() || c.Rank() < checks) {
		warn(fmt.Sprintf("read as %d rows of %d columns, but it could be %d redundant rows of %d columns; add the line %q or %q",
			checks, columns, columns, checks, rowsFirst, columnsFirst))
	}
	return a.trailer(c)
}

func (a *alist) truncated(missing string) error {
	return errorAt(a.line(a.len()), "the alist is truncated: it ends before %s", missing)
}

func (a *alist) seemsReduced() bool {
	hasWeights := len(a.at(2)) == a.sides[0].size && (a.len() == 3 || len(a.at(3)) == a.sides[1].size)
	return a.len() > 2 && !hasWeights && len(a.at(2)) <= a.sides[0].maxWeight
}

// full returns the lists of the first side, checked against the second.
func (a *alist) full() ([][]int, error) {
	a.next = 2
	for i := range a.sides {
		if err := a.readWeights(&a.sides[i]); err != nil {
			return nil, err
		}
	}
	lists := make([][]int, a.sides[0].size)
	for i := range lists {
		var err error
		if lists[i], err = a.weightedList(0, i); err != nil {
			return nil, err
		}
	}
	for i, want := range transpose(lists, a.sides[1].size) {
		got, err := a.weightedList(1, i)
		if err != nil {
			return nil, err
		}
		if !slices.Equal(got, want) {
			return nil, a.contradiction(i, got, want)
		}
	}
	return lists, nil
}

// contradiction names an index on which two unequal sorted lists differ.
func (a *alist) contradiction(i int, got, want []int) error {
	for len(got) > 0 && len(want) > 0 && got[0] == want[0] {
		got, want = got[1:], want[1:]
	}
	format := "the alist contradicts itself: %s %d lists %s %d, which does not list it"
	if len(got) == 0 || len(want) > 0 && want[0] < got[0] {
		format, got = "the alist contradicts itself: %s %d does not list %s %d, which lists it", want
	}
	return errorAt(a.line(a.next-1), format, a.sides[1].name, i+1, a.sides[0].name, got[0]+1)
}

// readWeights allows the weights to be wrapped over several lines.
func (a *alist) readWeights(s *side) error {
	start, edges := a.next, int64(0)
	for ; len(s.weights) < s.size; a.next++ {
		if a.next == a.len() {
			return a.truncated(fmt.Sprintf("the weight of %s %d of %d", s.name, len(s.weights)+1, s.size))
		}
		if len(s.weights)+len(a.at(a.next)) > s.size {
			return errorAt(a.line(start), "found %d %s weights, want %d as the header says", len(a.at(start)), s.name, s.size)
		}
		s.weights = append(s.weights, a.at(a.next)...)
	}
	for i, w := range s.weights {
		if w < 0 || int(w) > s.maxWeight {
			return errorAt(a.line(start), "%s %d has weight %d, want 0 to %d as line %d says", s.name, i+1, w, s.maxWeight, a.line(1))
		}
		edges += int64(w)
	}
	return checkEdges(a.line(start), edges)
}

// weightedList reads list i of a side. An empty one is a line of zeros, or a
// blank line, which makes no record.
func (a *alist) weightedList(which, i int) ([]int, error) {
	s := a.sides[which]
	weight, values := int(s.weights[i]), a.at(a.next)
	if weight == 0 && (len(values) == 0 || slices.Max(values) != 0) {
		return nil, nil
	}
	if weight > 0 && len(values) >= 2*weight && values[2*weight-1] > 0 {
		return nil, errorAt(a.line(a.next), "%s %d has weight %d but lists %d numbers; if they are index and value pairs the alist is non-binary, and only binary codes are read",
			s.name, i+1, weight, len(values))
	}
	list, err := a.list(which, i)
	if err == nil && len(list) != weight {
		if a.next == a.len() && len(list) < weight {
			return nil, a.truncated(fmt.Sprintf("the end of %s %d of %d", s.name, i+1, s.size))
		}
		return nil, errorAt(a.line(a.next-1), "%s %d lists %d indices, want %d as its weight says (indices count from 1, and 0 is padding)",
			s.name, i+1, len(list), weight)
	}
	return list, err
}

// list reads the next record as list i of a side, sorted and counted from 0.
func (a *alist) list(which, i int) ([]int, error) {
	s, other := a.sides[which], a.sides[1-which]
	if a.next == a.len() {
		return nil, a.truncated(fmt.Sprintf("the list of %s %d of %d", s.name, i+1, s.size))
	}
	line, values := a.line(a.next), a.at(a.next)
	a.next++
	var list []int
	for _, v := range values {
		if v < 0 || int(v) > other.size {
			return nil, errorAt(line, "%s %d lists %s %d, want 1 to %d", s.name, i+1, other.name, v, other.size)
		}
		if v > 0 {
			list = append(list, int(v)-1)
		}
	}
	slices.Sort(list)
	for j := 1; j < len(list); j++ {
		if list[j] == list[j-1] {
			return nil, errorAt(line, "%s %d lists %s %d twice, want it once", s.name, i+1, other.name, list[j]+1)
		}
	}
	return list, nil
}

// reduced has only the largest weights by which to notice damage.
func (a *alist) reduced() ([][]int, error) {
	a.next = 2
	s, other := a.sides[0], a.sides[1]
	var lists [][]int
	weights := map[int]int{} // not a slice, whose size only the header would vouch for
	padded := s.size > 1     // every line so far has the largest weight's width
	for i := range s.size {
		line, width := a.line(a.next), len(a.at(a.next))
		list, err := a.list(0, i)
		if err != nil {
			return nil, err
		}
		if len(list) > s.maxWeight {
			return nil, errorAt(line, "%s %d lists %d indices, want at most %d as line %d says", s.name, i+1, len(list), s.maxWeight, a.line(1))
		}
		if width > len(list) && a.at(a.next - 1)[0] == 0 && len(list) > 0 {
			return nil, errorAt(line, "%s %d lists %s 0, want indices from 1, and padding only after them", s.name, i+1, other.name)
		}
		if padded && width < s.maxWeight && i == s.size-1 && a.next == a.len() {
			return nil, errorAt(line, "only the last %s has fewer than %d numbers, so the alist seems truncated; if it is whole, pad the line with 0", s.name, s.maxWeight)
		}
		padded = padded && width == s.maxWeight
		for _, j := range list {
			if weights[j]++; weights[j] > other.maxWeight {
				return nil, errorAt(line, "%s %d is listed %d times, want at most %d as line %d says", other.name, j+1, weights[j], other.maxWeight, a.line(1))
			}
		}
		lists = append(lists, list)
	}
	return lists, nil
}

// trailer applies the message positions, if there are any.
func (a *alist) trailer(c *ldpc.Code) (*ldpc.Code, error) {
	if a.next == a.len() {
		return c, nil
	}
	count, values := a.at(a.next), a.at(a.next+1)
	switch {
	case len(count) != 1:
		return nil, errorAt(a.line(a.next), "found %d numbers after the last list, want the end of the alist or the count of message positions", len(count))
	case len(values) != int(count[0]):
		return nil, errorAt(a.line(a.next+1), "found %d message positions, want %d as line %d says", len(values), count[0], a.line(a.next))
	case a.next+2 < a.len():
		return nil, errorAt(a.line(a.next+2), "found numbers after the message positions, want the end of the alist")
	}
	positions := make([]int, len(values))
	for i, v := range values {
		positions[i] = int(v)
	}
	c, err := c.WithMessagePositions(positions)
	return blame(a.line(a.next+1), c, err)
}

// transpose returns size sorted lists.
func transpose(lists [][]int, size int) [][]int {
	return tanner.Group(size, func(emit func(int, int)) {
		for i, list := range lists {
			for _, j := range list {
				emit(j, i)
			}
		}
	})
}
