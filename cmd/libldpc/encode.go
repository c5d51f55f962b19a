package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
)

type encoding struct {
	*ldpc.Encoder
	code *ldpc.Code
}

var encoders = table[encoding]{kind: "encoder"}

//export ldpc_encoder_new
func ldpc_encoder_new(code C.ldpc_code, encoder *C.ldpc_encoder) C.ldpc_status {
	return derive(&encoders, code, encoder, func(c *ldpc.Code) (encoding, error) {
		if c.DecodeOnly() {
			return encoding{}, fmt.Errorf("%w, so it has no encoder; load it with ldpc_code_file", ldpc.ErrDecodeOnly)
		}
		return encoding{ldpc.NewEncoder(c), c}, nil
	})
}

//export ldpc_encoder_free
func ldpc_encoder_free(encoder C.ldpc_encoder) C.ldpc_status { return encoders.free(encoder.id) }

//export ldpc_encode
func ldpc_encode(encoder C.ldpc_encoder, message *C.const_uint8, messageLen C.size_t, sent *C.uint8_t, sentLen C.size_t) C.ldpc_status {
	return encode(encoder, message, messageLen, sent, sentLen, false)
}

//export ldpc_encode_packed
func ldpc_encode_packed(encoder C.ldpc_encoder, message *C.const_uint8, messageLen C.size_t, sent *C.uint8_t, sentLen C.size_t) C.ldpc_status {
	return encode(encoder, message, messageLen, sent, sentLen, true)
}

func encode(encoder C.ldpc_encoder, message *C.const_uint8, messageLen C.size_t, sent *C.uint8_t, sentLen C.size_t, packed bool) C.ldpc_status {
	return encoders.call(encoder.id, func(e encoding) error {
		src, srcErr := view[byte]("message", message, messageLen)
		dst, dstErr := view[byte]("sent", sent, sentLen)
		err := cmp.Or(srcErr, dstErr,
			checkLength("message", len(src), 1, bytesFor(e.code.K(), packed)),
			checkLength("sent", len(dst), 1, bytesFor(e.code.Transmitted(), packed)))
		switch {
		case err != nil:
			return err
		case packed:
			return e.EncodePacked(dst, src)
		}
		return e.Encode(dst, src)
	})
}

//export ldpc_extend
func ldpc_extend(encoder C.ldpc_encoder, codeword *C.uint8_t, codewordLen, have C.size_t) C.ldpc_status {
	return encoders.call(encoder.id, func(e encoding) error {
		bits, bitsErr := view[byte]("codeword", codeword, codewordLen)
		from, fromErr := integer("have", have)
		if err := cmp.Or(bitsErr, fromErr, checkRoom(len(bits), from, false)); err != nil {
			return err
		}
		return e.Extend(bits, from)
	})
}

//export ldpc_extend_packed
func ldpc_extend_packed(encoder C.ldpc_encoder, codeword *C.uint8_t, codewordLen, have, want C.size_t) C.ldpc_status {
	return encoders.call(encoder.id, func(e encoding) error {
		bits, bitsErr := view[byte]("codeword", codeword, codewordLen)
		from, fromErr := integer("have", have)
		to, toErr := integer("want", want)
		if err := cmp.Or(bitsErr, fromErr, toErr, checkRoom(len(bits), to, true)); err != nil {
			return err
		}
		return e.ExtendPacked(bits, from, to)
	})
}

func checkRoom(length, bits int, packed bool) error {
	if want := bytesFor(bits, packed); length < want {
		return failf(C.LDPC_ERROR_LENGTH, "codeword has length %d, want at least %d for %d bits", length, want, bits)
	}
	return nil
}
