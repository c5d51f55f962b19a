package cli

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
	"github.com/simplex-ldpc/ldpc/internal/textio/columns"
)

const positionsFlag = "message-positions"

// withPositions applies --message-positions, if that was given.
func (f *CodeFlags) withPositions(c *ldpc.Code) (*ldpc.Code, error) {
	if !f.set.Changed(positionsFlag) {
		return c, nil
	}
	list, err := positionsOf(c, f.positions)
	if err == nil {
		c, err = c.WithMessagePositions(list)
	}
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", positionsFlag, err)
	}
	return c, nil
}

// positionsOf counts first and last among the columns that are not shortened.
func positionsOf(c *ldpc.Code, value string) ([]int, error) {
	word := strings.ToLower(strings.TrimSpace(value))
	if word != "first" && word != "last" {
		if !strings.ContainsAny(word, "0123456789") {
			return nil, fmt.Errorf("%.40q is unknown, want first, last or a list of columns such as 0-511,2048", value)
		}
		return columns.ParseInOrder(value, c.N())
	}
	free, k := tanner.ColumnsOutside(c.N(), c.Shortened()), c.K()
	unknown := c.DecodeOnly() && k == 0
	if unknown {
		k = max(len(free)-c.Checks(), 1)
	}
	list := free[:k]
	if word == "last" {
		list = free[len(free)-k:]
	}
	if unknown {
		return nil, fmt.Errorf("k is unknown in a code for decoding only, so list the columns; if no check is redundant, the %s are %.80s", word, columns.Format(list))
	}
	return list, nil
}

// gnuRadioName matches the matrices that come with GNU Radio.
var gnuRadioName = regexp.MustCompile(`^n_\d+_k_\d+_gap_\d+\.alist$`)

// PositionsWarning is empty unless the code's file suggests an encoder that puts the
// message last, and the code does not. Decoding would give wrong messages without a sign.
func (f *CodeFlags) PositionsWarning(c *ldpc.Code) string {
	if f.set.Changed(positionsFlag) || !f.isFile || c.K() == 0 {
		return ""
	}
	var reason string
	switch name := strings.ToLower(filepath.Base(f.name)); {
	case filepath.Ext(name) == ".pchk":
		reason = "Radford Neal's encoder, which reads .pchk files, puts the message last, or where print-gen says"
	case gnuRadioName.MatchString(name):
		reason = "GNU Radio, whose matrices have such names, puts the message last"
	case hasIdentity(c, 0) && !hasIdentity(c, c.N()-c.Checks()):
		reason = "H begins with an identity matrix, as if its encoder put the message last"
	default:
		return ""
	}
	if last, _ := positionsOf(c, "last"); slices.Equal(c.MessagePositions(), last) {
		return ""
	}
	return fmt.Sprintf("the message is taken to be in columns %s, but %s; choose with --%s", ShortColumns(c.MessagePositions()), reason, positionsFlag)
}

// hasIdentity reports whether the square of H from a column on is an identity matrix.
func hasIdentity(c *ldpc.Code, first int) bool {
	var row []int
	for i := range c.Checks() {
		row = slices.DeleteFunc(c.AppendRow(row[:0], i), func(column int) bool { return column < first || column >= first+c.Checks() })
		if len(row) != 1 || row[0] != first+i {
			return false
		}
	}
	return c.Checks() > 1
}

// ShortColumns writes columns as ranges, and leaves out the middle of a long list.
func ShortColumns(list []int) string {
	const ends = 4
	runs := strings.Split(columns.Format(list), ",")
	if len(runs) > 2*ends+1 {
		runs = slices.Concat(runs[:ends], []string{"..."}, runs[len(runs)-ends:])
	}
	return strings.Join(runs, ",")
}
