package nr

import (
	"fmt"

	"github.com/simplex-ldpc/ldpc/decoder"
)

// SoftBuffer is the memory of one HARQ process: the sum of all LLRs that have come for
// each bit, and the code blocks that have passed. Its zero value is empty and ready for use.
// It keeps the memory of the largest block that it has held, which is four bytes for each
// bit of the circular buffers. It belongs to one call at a time.
type SoftBuffer struct {
	holds    contents
	blocks   []softBlock
	llr      []float32
	messages []byte
}

// contents is what all transmissions of a block have in common.
type contents struct {
	mother
	ring, count, a int
}

func (c contents) String() string {
	return fmt.Sprintf("%d bits in %d code blocks of %d by %d circulants with Z = %d and %d bits to send", c.a, c.count, c.graph.Rows, c.graph.Columns, c.z, c.ring)
}

type softBlock struct {
	// llr is in positions. Only as much as rows cover has been written.
	llr  []float32
	rows uint64
	// message is packed, and result is that of the last decoding.
	message []byte
	result  decoder.Result
	passed  bool
}

// Reset empties the buffer for a new block.
func (b *SoftBuffer) Reset() {
	if b != nil {
		b.blocks = b.blocks[:0]
	}
}

// Passed reports whether the buffer holds a code block of that index, counted from 0, that
// has passed its check. Later transmissions leave such a block alone.
func (b *SoftBuffer) Passed(block int) bool {
	return b != nil && block >= 0 && block < len(b.blocks) && b.blocks[block].passed
}

// prepare makes an empty buffer ready for a transmission, and tests that another suits it.
// Without keep, its blocks get no room for LLRs.
func (b *SoftBuffer) prepare(s *segments, keep bool) error {
	c := contents{s.mother, s.ring, s.count, s.a}
	if len(b.blocks) > 0 {
		if c != b.holds {
			return fmt.Errorf("the soft buffer holds %v, and this transmission has %v; "+
				"reset the buffer for a new block, or give a retransmission the sizes and the target rate of the first", b.holds, c)
		}
		return nil
	}
	positions, bytes := 0, bytesFor(s.kPrime)
	if keep {
		positions = s.positions(s.rowOf(s.ring-1) + 1)
	}
	b.holds, b.blocks, b.llr, b.messages = c, resize(b.blocks, s.count), resize(b.llr, s.count*positions), resize(b.messages, s.count*bytes)
	for r := range b.blocks {
		b.blocks[r] = softBlock{llr: b.llr[r*positions:][:positions], message: b.messages[r*bytes:][:bytes]}
	}
	return nil
}
