package standard

import (
	"math"
	"slices"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

const (
	// group is the number of message bits that share a line of addresses.
	group = 360
	// end closes a line.
	end = math.MaxUint16
)

// addressTable is a code of DVB-S2 or S2X. With q = (n-k)/360, message bit 360g+m is in
// check (a+mq) mod (n-k) for each address a of line g. Check i also has the parity bits
// i-1 and i.
type addressTable struct {
	name      string
	n, k      int
	addresses []uint16
}

func dvbCodes(prefix, standard string, tables []addressTable) []entry {
	var all []entry
	for _, t := range tables {
		all = append(all, entry{Info{prefix + t.name, standard, t.n, t.k, t.n}, t.code})
	}
	return all
}

func (t addressTable) code() (*ldpc.Code, error) {
	checks := t.n - t.k
	q := checks / group
	// Check r+qs has the bits of check r, each moved on by s within its group.
	type bit struct{ first, offset int }
	leading := make([][]bit, q)
	first := 0
	for _, a := range t.addresses {
		if a == end {
			first += group
			continue
		}
		leading[int(a)%q] = append(leading[int(a)%q], bit{first, group - int(a)/q})
	}
	edges := group*(len(t.addresses)-t.k/group) + 2*checks - 1
	return fullRank(tanner.BuildSized(checks, t.n, edges, func(row []int, i int) []int {
		for _, b := range leading[i%q] {
			row = append(row, b.first+(b.offset+i/q)%group)
		}
		slices.Sort(row)
		if i > 0 {
			row = append(row, t.k+i-1)
		}
		return append(row, t.k+i)
	})), nil
}
