package main

// #include "bridge.h"
import "C"

import (
	"sync"
	"sync/atomic"
)

// issued counts the handles of every kind, so no two are ever equal.
var issued atomic.Uint64

// scatter is odd, so multiplying by it repeats no number. It keeps a small or
// slightly wrong number from being someone else's handle.
const scatter = 0x9e3779b97f4a7c15

// table holds the live handles of one kind. Looking one up takes no lock.
type table[T any] struct {
	kind    string
	entries sync.Map
}

type entry[T any] struct {
	value T
	state atomic.Int32
	// Keeps the states of different threads' handles on different cache lines.
	_ [64]byte
}

// The states of an entry.
const (
	idle = iota
	busy
	freed
)

// create stores in id the handle of what build returns, or zero if that fails.
func (t *table[T]) create(id *C.uint64_t, build func() (T, error)) error {
	*id = 0
	value, err := build()
	if err != nil {
		return err
	}
	handle := C.uint64_t(issued.Add(1) * scatter)
	t.entries.Store(handle, &entry[T]{value: value})
	*id = handle
	return nil
}

// construct is create as the whole of an exported function. H is one of the handle structures.
func construct[T any, H ~struct{ id C.uint64_t }](t *table[T], handle *H, build func() (T, error)) C.ldpc_status {
	return call(func() error {
		if handle == nil {
			return nullError(t.kind)
		}
		var id C.uint64_t
		err := t.create(&id, build)
		*handle = H{id}
		return err
	})
}

func (t *table[T]) find(id C.uint64_t) (*entry[T], error) {
	if e, ok := t.entries.Load(id); ok {
		return e.(*entry[T]), nil
	}
	return nil, t.unknown(id)
}

func (t *table[T]) unknown(id C.uint64_t) error {
	return failf(C.LDPC_ERROR_HANDLE, "handle %#x is no live %s: it is freed, of another kind, or was never made", id, t.kind)
}

// claim takes an idle entry into the given state.
func (t *table[T]) claim(id C.uint64_t, state int32) (*entry[T], error) {
	e, err := t.find(id)
	switch {
	case err != nil || e.state.CompareAndSwap(idle, state):
		return e, err
	case e.state.Load() == freed:
		return nil, t.unknown(id)
	}
	return nil, failf(C.LDPC_ERROR_BUSY, "%s %#x is in use by another call; give each thread its own", t.kind, id)
}

// use runs body with the handle's value to itself.
func (t *table[T]) use(id C.uint64_t, body func(T) error) error {
	e, err := t.claim(id, busy)
	if err != nil {
		return err
	}
	defer e.state.Store(idle)
	return body(e.value)
}

// call is use as the whole of an exported function.
func (t *table[T]) call(id C.uint64_t, body func(T) error) C.ldpc_status {
	return call(func() error { return t.use(id, body) })
}

func (t *table[T]) free(id C.uint64_t) C.ldpc_status {
	return call(func() error {
		_, err := t.claim(id, freed)
		if err == nil {
			t.entries.Delete(id)
		}
		return err
	})
}
