/* What the Go side needs of C. cgo declares each exported function after this
 * file, so one that disagrees with ldpc.h does not compile. */
#ifndef LDPC_BRIDGE_H
#define LDPC_BRIDGE_H

#include "ldpc.h"

/* Go has no const; these carry it into cgo's declarations. */
typedef const char const_char;
typedef const float const_float;
typedef const int8_t const_int8;
typedef const uint8_t const_uint8;
typedef const uint32_t const_uint32;
typedef const ldpc_options const_options;
typedef const ldpc_output const_output;
typedef const ldpc_nr_block const_nr_block;
typedef const ldpc_nr_transport const_nr_transport;
typedef const ldpc_nr_soft const_nr_soft;
typedef const ldpc_demapper_options const_demapper_options;

void bridge_set_error(const char *message, size_t len);

/* The context is an integer because it need not be an address, and Go's
 * collector stops the program on a pointer that is not one. */
uintptr_t bridge_context(const ldpc_options *options);

/* Calls accept in the floating-point mode of this thread's caller. On one of the library's
 * threads it takes the mode given, which comes from bridge_caller_mode. */
int bridge_accept(ldpc_accept_fn accept, uintptr_t context, uint64_t mode, const uint8_t *message, size_t len);
uint64_t bridge_caller_mode(void);

/* cgo's stub for each exported function includes this file, and enters Go through
 * crosscall2. This sends them all through fpmode.c, so that none can be forgotten. */
#define crosscall2 bridge_crosscall

#endif
