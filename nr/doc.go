// Package nr is the channel coding of 5G NR's shared channels, as 3GPP TS 38.212 defines
// it in clauses 5, 6.2 and 7.2, and the way back from LLRs to bits.
//
// A [Transport] describes a transport block: its CRC, the choice of base graph,
// segmentation, LDPC coding, rate matching and concatenation. A [Block] describes one
// code block, from LDPC coding to the bit interleaver. Scrambling, and multiplexing with
// control information, come after these steps and are not here.
//
// A [Transmitter] and a [Receiver] take any size in each call. A [SoftBuffer] carries a
// HARQ process from one transmission to the next.
//
// An LLR is ln(P(0)/P(1)), as in package decoder. Bits are a byte each, 0 or 1, or packed
// eight to a byte with the first in the most significant place.
package nr
