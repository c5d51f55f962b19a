package matrixfile

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// findAddresses takes the checks of the first message bit of each group.
func (l *layout) findAddresses() error {
	h, ok := tanner.BuildSized(len(l.rows), l.columns, l.edges, func(row []int, i int) []int { return append(row, l.rows[i]...) }).Hidden()
	if ok {
		columns := transpose(l.rows, l.columns)
		for first := 0; first < h.K; first += h.Z {
			l.addresses = append(l.addresses, columns[first])
			ok = ok && len(columns[first]) > 0
		}
	}
	if l.z = h.Z; !ok {
		return errors.New("the matrix lacks the form of DVB's codes, groups of message columns and then a staircase; write it as alist")
	}
	return nil
}

func writeDVB(out printer, l *layout) {
	out.text(fmt.Sprintf("%% read as %s n=%d z=%d", DVBAddresses, l.columns, l.z))
	for _, line := range l.addresses {
		out.numbers(line...)
	}
}
