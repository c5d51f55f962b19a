package nr

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/internal/code/gf2"
)

// Transmitter encodes blocks of any size. The first use of a base graph at a lifting size
// builds its encoder, which takes some milliseconds. Sizes that are no larger than earlier
// ones then allocate nothing. It is not safe for concurrent use.
type Transmitter struct {
	encoders map[mother]*ldpc.Encoder
	// These are packed: the message with its CRC, and a block before and after encoding.
	message, block, codeword []byte
	words                    []uint64
	// These have a byte a bit: a block before the interleaver, and a packed call's output.
	selected, sent []byte
}

// NewTransmitter returns a Transmitter.
func NewTransmitter() *Transmitter { return &Transmitter{} }

// Encode writes the G bits that are sent for a message of A bits, a byte a bit. The two may
// overlap.
func (t *Transmitter) Encode(sent, message []byte, transport Transport) error {
	s, err := transport.segment()
	return t.encode(sent, message, false, &s, err)
}

// EncodePacked is Encode for packed bits. It ignores the padding of the message's last
// byte, and clears that of the other.
func (t *Transmitter) EncodePacked(sent, message []byte, transport Transport) error {
	s, err := transport.segment()
	return t.encode(sent, message, true, &s, err)
}

// EncodeBlock is Encode for one code block, from KPrime bits to E. It adds no CRC.
func (t *Transmitter) EncodeBlock(sent, message []byte, block Block) error {
	s, err := block.segment()
	return t.encode(sent, message, false, &s, err)
}

// EncodeBlockPacked is EncodeBlock for packed bits.
func (t *Transmitter) EncodeBlockPacked(sent, message []byte, block Block) error {
	s, err := block.segment()
	return t.encode(sent, message, true, &s, err)
}

// encode takes the results of segment.
func (t *Transmitter) encode(sent, message []byte, packed bool, s *segments, err error) error {
	if t == nil {
		return errors.New("the transmitter is nil; get one from NewTransmitter")
	}
	if err == nil {
		err = errors.Join(checkLength("the message", message, s.a, packed), checkLength("the buffer for the sent bits", sent, s.total(), packed))
	}
	if err == nil {
		err = t.load(message, packed, s)
	}
	if err != nil {
		return err
	}
	bits := sent
	if packed {
		t.sent = resize(t.sent, s.total())
		bits = t.sent
	}
	for r := range s.count {
		if err := t.encodeBlock(s, r); err != nil {
			return err
		}
		first, e := s.sent(r)
		t.match(bits[first:][:e], &s.geometry)
	}
	if packed {
		t.words = resize(t.words, len(bits)/64+2)
		gf2.Pack(t.words, bits)
		gf2.StoreLong(sent, t.words, 0)
	}
	return nil
}

// load copies the message, and adds the transport block's CRC.
func (t *Transmitter) load(message []byte, packed bool, s *segments) error {
	t.message = resize(t.message, bytesFor(s.count*s.each))
	if packed {
		copy(t.message, message)
	} else {
		if t.words = resize(t.words, s.a/64+2); !gf2.Pack(t.words, message) {
			i := gf2.IndexNonBit(message)
			return fmt.Errorf("the message has the value %d at position %d, want 0 or 1 (a byte a bit)", message[i], i)
		}
		gf2.StoreLong(t.message[:bytesFor(s.a)], t.words, 0)
	}
	if s.outer != nil {
		s.outer.Put(t.message, s.count*s.each)
	}
	return nil
}

// encodeBlock leaves in words a block's codeword, from column 2 Z on and with its fillers.
func (t *Transmitter) encodeBlock(s *segments, r int) error {
	full := mother{s.graph, s.z, s.k()}
	encoder := t.encoders[full]
	if encoder == nil {
		code, err := full.code(s.graph.Rows)
		if err != nil {
			return err
		}
		if encoder = ldpc.NewEncoder(code); t.encoders == nil {
			t.encoders = map[mother]*ldpc.Encoder{}
		}
		t.encoders[full] = encoder
	}
	t.block, t.codeword = resize(t.block, bytesFor(s.k())), resize(t.codeword, bytesFor(full.positions(s.graph.Rows)))
	clear(t.block)
	if copyBits(t.block, 0, t.message, r*s.each, s.each); s.count > 1 {
		s.inner.Put(t.block, s.kPrime)
	}
	err := encoder.EncodePacked(t.codeword, t.block)
	t.words = resize(t.words, len(t.codeword)/8+2)
	gf2.LoadLong(t.words, t.codeword)
	return err
}

// match selects bits from the circular buffer, and interleaves them (clause 5.4.2).
func (t *Transmitter) match(sent []byte, g *geometry) {
	selected := sent
	if g.qm > 1 {
		t.selected = resize(t.selected, len(sent))
		selected = t.selected
	}
	parity := g.positions(0)
	for rest, at := selected, g.start; len(rest) > 0; {
		from, end := at, min(parity, g.ring)
		if at >= parity {
			from, end = at-parity+g.k()-g.unsent(), g.ring
		}
		n := min(end-at, len(rest))
		gf2.Unpack(rest[:n], t.words, from)
		rest, at = rest[n:], (at+n)%g.ring
	}
	if g.qm > 1 {
		gf2.Interleave(sent, selected, g.qm)
	}
}
