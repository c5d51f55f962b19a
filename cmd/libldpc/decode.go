package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"unsafe"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
)

//export ldpc_decode
func ldpc_decode(handle C.ldpc_decoder, llr *C.const_float, llrLen C.size_t, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return ldpc_decode_batch(handle, llr, llrLen, output, result, 1)
}

//export ldpc_decode_i8
func ldpc_decode_i8(handle C.ldpc_decoder, llr *C.const_int8, llrLen C.size_t, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return ldpc_decode_batch_i8(handle, llr, llrLen, output, result, 1)
}

//export ldpc_decode_batch
func ldpc_decode_batch(handle C.ldpc_decoder, llr *C.const_float, llrLen C.size_t, output *C.const_output, results *C.ldpc_result, frames C.size_t) C.ldpc_status {
	return withLLR(handle, llr, llrLen, func(d *decoding, values []float32) error {
		return batch(d, (*decoder.Decoder).DecodeBatch, values, output, results, frames)
	})
}

//export ldpc_decode_batch_i8
func ldpc_decode_batch_i8(handle C.ldpc_decoder, llr *C.const_int8, llrLen C.size_t, output *C.const_output, results *C.ldpc_result, frames C.size_t) C.ldpc_status {
	return withLLR(handle, llr, llrLen, func(d *decoding, values []int8) error {
		return batch(d, (*decoder.Decoder).DecodeBatchInt8, values, output, results, frames)
	})
}

//export ldpc_decode_prefix
func ldpc_decode_prefix(handle C.ldpc_decoder, llr *C.const_float, llrLen C.size_t, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return withLLR(handle, llr, llrLen, func(d *decoding, values []float32) error {
		return prefix(d, (*decoder.Decoder).DecodePrefix, values, output, result)
	})
}

//export ldpc_decode_prefix_i8
func ldpc_decode_prefix_i8(handle C.ldpc_decoder, llr *C.const_int8, llrLen C.size_t, output *C.const_output, result *C.ldpc_result) C.ldpc_status {
	return withLLR(handle, llr, llrLen, func(d *decoding, values []int8) error {
		return prefix(d, (*decoder.Decoder).DecodePrefixInt8, values, output, result)
	})
}

type value interface{ float32 | int8 }

func withLLR[T value, E any](handle C.ldpc_decoder, llr *E, length C.size_t, body func(*decoding, []T) error) C.ldpc_status {
	return decoders.call(handle.id, func(d *decoding) error {
		values, err := view[T]("llr", llr, length)
		if err != nil {
			return err
		}
		return body(d, values)
	})
}

func batch[T value](d *decoding, decode func(*decoder.Decoder, []T, decoder.Output, []decoder.Result) error, llr []T, output *C.const_output, array *C.ldpc_result, count C.size_t) error {
	out, results, err := destinations(llr, output, array, count)
	if err := cmp.Or(err, d.checkMessage(&out)); err != nil {
		return err
	}
	if d.callback != nil && count > 1 {
		d.callback.share()
	}
	frames, sent, n := len(results), d.code.Transmitted(), d.code.N()
	message, codeword := bytesFor(d.code.K(), out.Packed), bytesFor(n, out.Packed)
	err = cmp.Or(checkLength("llr", len(llr), frames, sent),
		checkWanted("output.message", out.Message, frames, message),
		checkWanted("output.codeword", out.Codeword, frames, codeword),
		checkWanted("output.posterior", out.Posterior, frames, n))
	if err != nil {
		return err
	}
	var firstNaN error
	for from := 0; from < frames; from += len(d.results) {
		to := min(from+len(d.results), frames)
		err := decode(d.Decoder, part(llr, from, to, sent), decoder.Output{
			Message: part(out.Message, from, to, message), Codeword: part(out.Codeword, from, to, codeword),
			Posterior: part(out.Posterior, from, to, n), Packed: out.Packed,
		}, d.results[:to-from])
		if err != nil {
			nan, ok := errors.AsType[*decoder.NaNError](err)
			if !ok {
				return err
			}
			firstNaN = cmp.Or[error](firstNaN, &decoder.NaNError{Frame: from + nan.Frame, Position: nan.Position})
		}
		for i := range to - from {
			putResult(&results[from+i], &d.results[i])
		}
	}
	return classify(firstNaN, C.LDPC_ERROR_NAN)
}

