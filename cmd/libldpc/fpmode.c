//go:build cgo

/* Go, and every kernel, needs the default floating-point mode: round to nearest, keep
 * subnormals, and trap nothing. A host may have any other. */
#include "bridge.h"

#if defined(__x86_64__) || defined(__i386__)

/* MXCSR, of which the low six bits are sticky flags. Nothing here uses the x87 unit. */
static const uint64_t default_mode = 0x1f80, flags = 0x3f;

static uint64_t get_mode(void) {
    uint32_t csr;
    __asm__ volatile("stmxcsr %0" : "=m"(csr));
    return csr;
}

static void set_mode(uint64_t mode) {
    uint32_t csr = (uint32_t)mode;
    __asm__ volatile("ldmxcsr %0" : : "m"(csr) : "memory");
}

#elif defined(__aarch64__)

/* FPCR in the low half, and the flags of FPSR in the high. */
static const uint64_t default_mode = 0, flags = 0xffffffff00000000;

static uint64_t get_mode(void) {
    uint64_t control, status;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(control), "=r"(status));
    return control | status << 32;
}

static void set_mode(uint64_t mode) {
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1" : : "r"(mode & ~flags), "r"(mode >> 32) : "memory");
}

#else

/* The rounding alone. */
#include <fenv.h>

static const uint64_t default_mode = FE_TONEAREST, flags = 0;

static uint64_t get_mode(void) { return (uint64_t)fegetround(); }
static void set_mode(uint64_t mode) { fesetround((int)mode); }

#endif

/* Reading the mode is cheaper than writing it, and most callers have the default. */
static uint64_t enter(void) {
    uint64_t mode = get_mode();
    if ((mode & ~flags) != default_mode) set_mode(default_mode | (mode & flags));
    return mode;
}

static void leave(uint64_t mode) {
    if (get_mode() != mode) set_mode(mode);
}

/* The mode that this thread's innermost call will restore, or null outside a call. */
static _Thread_local uint64_t *caller;

#undef crosscall2
extern void crosscall2(void (*function)(void *), void *arguments, int size, size_t context);

void bridge_crosscall(void (*function)(void *), void *arguments, int size, size_t context) {
    uint64_t mode = enter(), *outer = caller;
    caller = &mode;
    crosscall2(function, arguments, size, context);
    caller = outer;
    leave(mode);
}

uint64_t bridge_caller_mode(void) { return caller ? *caller : default_mode; }

int bridge_accept(ldpc_accept_fn accept, uintptr_t context, uint64_t mode, const uint8_t *message, size_t len) {
    leave(caller ? *caller : mode);
    int accepted = accept((void *)context, message, len);
    mode = enter();
    if (caller) *caller = mode; /* what accept did to its own thread stays done */
    return accepted;
}

/* Go's constructor starts the runtime's first thread, which inherits the loader's mode and
 * hands it on to all others. Constructors with a priority run before it. Those without run
 * in the order of linking, in which Go's object is the first. */
static uint64_t loader;

__attribute__((constructor(101))) static void before_runtime(void) { loader = enter(); }
__attribute__((constructor)) static void after_runtime(void) { leave(loader); }
