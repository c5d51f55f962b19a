/* Loads the library at argv[1] into a process with an unusual floating-point mode. It takes
 * only types from the header, and links nothing. With LINKED it is linked instead. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <ldpc.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#ifdef LINKED
#define CALL(name) name
#else
static void *library;
#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))
#endif

#ifdef __x86_64__
static unsigned long control(void) { return __builtin_ia32_stmxcsr() & ~0x3fu; }
static void flush_to_zero(void) { __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040); }
#else
static unsigned long control(void) {
    unsigned long c;
    __asm__ volatile("mrs %0, fpcr" : "=r"(c));
    return c;
}
static void flush_to_zero(void) { __asm__ volatile("msr fpcr, %0" : : "r"(control() | 1 << 24)); }
#endif

enum { modes = 6, n = 242, frames = 200 };

static void set_mode(int mode) {
    fesetenv(FE_DFL_ENV);
    if (mode < 4) fesetround((int[]){FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[mode]);
    if (mode == 4) flush_to_zero();
    if (mode == 5) feenableexcept(FE_ALL_EXCEPT); /* which most arm64 CPUs ignore */
}

static unsigned long expected;
static _Atomic int asked, wrong_mode, elsewhere;
static pthread_t main_thread;

static int accept(void *context, const uint8_t *message, size_t len) {
    (void)context, (void)message, (void)len;
    asked++;
    wrong_mode += control() != expected;
    elsewhere += !pthread_equal(pthread_self(), main_thread);
    if (!elsewhere) sched_yield();
    return 0;
}

static float llr[frames * n];
static struct outputs {
    float posterior[4][frames * n], demapped[4 * n];
    ldpc_result results[4][frames], block;
    int8_t steps[4 * n];
    uint8_t message[160];
} want, got;

static void compute(struct outputs *o) {
    ldpc_code code;
    expected = control();
    feclearexcept(FE_ALL_EXCEPT);
    CHECK(!CALL(ldpc_code_preset)("C1", &code));
    for (int i = 0; i < 4; i++) {
        ldpc_options options = {.precision = i & 1 ? "i8" : "f32", .threads = 1 + (i & 2), .max_iterations = 5, .accept = i == 2 ? accept : NULL};
        ldpc_output output = {.posterior = o->posterior[i], .posterior_len = frames * n};
        ldpc_decoder decoder;
        CHECK(!CALL(ldpc_decoder_new)(code, &options, &decoder));
        CHECK(!CALL(ldpc_decode_batch)(decoder, llr, frames * n, &output, o->results[i], frames));
        CHECK(!o->results[i][0].converged); /* it is all erased */
    }
    ldpc_constellation qam;
    ldpc_demapper demapper;
    CHECK(!CALL(ldpc_constellation_named)("16qam", &qam) && !CALL(ldpc_demapper_new)(qam, NULL, &demapper));
    CHECK(!CALL(ldpc_demap)(demapper, llr + n, NULL, n, 0.7f, o->demapped, 4 * n));
    CHECK(!CALL(ldpc_demap_i8)(demapper, llr + n, NULL, n, 0.7f, o->steps, 4 * n));
    ldpc_nr_receiver receiver;
    ldpc_nr_block block = {.base_graph = 2, .z = 16, .k_prime = 160, .e = 400};
    ldpc_output output = {.message = o->message, .message_len = sizeof o->message};
    CHECK(!CALL(ldpc_nr_receiver_new)(&(ldpc_options){.precision = "i8", .accept = accept}, &receiver));
    CHECK(!CALL(ldpc_nr_decode_block)(receiver, &block, llr + 2 * n, 400, NULL, &output, &o->block));
    CHECK(control() == expected && !fetestexcept(FE_ALL_EXCEPT));
    CHECK(asked && !wrong_mode);
}

static void *fail(void *unused) {
    ldpc_code code;
    CHECK(!*CALL(ldpc_last_error)());
    CHECK(CALL(ldpc_code_preset)("none such", &code) && strstr(CALL(ldpc_last_error)(), "none such"));
    return unused;
}

static void fail_in_threads(int count) {
    for (pthread_t t; count--;) CHECK(!pthread_create(&t, NULL, fail, NULL) && !pthread_join(t, NULL));
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    main_thread = pthread_self();
    for (int i = n; i < frames * n; i++) llr[i] = (rand() % 2000 - 500) / (i < 2 * n ? 1e3f * 1e35f : 333.f) / (i < 2 * n ? 1e3f : 1);
    expected = control();
#ifndef LINKED
    set_mode(5), fesetround(FE_UPWARD), flush_to_zero();
    expected = control();
    CHECK(library = dlopen(argv[1], RTLD_NOW));
#endif
    (void)argv;
    CHECK(control() == expected);

    set_mode(0);
    compute(&want);
    /* The library's threads agree with the caller's. */
    CHECK(!memcmp(want.posterior[1], want.posterior[3], sizeof want.posterior[1]));
    CHECK(!memcmp(want.posterior[0], want.posterior[2], sizeof want.posterior[0]));
    for (int mode = 1; mode < modes; mode++) {
        set_mode(mode);
        compute(&got);
        CHECK(!memcmp(&got, &want, sizeof got));
    }
    CHECK(elsewhere);

    set_mode(0);
    fail_in_threads(20);
    size_t before = mallinfo2().uordblks;
    fail_in_threads(200);
    CHECK(mallinfo2().uordblks < before + 50 * 1024 && !*CALL(ldpc_last_error)());
    return 0;
}
