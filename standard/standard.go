// Package standard has the LDPC codes of 5G NR, Wi-Fi, WiMAX, DVB-S2, DVB-S2X and
// CCSDS, by name. Each has its standard's puncturing and bit order, so an
// [ldpc.Encoder] writes the bits that the standard's LDPC encoder does.
//
//	nr-bg1-z384              base graph 1 or 2, at any of the 51 lifting sizes
//	wifi-n1944-r1_2          a length and a rate
//	wimax-n2304-r3_4A        the same
//	dvb-s2-short-r8_9        a frame and a nominal rate; also dvb-s2x
//	ccsds-ar4ja-k1024-r1_2   a message length and a rate
//	ccsds-tc-n128            a telecommand code
//	ccsds-c2-n8160           C2 as it is sent; also ccsds-c2-n8176
//
// The outer layers of these standards, such as BCH codes, scrambling and Wi-Fi's
// fitting of a packet to codewords, are not here.
//
// The tables are static data, and a matrix is expanded only when [Code] is called.
package standard

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
	"github.com/simplex-ldpc/ldpc/internal/code/codename"
	"github.com/simplex-ldpc/ldpc/internal/code/tanner"
)

// Info describes a code without building it.
type Info struct {
	Name string
	// Standard names the family and its document, such as "5G NR (3GPP TS 38.212)".
	Standard string
	// These are what the methods of [ldpc.Code] return.
	N, K, Transmitted int
}

type entry struct {
	Info
	build func() (*ldpc.Code, error)
}

var catalogue struct {
	once    sync.Once
	entries []entry
}

func entries() []entry {
	catalogue.once.Do(func() {
		catalogue.entries = slices.Concat(nrCodes(), wifiCodes(), wimaxCodes(),
			dvbCodes("dvb-s2-", "DVB-S2 (ETSI EN 302 307-1)", dvbS2[:]),
			dvbCodes("dvb-s2x-", "DVB-S2X (ETSI EN 302 307-2)", dvbS2X[:]),
			ar4jaCodes(), c2Codes(), telecommandCodes())
	})
	return catalogue.entries
}

// List returns a new slice of all the codes, standard by standard.
func List() []Info {
	list := make([]Info, len(entries()))
	for i, e := range entries() {
		list[i] = e.Info
	}
	return list
}

// Code returns the code with a name from [List], in any letter case. The error for
// another name suggests the nearest.
//
// Each call builds the code anew, which takes milliseconds for the longest. Keep the
// result, and share it among goroutines.
func Code(name string) (*ldpc.Code, error) {
	for _, e := range entries() {
		if strings.EqualFold(e.Name, name) {
			c, err := e.build()
			return c.WithName(e.Name), err
		}
	}
	var names []string
	for _, e := range entries() {
		names = append(names, e.Name)
	}
	if hint := codename.Hint(name, names); hint != "" {
		return nil, fmt.Errorf("unknown standard code %q; %s", name, hint)
	}
	return nil, fmt.Errorf("unknown standard code %q, want a name from standard.List, such as nr-bg1-z384", name)
}

// fullRank returns the code of a long matrix, without the elimination that a decoder does not need.
func fullRank(h *tanner.Graph) *ldpc.Code { return beyond.FullRank(h).(*ldpc.Code) }

// expand returns the matrix of rows by columns of z-by-z blocks.
func expand(rows, columns, z int, circulants []ldpc.Circulant) *tanner.Graph {
	leading := make([][]int32, rows)
	for _, c := range circulants {
		leading[c.Row] = append(leading[c.Row], int32(c.Column*z+c.Shift))
	}
	return tanner.Expand(columns*z, z, leading)
}

// span returns count columns, from first on.
func span(first, count int) []int {
	columns := make([]int, count)
	for i := range columns {
		columns[i] = first + i
	}
	return columns
}
