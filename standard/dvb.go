package standard

import (
	"math"

	"github.com/simplex-ldpc/ldpc"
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
	rows := make([][]int, t.n-t.k)
	q := len(rows) / group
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
	columns := make([]int, 0, group*(len(t.addresses)-t.k/group)+2*len(rows))
	for i := range rows {
		start, s := len(columns), i/q
		for _, b := range leading[i%q] {
			columns = append(columns, b.first+(b.offset+s)%group)
		}
		if i > 0 {
			columns = append(columns, t.k+i-1)
		}
		columns = append(columns, t.k+i)
		rows[i] = columns[start:]
	}
	return ldpc.New(t.n, rows)
}
