package main

// #cgo !amd64,!386,!arm64 LDFLAGS: -lm
// #include "bridge.h"
import "C"

import "unsafe"

// callback is the accept function of some options.
type callback struct {
	function C.ldpc_accept_fn
	context  C.uintptr_t
	// mode is the caller's floating-point mode, for the library's own threads.
	mode C.uint64_t
}

// newCallback returns nil if there is no function.
func newCallback(c *C.const_options) *callback {
	if c == nil || c.accept == nil {
		return nil
	}
	return &callback{function: c.accept, context: C.bridge_context(c), mode: C.bridge_caller_mode()}
}

// share must precede a call that other threads may take part in.
func (c *callback) share() { c.mode = C.bridge_caller_mode() }

func (c *callback) accept(message []byte) bool {
	return C.bridge_accept(c.function, c.context, c.mode, (*C.uint8_t)(unsafe.SliceData(message)), C.size_t(len(message))) != 0
}
