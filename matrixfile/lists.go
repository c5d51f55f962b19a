package matrixfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex-ldpc/ldpc"
)

// Lists names a kind of text whose numbers are indices, which its content cannot tell.
type Lists string

// The kinds of lists.
const (
	RowsFrom1    Lists = "rows"  // a line for each row, with its columns from 1; 0 is padding
	RowsFrom0    Lists = "rows0" // the same from 0; -1 is padding
	DVBAddresses Lists = "dvb"   // a line of parity addresses for each group of message bits
)

func (l Lists) known() bool { return l == RowsFrom1 || l == RowsFrom0 || l == DVBAddresses }

// dvbGroup is the number of message bits that share a line in the standards.
const dvbGroup = 360

const listsAdvice = "if each line lists the columns of a row, give --read-as rows (Options.Lists), and for a DVB address table --read-as dvb"

// declare fills in what a comment such as "% read as dvb n=16200 z=360" says.
func (o *Options) declare(words []string) error {
	if len(words) == 0 {
		return nil
	}
	o.Lists = cmp.Or(o.Lists, Lists(words[0]))
	for _, word := range words[1:] {
		key, digits, _ := strings.Cut(word, "=")
		field := map[string]*int{"n": &o.N, "z": &o.Z}[key]
		v, err := strconv.Atoi(digits)
		if field == nil || err != nil || v < 1 || v > ldpc.MaxColumns {
			return fmt.Errorf("the comment has %.24q, want n= or z= and a number from 1 to %d", word, ldpc.MaxColumns)
		}
		if *field != 0 && *field != v {
			return fmt.Errorf("the comment says %s, but %d was given", word, *field)
		}
		*field = v
	}
	return nil
}

// seemsLists reports whether every record ascends, up to any padding.
func (t *text) seemsLists() bool {
	for i := range t.len() {
		list := t.at(i)
		for j, v := range list {
			if v < 0 || j > 0 && v != 0 && (v <= list[j-1] || j > 1 && list[j-1] == 0) {
				return false
			}
		}
	}
	return t.len() > 2 && !allBits(t.numbers)
}

// readRows also takes the header of PEG programs: lines with n, the number of rows and
// perhaps the largest row weight.
func readRows(t *text, base int32, n int) (*ldpc.Code, error) {
	if base == 1 && t.counted && t.sheet && t.len() > 2 && t.ragged() < 0 {
		t.warnf("line %d numbers the columns, as pandas does, and is skipped; if it is a row, give --read-as rows0", t.line(0))
		t.keep(func(record, _, _ int) bool { return record > 0 })
	}
	first := 0
	for first < 3 && len(t.at(first)) == 1 {
		first++
	}
	switch {
	case first < 2:
		first = 0
	case int(t.at(1)[0]) != t.len()-first:
		return nil, errorAt(t.line(1), "the header says %d rows, but %d follow", t.at(1)[0], t.len()-first)
	default:
		n = cmp.Or(n, int(t.at(0)[0]))
	}
	if n == 0 {
		n = int(slices.Max(t.numbers)) + 1 - int(base)
	}
	if err := checkSize(t.line(0), int64(t.len()-first), int64(n)); err != nil {
		return nil, err
	}
	rows := make([][]int, t.len()-first)
	for i := range rows {
		list := t.at(first + i)
		for len(list) > 0 && list[len(list)-1] == base-1 {
			list = list[:len(list)-1]
		}
		for _, v := range list {
			if v < base || int(v-base) >= n {
				return nil, errorAt(t.line(first+i), "row %d lists column %d, want %d to %d; --read-as rows counts from 1, and rows0 from 0", i+1, v, base, n-1+int(base))
			}
			rows[i] = append(rows[i], int(v-base))
		}
	}
	if base == 0 && !slices.Contains(t.numbers, 0) {
		t.warnf("no row has column 0; if the columns count from 1, give --read-as rows")
	}
	return newCode(t, n, rows)
}

// readDVB builds H as ETSI EN 302 307-1 describes it. With q = (n-k)/z, message bit zg+m
// is in check (a+mq) mod (n-k) for each address a of line g, and the parity is a staircase.
//
// A first line of n, k and q is no line of addresses, since those are less than n-k.
func readDVB(t *text, n, z int) (*ldpc.Code, error) {
	first, numbers := 0, t.numbers
	if h := t.at(0); len(h) == 3 && t.len() > 1 && int64(h[1]) == int64(z)*int64(t.len()-1) && int64(h[0])-int64(h[1]) == int64(h[2])*int64(z) && (n == 0 || n == int(h[0])) {
		first, numbers, n = 1, numbers[3:], int(h[0])
	}
	groups := t.len() - first
	if n == 0 {
		return nil, errorAt(t.line(0), "an address table does not say the length of its code; give --n (Options.N), such as 16200 or 64800")
	}
	if left := int64(n) - int64(z)*int64(groups); left < 1 || left%int64(z) != 0 {
		return nil, errorAt(t.line(0), "%d lines of %d message bits leave %d checks at n = %d, want a positive multiple of %[2]d", groups, z, left, n)
	}
	k := z * groups
	checks := n - k
	if err := checkEdges(t.line(0), int64(len(numbers))*int64(z)+2*int64(checks)-1); err != nil {
		return nil, err
	}
	rows := make([][]int, checks)
	for g := range groups {
		for _, a := range t.at(first + g) {
			if a < 0 || int(a) >= checks {
				return nil, errorAt(t.line(first+g), "the address is %d, want 0 to %d for n = %d and k = %d", a, checks-1, n, k)
			}
			for m := range z {
				row := (int(a) + m*(checks/z)) % checks
				rows[row] = append(rows[row], g*z+m)
			}
		}
	}
	if largest := int(slices.Max(numbers)); largest < checks*3/4 {
		t.warnf("the addresses end at %d, but there are %d checks; check n, and that no line is missing", largest, checks)
	}
	for i := range rows {
		if rows[i] = append(rows[i], k+i); i > 0 {
			rows[i] = append(rows[i], k+i-1)
		}
	}
	return newCode(t, n, rows)
}
