//go:build cgo

#include "bridge.h"

/* Compiled programs depend on these sizes. New fields come out of reserved. */
_Static_assert(sizeof(ldpc_code_info) == 192, "ldpc_code_info changed size");
_Static_assert(sizeof(ldpc_builtin_info) == 192, "ldpc_builtin_info changed size");
_Static_assert(sizeof(ldpc_options) == 5 * sizeof(void *) + 112, "ldpc_options changed size");
_Static_assert(sizeof(ldpc_output) == 6 * sizeof(void *) + 48, "ldpc_output changed size");
_Static_assert(sizeof(ldpc_result) == 48, "ldpc_result changed size");
_Static_assert(sizeof(ldpc_kernel_info) == 256, "ldpc_kernel_info changed size");
_Static_assert(sizeof(ldpc_constellation_info) == 192, "ldpc_constellation_info changed size");
_Static_assert(sizeof(ldpc_demapper_options) == sizeof(void *) + 56, "ldpc_demapper_options changed size");
/* And on the places of the fields, of which these are the last. */
_Static_assert(offsetof(ldpc_options, schedule) == 5 * sizeof(void *) + 28, "a field of ldpc_options moved");
_Static_assert(offsetof(ldpc_kernel_info, batch_frames) == 176, "a field of ldpc_kernel_info moved");

const char *ldpc_strerror(ldpc_status status) {
    switch (status) {
    case LDPC_OK: return "no error";
    case LDPC_ERROR_NULL: return "null pointer";
    case LDPC_ERROR_HANDLE: return "invalid handle";
    case LDPC_ERROR_BUSY: return "handle in use";
    case LDPC_ERROR_LENGTH: return "wrong length";
    case LDPC_ERROR_ARGUMENT: return "invalid argument";
    case LDPC_ERROR_NAN: return "LLR is not a number";
    case LDPC_ERROR_FILE: return "unusable matrix file";
    case LDPC_ERROR_UNSUPPORTED: return "not supported by this version";
    case LDPC_ERROR_INTERNAL: return "internal error";
    case LDPC_ERROR_MEMORY: return "beyond the limit on memory";
    default: return "unknown status";
    }
}

uintptr_t bridge_context(const ldpc_options *options) { return (uintptr_t)options->accept_context; }