func prefix[T value](d *decoding, decode func(*decoder.Decoder, []T, decoder.Output) (decoder.Result, error), llr []T, output *C.const_output, result *C.ldpc_result) error {
	out, _, err := destinations(llr, output, result, 1)
	if err := cmp.Or(err, d.checkMessage(&out)); err != nil {
		return err
	}
	r, err := decode(d.Decoder, llr, out)
	if _, nan := errors.AsType[*decoder.NaNError](err); err == nil || nan {
		putResult(result, &r)
	}
	return classify(err, C.LDPC_ERROR_LENGTH)
}

func (d *decoding) checkMessage(out *decoder.Output) error {
	if out.Message != nil && d.code.K() == 0 {
		return fmt.Errorf("%w, so it has no message; ask for output.codeword or output.posterior", ldpc.ErrDecodeOnly)
	}
	return nil
}

// putResult writes in place: copying a structure that was just built field by
// field stalls the CPU, once for each frame of a batch.
func putResult(dst *C.ldpc_result, r *decoder.Result) {
	*dst = C.ldpc_result{}
	if r.Err != nil {
		dst.status = C.LDPC_ERROR_NAN
	}
	dst.converged, dst.accepted = flag(r.Converged), flag(r.Accepted)
	dst.iterations, dst.unsatisfied = C.uint32_t(r.Iterations), C.uint32_t(r.Unsatisfied)
	dst.stage, dst.candidates = C.uint32_t(r.Stage), C.uint32_t(r.Candidates)
}

// destinations returns the arrays that a call writes.
func destinations[T value, Result C.ldpc_result | C.ldpc_nr_result](llr []T, c *C.const_output, array *Result, frames C.size_t) (decoder.Output, []Result, error) {
	if c == nil {
		return decoder.Output{}, nil, nullError("output")
	}
	message, messageErr := view[byte]("output.message", c.message, c.message_len)
	codeword, codewordErr := view[byte]("output.codeword", c.codeword, c.codeword_len)
	posterior, posteriorErr := view[float32]("output.posterior", c.posterior, c.posterior_len)
	results, resultsErr := view[Result]("results", array, frames)
	err := cmp.Or(checkReserved("output", c.reserved[:]), messageErr, codewordErr, posteriorErr, resultsErr)
	if err == nil {
		err = checkDisjoint(spanOf("llr", llr), spanOf("output.message", message), spanOf("output.codeword", codeword),
			spanOf("output.posterior", posterior), spanOf("results", results))
	}
	return decoder.Output{Message: message, Codeword: codeword, Posterior: posterior, Packed: c.packed != 0}, results, err
}

// span is the addresses of an array.
type span struct {
	name     string
	from, to uintptr
}

func spanOf[T any](name string, array []T) span {
	from := uintptr(unsafe.Pointer(unsafe.SliceData(array)))
	return span{name, from, from + uintptr(len(array))*unsafe.Sizeof(array[0])}
}

func checkDisjoint(spans ...span) error {
	for i, a := range spans {
		for _, b := range spans[:i] {
			if max(a.from, b.from) < min(a.to, b.to) {
				return failf(C.LDPC_ERROR_LENGTH, "%s overlaps %s; check their lengths, and give each its own memory", a.name, b.name)
			}
		}
	}
	return nil
}

// checkLength divides, because a product could overflow.
func checkLength(name string, length, frames, each int) error {
	if length/each == frames && length%each == 0 {
		return nil
	}
	want := fmt.Sprint(each)
	if frames != 1 {
		want += fmt.Sprintf(" for each of %d frames", frames)
	}
	return failf(C.LDPC_ERROR_LENGTH, "%s has length %d, want %s", name, length, want)
}

func checkWanted[T any](name string, array []T, frames, each int) error {
	if array == nil {
		return nil
	}
	return checkLength(name, len(array), frames, each)
}

func bytesFor(bits int, packed bool) int {
	if packed {
		return int((uint(bits) + 7) / 8)
	}
	return bits
}

func part[T any](array []T, from, to, each int) []T {
	if array == nil {
		return nil
	}
	return array[from*each : to*each]
}
