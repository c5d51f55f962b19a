package main

// #include "bridge.h"
import "C"

import "github.com/simplex-ldpc/ldpc"

//export ldpc_code_with_message_positions
func ldpc_code_with_message_positions(base C.ldpc_code, columns *C.const_uint32, count C.size_t, code *C.ldpc_code) C.ldpc_status {
	return withList(base, "columns", columns, count, code, (*ldpc.Code).WithMessagePositions)
}

//export ldpc_code_message_positions
func ldpc_code_message_positions(code C.ldpc_code, columns *C.uint32_t, count C.size_t) C.ldpc_status {
	return call(func() error {
		e, err := codes.find(code.id)
		if err != nil {
			return err
		}
		if k := e.value.K(); count != C.size_t(k) {
			return failf(C.LDPC_ERROR_LENGTH, "columns has length %d, want %d", count, k)
		}
		list, err := view[C.uint32_t]("columns", columns, count)
		if err != nil {
			return err
		}
		for i, column := range e.value.MessagePositions() {
			list[i] = C.uint32_t(column)
		}
		return nil
	})
}
