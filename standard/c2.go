package standard

import (
	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/beyond"
)

const (
	c2N, c2K = 8176, 7154
	// A frame leaves out the zeros that precede its message, and ends in others. So both
	// its lengths are multiples of 32.
	c2Fill, c2Padding = 18, 2
)

func c2Codes() []entry {
	const standard = "CCSDS C2 (131.0-B)"
	return []entry{
		{Info{"ccsds-c2-n8160", standard, c2N, c2K - c2Fill, c2N - c2Fill + c2Padding}, c2Frame},
		{Info{"ccsds-c2-n8176", standard, c2N, c2K, c2N}, c2Subcode},
	}
}

// c2Subcode returns the code of the standard's generator, [I B].
//
// Every block of H has weight 2, so H leaves it open whether either of the two parity
// blocks is inverted. A block has 511 bits, and so inverting it changes their sum. By the
// generator, that sum equals the sum of those message blocks whose circulants in B have
// odd weight. These two checks and H therefore give what B does.
func c2Subcode() (*ldpc.Code, error) {
	c, err := c2.code()
	if err != nil {
		return nil, err
	}
	checks := make([][]int, len(c2OddBlocks))
	for j, blocks := range c2OddBlocks {
		for _, block := range blocks {
			checks[j] = append(checks[j], span(block*c2.z, c2.z)...)
		}
		checks[j] = append(checks[j], span(c2K+j*c2.z, c2.z)...)
	}
	subcode, err := beyond.WithChecks(c, checks)
	if err != nil {
		return nil, err
	}
	return subcode.(*ldpc.Code), nil
}

func c2Frame() (*ldpc.Code, error) {
	c, err := c2Subcode()
	if err == nil {
		c, err = c.Shorten(span(0, c2Fill))
	}
	if err != nil {
		return nil, err
	}
	return beyond.WithPadding(c, c2Padding).(*ldpc.Code), nil
}
