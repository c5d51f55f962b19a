package main

// #include "bridge.h"
import "C"

import (
	"cmp"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/decoder"
	"github.com/simplex-ldpc/ldpc/kernels"
)

// These fail to compile if the header's scale is not the decoder's.
const (
	_ uint = C.LDPC_INT8_PER_NAT - decoder.Int8PerNat
	_ uint = decoder.Int8PerNat - C.LDPC_INT8_PER_NAT
)

// A batch is decoded in parts, so that its Go results need no allocation. A part
// is long enough that the idle lanes at its end cost little.
const (
	partPerThread = 4096
	longestPart   = 64 * partPerThread
)

type decoding struct {
	*decoder.Decoder
	code     *ldpc.Code
	callback *callback // may be nil
	results  []decoder.Result
}

var decoders = table[*decoding]{kind: "decoder"}

//export ldpc_decoder_new
func ldpc_decoder_new(code C.ldpc_code, options *C.const_options, handle *C.ldpc_decoder) C.ldpc_status {
	return derive(&decoders, code, handle, func(c *ldpc.Code) (*decoding, error) {
		callback := newCallback(options)
		o, err := goOptions(options, callback)
		if err != nil {
			return nil, err
		}
		d, err := decoder.New(c, o)
		if err != nil {
			return nil, err
		}
		return &decoding{d, c, callback, make([]decoder.Result, min(partPerThread*d.Options().Threads, longestPart))}, nil
	})
}

var schedules = map[C.uint32_t]decoder.Schedule{C.LDPC_SCHEDULE_FLOODING: decoder.Flooding, C.LDPC_SCHEDULE_LAYERED: decoder.Layered}

func goOptions(c *C.const_options, callback *callback) (decoder.Options, error) {
	if c == nil {
		return decoder.Options{}, nil
	}
	iterations, iterationsErr := integer("options.max_iterations", c.max_iterations)
	threads, threadsErr := integer("options.threads", c.threads)
	order, orderErr := integer("options.osd_order", c.osd_order)
	candidates, candidatesErr := integer("options.osd_candidates", c.osd_candidates)
	if err := cmp.Or(checkReserved("options", c.reserved[:]), iterationsErr, threadsErr, orderErr, candidatesErr); err != nil {
		return decoder.Options{}, err
	}
	schedule, ok := schedules[c.schedule]
	if !ok {
		return decoder.Options{}, failf(C.LDPC_ERROR_ARGUMENT, "options.schedule is %d, want LDPC_SCHEDULE_FLOODING or LDPC_SCHEDULE_LAYERED", c.schedule)
	}
	o := decoder.Options{
		Schedule:  schedule,
		Backend:   kernels.Backend(C.GoString(c.backend)),
		Algorithm: decoder.Algorithm(C.GoString(c.algorithm)),
		Precision: decoder.Precision(C.GoString(c.precision)),
		LLRScale:  float32(c.llr_scale), LLRClip: float32(c.llr_clip),
		MaxIterations: iterations, Threads: threads, NoEarlyStop: c.no_early_stop != 0,
		RedundantChecks: c.redundant_checks != 0, OSD: c.osd != 0, OSDOrder: order, OSDCandidates: candidates,
	}
	o.MaxMemory = int64(c.max_memory_mib) << 20
	if callback != nil {
		o.Accept = callback.accept
	}
	return o, nil
}

//export ldpc_decoder_free
func ldpc_decoder_free(handle C.ldpc_decoder) C.ldpc_status { return decoders.free(handle.id) }

//export ldpc_decoder_kernel
func ldpc_decoder_kernel(handle C.ldpc_decoder, info *C.ldpc_kernel_info) C.ldpc_status {
	return decoders.call(handle.id, func(d *decoding) error {
		if info == nil {
			return nullError("info")
		}
		k := d.Kernel()
		*info = C.ldpc_kernel_info{
			generated: flag(k.Generated), lanes: C.uint32_t(k.Lanes), redundant_checks: C.uint32_t(k.RedundantChecks),
			frame_per_lane: flag(k.BatchLayout == "lanes"), batch_frames: C.uint32_t(k.BatchFrames),
		}
		putString(info.name[:], k.Name)
		putString(info.backend[:], string(k.Backend))
		return nil
	})
}
