package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"sync"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/cmd/internal/catalog"
)

var builtins = sync.OnceValues(catalog.List)

//export ldpc_code_builtin
func ldpc_code_builtin(name *C.const_char, code *C.ldpc_code) C.ldpc_status {
	return newCode(code, func() (*ldpc.Code, error) {
		if name == nil {
			return nil, nullError("name")
		}
		return catalog.Code(C.GoString(name))
	})
}

//export ldpc_builtin_count
func ldpc_builtin_count(count *C.size_t) C.ldpc_status {
	return call(func() error {
		if count == nil {
			return nullError("count")
		}
		list, err := builtins()
		*count = C.size_t(len(list))
		return err
	})
}

//export ldpc_builtin_describe
func ldpc_builtin_describe(index C.size_t, info *C.ldpc_builtin_info) C.ldpc_status {
	return call(func() error {
		list, err := builtins()
		switch {
		case err != nil:
			return err
		case info == nil:
			return nullError("info")
		case index >= C.size_t(len(list)):
			return fmt.Errorf("index is %d, want 0 to %d", index, len(list)-1)
		}
		c := list[index]
		*info = C.ldpc_builtin_info{k: C.uint32_t(c.K), n: C.uint32_t(c.N), transmitted: C.uint32_t(c.Transmitted)}
		putString(info.name[:], c.Name)
		putString(info.standard[:], c.Standard)
		return nil
	})
}
