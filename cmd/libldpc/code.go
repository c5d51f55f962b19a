package main

// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"

	"github.com/simplex-ldpc/ldpc"
	"github.com/simplex-ldpc/ldpc/matrixfile"
)

// Codes are immutable, so they are never busy.
var codes = table[*ldpc.Code]{kind: "code"}

func newCode(code *C.ldpc_code, build func() (*ldpc.Code, error)) C.ldpc_status {
	return construct(&codes, code, build)
}

// derive makes a handle in t from a code.
func derive[T any, H ~struct{ id C.uint64_t }](t *table[T], code C.ldpc_code, handle *H, build func(*ldpc.Code) (T, error)) C.ldpc_status {
	return construct(t, handle, func() (none T, err error) {
		e, err := codes.find(code.id)
		if err != nil {
			return none, err
		}
		return build(e.value)
	})
}

func integers(name string, array *C.const_uint32, count C.size_t) ([]int, error) {
	if count > ldpc.MaxColumns {
		return nil, failf(C.LDPC_ERROR_LENGTH, "%s has length %d, want at most %d", name, count, ldpc.MaxColumns)
	}
	values, err := view[C.uint32_t](name, array, count)
	if err != nil {
		return nil, err
	}
	list := make([]int, len(values))
	for i, v := range values {
		if list[i], err = integer("an element", v); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return list, nil
}

//export ldpc_code_preset
func ldpc_code_preset(name *C.const_char, code *C.ldpc_code) C.ldpc_status {
	return newCode(code, func() (*ldpc.Code, error) {
		if name == nil {
			return nil, nullError("name")
		}
		return ldpc.Preset(C.GoString(name))
	})
}

//export ldpc_code_taps
func ldpc_code_taps(taps *C.const_uint32, count, n C.size_t, code *C.ldpc_code) C.ldpc_status {
	return newCode(code, func() (*ldpc.Code, error) {
		list, err := integers("taps", taps, count)
		if err != nil {
			return nil, err
		}
		length, err := integer("n", n)
		if err != nil {
			return nil, err
		}
		h, err := ldpc.NewPolynomial(list...)
		if err != nil {
			return nil, err
		}
		return ldpc.NewSimplex(h, length)
	})
}

//export ldpc_code_file
func ldpc_code_file(path *C.const_char, z C.size_t, code *C.ldpc_code) C.ldpc_status {
	return readCode(path, z, false, code)
}

//export ldpc_code_file_decode_only
func ldpc_code_file_decode_only(path *C.const_char, z C.size_t, code *C.ldpc_code) C.ldpc_status {
	return readCode(path, z, true, code)
}

func readCode(path *C.const_char, z C.size_t, decodeOnly bool, code *C.ldpc_code) C.ldpc_status {
	return newCode(code, func() (*ldpc.Code, error) {
		if path == nil {
			return nil, nullError("path")
		}
		side, err := integer("z", z)
		if err != nil {
			return nil, err
		}
		c, err := matrixfile.ReadFile(C.GoString(path), matrixfile.Options{Z: side, DecodeOnly: decodeOnly})
		if errors.Is(err, ldpc.ErrTooDense) {
			err = fmt.Errorf("%w; ldpc_code_file_decode_only loads it for decoding", err)
		}
		return c, classify(err, C.LDPC_ERROR_FILE)
	})
}

//export ldpc_code_with_length
func ldpc_code_with_length(base C.ldpc_code, n C.size_t, code *C.ldpc_code) C.ldpc_status {
	return derive(&codes, base, code, func(c *ldpc.Code) (*ldpc.Code, error) {
		length, err := integer("n", n)
		if err != nil {
			return nil, err
		}
		return c.WithLength(length)
	})
}

//export ldpc_code_lift
func ldpc_code_lift(base C.ldpc_code, z C.size_t, shifts *C.const_uint32, count C.size_t, code *C.ldpc_code) C.ldpc_status {
	return withList(base, "shifts", shifts, count, code, func(c *ldpc.Code, list []int) (*ldpc.Code, error) {
		side, err := integer("z", z)
		if err != nil {
			return nil, err
		}
		return c.Lift(side, list)
	})
}

//export ldpc_code_puncture
func ldpc_code_puncture(base C.ldpc_code, columns *C.const_uint32, count C.size_t, code *C.ldpc_code) C.ldpc_status {
	return withList(base, "columns", columns, count, code, (*ldpc.Code).Puncture)
}

//export ldpc_code_shorten
func ldpc_code_shorten(base C.ldpc_code, columns *C.const_uint32, count C.size_t, code *C.ldpc_code) C.ldpc_status {
	return withList(base, "columns", columns, count, code, (*ldpc.Code).Shorten)
}

func withList(base C.ldpc_code, name string, array *C.const_uint32, count C.size_t, code *C.ldpc_code, apply func(*ldpc.Code, []int) (*ldpc.Code, error)) C.ldpc_status {
	return derive(&codes, base, code, func(c *ldpc.Code) (*ldpc.Code, error) {
		list, err := integers(name, array, count)
		if err != nil {
			return nil, err
		}
		return apply(c, list)
	})
}

//export ldpc_code_describe
func ldpc_code_describe(code C.ldpc_code, info *C.ldpc_code_info) C.ldpc_status {
	return call(func() error {
		e, err := codes.find(code.id)
		if err != nil {
			return err
		}
		if info == nil {
			return nullError("info")
		}
		c := e.value
		*info = C.ldpc_code_info{
			k: C.uint32_t(c.K()), n: C.uint32_t(c.N()), transmitted: C.uint32_t(c.Transmitted()),
			checks: C.uint32_t(c.Checks()), edges: C.uint32_t(c.Edges()), decode_only: flag(c.DecodeOnly()),
		}
		putString(info.fingerprint[:], c.Fingerprint().String())
		return nil
	})
}

//export ldpc_code_free
func ldpc_code_free(code C.ldpc_code) C.ldpc_status { return codes.free(code.id) }
