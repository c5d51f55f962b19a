package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"math"

	"github.com/simplex-ldpc/ldpc/nr"
)

var transmitters = table[*nr.Transmitter]{kind: "5G transmitter"}

// size leaves it to package nr to refuse a value that an int may not hold.
func size(value C.uint32_t) int { return int(min(value, math.MaxInt32)) }

func goBlock(c *C.const_nr_block) (nr.Block, error) {
	if c == nil {
		return nr.Block{}, nullError("block")
	}
	b := nr.Block{BaseGraph: size(c.base_graph), Z: size(c.z), KPrime: size(c.k_prime), E: size(c.e), RV: size(c.rv), Qm: size(c.qm), Ncb: size(c.n_cb)}
	return b, cmp.Or(checkReserved("block", c.reserved[:]), b.Validate())
}

func goTransport(c *C.const_nr_transport) (nr.Transport, error) {
	if c == nil {
		return nr.Transport{}, nullError("transport")
	}
	t := nr.Transport{A: size(c.a), Rate: float64(c.rate), G: size(c.g), RV: size(c.rv), Qm: size(c.qm), Layers: size(c.layers), TBSLBRM: size(c.tbs_lbrm)}
	return t, cmp.Or(checkReserved("transport", c.reserved[:]), t.Validate())
}

//export ldpc_nr_segment
func ldpc_nr_segment(transport *C.const_nr_transport, index C.size_t, block *C.ldpc_nr_block, count *C.size_t) C.ldpc_status {
	return call(func() error {
		t, err := goTransport(transport)
		if err != nil {
			return err
		}
		blocks, err := t.Blocks()
		switch {
		case err != nil:
			return err
		case block == nil:
			return nullError("block")
		case count == nil:
			return nullError("count")
		case index >= C.size_t(len(blocks)):
			return failf(C.LDPC_ERROR_ARGUMENT, "index is %d, want 0 to %d", index, len(blocks)-1)
		}
		b := blocks[index]
		*count, *block = C.size_t(len(blocks)), C.ldpc_nr_block{
			base_graph: C.uint32_t(b.BaseGraph), z: C.uint32_t(b.Z), k_prime: C.uint32_t(b.KPrime), e: C.uint32_t(b.E),
			rv: C.uint32_t(b.RV), qm: C.uint32_t(b.Qm), n_cb: C.uint32_t(b.Ncb),
		}
		return nil
	})
}

//export ldpc_nr_transmitter_new
func ldpc_nr_transmitter_new(transmitter *C.ldpc_nr_transmitter) C.ldpc_status {
	return construct(&transmitters, transmitter, func() (*nr.Transmitter, error) { return nr.NewTransmitter(), nil })
}

//export ldpc_nr_transmitter_free
func ldpc_nr_transmitter_free(transmitter C.ldpc_nr_transmitter) C.ldpc_status {
	return transmitters.free(transmitter.id)
}

// encodeArrays returns a call's arrays, given the error of its sizes.
func encodeArrays(err error, message *C.const_uint8, messageLen C.size_t, messageBits int, sent *C.uint8_t, sentLen C.size_t, sentBits int, packed bool) (src, dst []byte, _ error) {
	src, srcErr := view[byte]("message", message, messageLen)
	dst, dstErr := view[byte]("sent", sent, sentLen)
	if err := cmp.Or(err, srcErr, dstErr); err != nil {
		return nil, nil, err
	}
	return src, dst, cmp.Or(checkLength("message", len(src), 1, bytesFor(messageBits, packed)), checkLength("sent", len(dst), 1, bytesFor(sentBits, packed)))
}

//export ldpc_nr_encode
func ldpc_nr_encode(handle C.ldpc_nr_transmitter, transport *C.const_nr_transport, message *C.const_uint8, messageLen C.size_t, sent *C.uint8_t, sentLen C.size_t, packed C.uint32_t) C.ldpc_status {
	return transmitters.call(handle.id, func(transmitter *nr.Transmitter) error {
		t, err := goTransport(transport)
		switch src, dst, err := encodeArrays(err, message, messageLen, t.A, sent, sentLen, t.G, packed != 0); {
		case err != nil:
			return err
		case packed != 0:
			return transmitter.EncodePacked(dst, src, t)
		default:
			return transmitter.Encode(dst, src, t)
		}
	})
}

//export ldpc_nr_encode_block
func ldpc_nr_encode_block(handle C.ldpc_nr_transmitter, block *C.const_nr_block, message *C.const_uint8, messageLen C.size_t, sent *C.uint8_t, sentLen C.size_t, packed C.uint32_t) C.ldpc_status {
	return transmitters.call(handle.id, func(transmitter *nr.Transmitter) error {
		b, err := goBlock(block)
		src, dst, err := encodeArrays(err, message, messageLen, b.KPrime, sent, sentLen, b.E, packed != 0)
		if err != nil {
			return err
		}
		if packed != 0 {
			return transmitter.EncodeBlockPacked(dst, src, b)
		}
		return transmitter.EncodeBlock(dst, src, b)
	})
}
