package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"errors"
	"math"

	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/nr"
)

var (
	receivers   = table[*nr.Receiver]{kind: "5G receiver"}
	softBuffers = table[*nr.SoftBuffer]{kind: "5G soft buffer"}
)

//export ldpc_nr_soft_new
func ldpc_nr_soft_new(soft *C.ldpc_nr_soft) C.ldpc_status {
	return construct(&softBuffers, soft, func() (*nr.SoftBuffer, error) { return &nr.SoftBuffer{}, nil })
}

//export ldpc_nr_soft_free
func ldpc_nr_soft_free(soft C.ldpc_nr_soft) C.ldpc_status { return softBuffers.free(soft.id) }

//export ldpc_nr_soft_reset
func ldpc_nr_soft_reset(soft C.ldpc_nr_soft) C.ldpc_status {
	return softBuffers.call(soft.id, func(b *nr.SoftBuffer) error {
		b.Reset()
		return nil
	})
}

//export ldpc_nr_soft_passed
func ldpc_nr_soft_passed(soft C.ldpc_nr_soft, index C.size_t, passed *C.uint32_t) C.ldpc_status {
	return softBuffers.call(soft.id, func(b *nr.SoftBuffer) error {
		if passed == nil {
			return nullError("passed")
		}
		*passed = flag(b.Passed(int(min(index, math.MaxInt32))))
		return nil
	})
}

//export ldpc_nr_receiver_new
func ldpc_nr_receiver_new(options *C.const_options, receiver *C.ldpc_nr_receiver) C.ldpc_status {
	return construct(&receivers, receiver, func() (*nr.Receiver, error) {
		o, err := goOptions(options, newCallback(options))
		if err != nil {
			return nil, err
		}
		return nr.NewReceiver(o)
	})
}

//export ldpc_nr_receiver_free
func ldpc_nr_receiver_free(receiver C.ldpc_nr_receiver) C.ldpc_status {
	return receivers.free(receiver.id)
}

// nrCall is what every function that decodes is given, but for its sizes and its LLRs.
type nrCall[Result C.ldpc_nr_result | C.ldpc_result] struct {
	receiver C.ldpc_nr_receiver
	soft     *C.const_nr_soft
	output   *C.const_output
	result   *Result
}

// receive checks a call, given the error of its sizes, and runs body with its handles.
func receive[T value, E any, Result C.ldpc_nr_result | C.ldpc_result](c nrCall[Result], err error, array *E, length C.size_t, messageBits, sentBits int,
	body func(*nr.Receiver, []T, *nr.SoftBuffer, nr.Output) error,
) error {
	return receivers.use(c.receiver.id, func(r *nr.Receiver) error {
		llr, llrErr := view[T]("llr", array, length)
		out, _, outErr := destinations(llr, c.output, c.result, 1)
		if err := cmp.Or(err, llrErr, outErr); err != nil {
			return err
		}
		if out.Codeword != nil || out.Posterior != nil {
			return failf(C.LDPC_ERROR_ARGUMENT, "a 5G receiver writes only the message; leave output.codeword and output.posterior null")
		}
		if err := cmp.Or(checkLength("llr", len(llr), 1, sentBits), checkWanted("output.message", out.Message, 1, bytesFor(messageBits, out.Packed))); err != nil {
			return err
		}
		run := func(soft *nr.SoftBuffer) error {
			return classify(body(r, llr, soft, nr.Output{Message: out.Message, Packed: out.Packed}), C.LDPC_ERROR_ARGUMENT)
		}
		if c.soft == nil {
			return run(nil)
		}
		return softBuffers.use(c.soft.id, run)
	})
}

func receiveTransport[T value, E any](c nrCall[C.ldpc_nr_result], transport *C.const_nr_transport, llr *E, length C.size_t,
	decode func(*nr.Receiver, []T, nr.Transport, *nr.SoftBuffer, nr.Output) (nr.Result, error),
) C.ldpc_status {
	return call(func() error {
		t, err := goTransport(transport)
		return receive(c, err, llr, length, t.A, t.G, func(receiver *nr.Receiver, llr []T, soft *nr.SoftBuffer, out nr.Output) error {
			r, err := decode(receiver, llr, t, soft, out)
			*c.result = C.ldpc_nr_result{
				passed: flag(r.Passed), blocks: C.uint32_t(r.Blocks), skipped: C.uint32_t(r.Skipped), failed: C.uint32_t(r.Failed), iterations: C.uint32_t(r.Iterations),
			}
			return err
		})
	})
}

func receiveBlock[T value, E any](c nrCall[C.ldpc_result], block *C.const_nr_block, llr *E, length C.size_t,
	decode func(*nr.Receiver, []T, nr.Block, *nr.SoftBuffer, nr.Output) (decoder.Result, error),
) C.ldpc_status {
	return call(func() error {
		b, err := goBlock(block)
		return receive(c, err, llr, length, b.KPrime, b.E, func(receiver *nr.Receiver, llr []T, soft *nr.SoftBuffer, out nr.Output) error {
			r, err := decode(receiver, llr, b, soft, out)
			if _, nan := errors.AsType[*decoder.NaNError](err); err == nil || nan {
				putResult(c.result, &r)
			}
			return err
		})
	})
}

//export ldpc_nr_decode
func ldpc_nr_decode(receiver C.ldpc_nr_receiver, transport *C.const_nr_transport, llr *C.const_float, llrLen C.size_t, soft *C.const_nr_soft, output *C.const_output, result *C.ldpc_nr_result) C.ldpc_status {
	return receiveTransport(nrCall[C.ldpc_nr_result]{receiver, soft, output, result}, transport, llr, llrLen, (*nr.Receiver).Decode)
}

//export ldpc_nr_decode_i8
func ldpc_nr_decode_i8(receiver C.ldpc_nr_receiver, transport *C.const_nr_transport, llr *C.const_int8, llrLen C.size_t, soft *C.const_nr_soft, output *C.const_output, result *C.ldpc_nr_result) C.ldpc_status {
	return receiveTransport(nrCall[C.ldpc_nr_result]{receiver, soft, output, result}, transport, llr, llrLen, (*nr.Receiver).DecodeInt8)
}

//export ldpc_nr_decode_block
func ldpc_nr_decode_block(receiver C.ldpc_nr_receiver, block *C.const_nr_block, llr *C.const_float, llrLen C.size_t, soft *C.const_nr_soft, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return receiveBlock(nrCall[C.ldpc_result]{receiver, soft, output, result}, block, llr, llrLen, (*nr.Receiver).DecodeBlock)
}

//export ldpc_nr_decode_block_i8
func ldpc_nr_decode_block_i8(receiver C.ldpc_nr_receiver, block *C.const_nr_block, llr *C.const_int8, llrLen C.size_t, soft *C.const_nr_soft, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return receiveBlock(nrCall[C.ldpc_result]{receiver, soft, output, result}, block, llr, llrLen, (*nr.Receiver).DecodeBlockInt8)
}
