/* Drives every function of the library, well and badly. argv[1] is a file with
 * the (7,4) Hamming code. */
#include "common.h"
#include <math.h>
#include <pthread.h>

enum { K = 121, N = 242 };
static ldpc_code c1;
static uint8_t message[K], packed[16], sent[N];
static float llr[N];
static int8_t llr8[N];
static const ldpc_output nothing;

static void encoding(void) {
    ldpc_encoder e;
    uint8_t bits[N + 8], bytes[31], longer[32];
    srand(1);
    for (int i = 0; i < K; i++) packed[i / 8] |= (message[i] = rand() >> 8 & 1) << (7 - i % 8);
    OK(ldpc_encoder_new(c1, &e));
    OK(ldpc_encode(e, message, K, sent, N));
    OK(ldpc_encode_packed(e, packed, 16, bytes, 31));
    memcpy(bits, message, K);
    memcpy(longer, packed, 16);
    OK(ldpc_extend(e, bits, N + 8, K));
    OK(ldpc_extend_packed(e, longer, 32, K, N + 8));
    for (int i = 0; i < N + 8; i++) CHECK(bits[i] == (longer[i / 8] >> (7 - i % 8) & 1));
    for (int i = 0; i < N; i++) {
        CHECK(bits[i] == sent[i] && sent[i] == (bytes[i / 8] >> (7 - i % 8) & 1));
        llr[i] = (sent[i] ? -4 : 4) * (i == 60 ? -0.5f : 1); /* one error */
        llr8[i] = llr[i] * LDPC_INT8_PER_NAT;
    }
    FAILS(NULL, ldpc_encode(e, NULL, K, bits, N));
    FAILS(NULL, ldpc_encode(e, message, K, NULL, N));
    FAILS(LENGTH, ldpc_encode(e, message, K, bits, N - 1));
    FAILS(LENGTH, ldpc_encode_packed(e, packed, SIZE_MAX, bytes, 31));
    FAILS(NULL, ldpc_extend(e, NULL, N, K));
    FAILS(LENGTH, ldpc_extend(e, bits, N, N + 1));
    FAILS(LENGTH, ldpc_extend_packed(e, longer, 32, K, 257));
    FAILS(ARGUMENT, ldpc_extend(e, bits, N, K - 1));
    bits[0] = 2;
    FAILS(ARGUMENT, ldpc_encode(e, bits, K, sent, N));
    OK(ldpc_encoder_free(e));
    FAILS(HANDLE, ldpc_encode(e, message, K, bits, N));
}

static void has_sizes(ldpc_code code, uint32_t k, uint32_t n, uint32_t transmitted) {
    ldpc_code_info info;
    OK(ldpc_code_describe(code, &info));
    CHECK(info.k == k && info.n == n && info.transmitted == transmitted && strlen(info.fingerprint) == 64);
}

static void codes(const char *path) {
    const uint32_t taps[] = {0, 1, 4}, shifts[] = {0, 2, 1}, first[] = {0}, last[] = {35};
    ldpc_code a, b;
    OK(ldpc_code_file(path, 0, &a));
    has_sizes(a, 4, 7, 7);
    uint32_t positions[4];
    OK(ldpc_code_message_positions(a, positions, 4));
    CHECK(positions[0] == 0 && positions[1] == 1);
    const uint32_t reversed[] = {positions[3], positions[2], 1, 0};
    OK(ldpc_code_with_message_positions(a, reversed, 4, &b));
    OK(ldpc_code_message_positions(b, positions, 4));
    CHECK(memcmp(positions, reversed, sizeof positions) == 0);
    FAILS(LENGTH, ldpc_code_message_positions(b, positions, 3));
    FAILS(NULL, ldpc_code_message_positions(b, NULL, 4));
    FAILS(ARGUMENT, ldpc_code_with_message_positions(a, reversed, 3, &b));
    OK(ldpc_code_taps(taps, 3, 10, &a));
    has_sizes(a, 4, 10, 10);
    OK(ldpc_code_with_length(a, 12, &a));
    OK(ldpc_code_lift(a, 3, shifts, 3, &a));
    OK(ldpc_code_shorten(a, first, 1, &a));
    OK(ldpc_code_puncture(a, last, 1, &a));
    has_sizes(a, 11, 36, 34);
    b = a;
    FAILS(ARGUMENT, ldpc_code_preset("C99", &b));
    CHECK(b.id == 0 && strstr(ldpc_last_error(), "C99"));
    FAILS(NULL, ldpc_code_preset(NULL, &b));
    FAILS(NULL, ldpc_code_preset("C1", NULL));
    FAILS(NULL, ldpc_code_file(NULL, 0, &b));
    FAILS(FILE, ldpc_code_file("no-such-file", 0, &b));
    FAILS(NULL, ldpc_code_taps(NULL, 3, 10, &b));
    FAILS(LENGTH, ldpc_code_taps(taps, SIZE_MAX, 10, &b));
    FAILS(ARGUMENT, ldpc_code_taps(taps, 3, SIZE_MAX, &b));
    FAILS(ARGUMENT, ldpc_code_lift(c1, 0, shifts, 3, &b));
    FAILS(NULL, ldpc_code_puncture(a, NULL, 1, &b));
    FAILS(NULL, ldpc_code_describe(a, NULL));
}

static void handles(void) {
    ldpc_code code;
    ldpc_decoder freed, d;
    ldpc_result r;
    OK(ldpc_code_preset("C1", &code));
    OK(ldpc_decoder_new(code, NULL, &freed));
    OK(ldpc_decoder_free(freed));
    OK(ldpc_decoder_new(code, NULL, &d));
    OK(ldpc_code_free(code));
    const uint64_t bad[] = {0, 1, UINT64_MAX, freed.id, code.id, c1.id, d.id + 1};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        FAILS(HANDLE, ldpc_decode((ldpc_decoder){bad[i]}, llr, N, &nothing, &r));
        FAILS(HANDLE, ldpc_decoder_free((ldpc_decoder){bad[i]}));
        FAILS(HANDLE, ldpc_encoder_free((ldpc_encoder){bad[i]}));
        FAILS(HANDLE, ldpc_decode_buffer(d, (ldpc_buffer){bad[i]}, &nothing, &r));
    }
    FAILS(HANDLE, ldpc_code_free(code));
    FAILS(HANDLE, ldpc_decoder_new(code, NULL, &freed));
    CHECK(freed.id == 0);
    OK(ldpc_decode(d, llr, N, &nothing, &r));
    CHECK(r.converged);
    for (int status = LDPC_OK; status >= LDPC_ERROR_INTERNAL; status--)
        CHECK(strcmp(ldpc_strerror(status), ldpc_strerror(1)) != 0);
}

#define RECOVERS(call)                                                         \
    do {                                                                       \
        memset(got, 2, K);                                                     \
        OK(call);                                                              \
        CHECK(r.status == LDPC_OK && r.converged && !memcmp(got, message, K)); \
    } while (0)

static void decoding(void) {
    ldpc_decoder d;
    ldpc_buffer b;
    ldpc_result r;
    uint8_t got[K];
    size_t length;
    float nan[N] = {[5] = NAN};
    ldpc_output out = {.message = got, .message_len = K};
    FAILS(NULL, ldpc_decoder_new(c1, NULL, NULL));
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.backend = "abacus"}, &d));
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.algorithm = "min-sum", .precision = "f32"}, &d));
    FAILS(UNSUPPORTED, ldpc_decoder_new(c1, &(ldpc_options){.reserved[9] = 1}, &d));
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.llr_scale = -1}, &d));
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.llr_clip = NAN}, &d));
    int8_t saturated[N];
    for (int i = 0; i < N; i++) saturated[i] = llr8[i] < 0 ? -127 : 127;
    OK(ldpc_decoder_new(c1, &(ldpc_options){.llr_clip = 12}, &d));
    RECOVERS(ldpc_decode_i8(d, saturated, N, &out, &r));
    OK(ldpc_decoder_new(c1, &(ldpc_options){.llr_scale = 1e-3f, .llr_clip = 12}, &d));
    OK(ldpc_decode_i8(d, saturated, N, &out, &r));
    CHECK(!r.converged);
    OK(ldpc_decoder_new(c1, &(ldpc_options){.max_iterations = 9, .no_early_stop = 1}, &d));
    RECOVERS(ldpc_decode(d, llr, N, &out, &r));
    CHECK(r.iterations == 9);
    RECOVERS(ldpc_decode_i8(d, llr8, N, &out, &r));
    RECOVERS(ldpc_decode_prefix(d, llr, 200, &out, &r));
    RECOVERS(ldpc_decode_prefix_i8(d, llr8, 200, &out, &r));
    OK(ldpc_decode_batch(d, NULL, 0, &nothing, NULL, 0));
    FAILS(NULL, ldpc_decoder_kernel(d, NULL));
    FAILS(NULL, ldpc_decode(d, NULL, N, &out, &r));
    FAILS(NULL, ldpc_decode(d, llr, N, NULL, &r));
    FAILS(NULL, ldpc_decode(d, llr, N, &out, NULL));
    FAILS(NULL, ldpc_decode_prefix(d, llr, N, &out, NULL));
    FAILS(NULL, ldpc_decode(d, llr, N, &(ldpc_output){.codeword_len = N}, &r));
    FAILS(LENGTH, ldpc_decode(d, llr, N - 2, &out, &r));
    CHECK(strcmp(ldpc_last_error(), "llr has length 240, want 242") == 0);
    FAILS(LENGTH, ldpc_decode(d, llr, SIZE_MAX, &out, &r));
    FAILS(LENGTH, ldpc_decode(d, llr, N, &(ldpc_output){.message = got}, &r));
    FAILS(LENGTH, ldpc_decode(d, llr, N, &(ldpc_output){.posterior = llr, .posterior_len = N}, &r));
    FAILS(LENGTH, ldpc_decode_batch(d, llr, N, &out, &r, SIZE_MAX));
    FAILS(LENGTH, ldpc_decode_batch_i8(d, llr8, N, &out, &r, 0));
    FAILS(LENGTH, ldpc_decode_prefix(d, llr, K, &out, &r));
    FAILS(UNSUPPORTED, ldpc_decode(d, llr, N, &(ldpc_output){.reserved = {1}}, &r));
    FAILS(NAN, ldpc_decode_prefix(d, nan, 200, &out, &r));
    CHECK(r.status == LDPC_ERROR_NAN);

    OK(ldpc_buffer_new(c1, &b));
    OK(ldpc_buffer_add_i8(b, 100, llr8 + 100, 100));
    OK(ldpc_decode_buffer(d, b, &out, &r));
    CHECK(!r.converged);
    OK(ldpc_buffer_add(b, 0, llr, 110));
    FAILS(NAN, ldpc_buffer_add(b, 0, nan, N));
    FAILS(LENGTH, ldpc_buffer_add(b, SIZE_MAX, llr, 2));
    FAILS(LENGTH, ldpc_buffer_add_i8(b, 1, llr8, N));
    FAILS(NULL, ldpc_buffer_add(b, 0, NULL, 1));
    FAILS(NULL, ldpc_buffer_length(b, NULL));
    RECOVERS(ldpc_decode_buffer(d, b, &out, &r));
    OK(ldpc_buffer_length(b, &length));
    CHECK(length == 200);
    OK(ldpc_buffer_reset(b));
    OK(ldpc_buffer_length(b, &length));
    CHECK(length == K + 1);
    OK(ldpc_buffer_free(b));
    FAILS(HANDLE, ldpc_buffer_reset(b));
}

static ldpc_decoder occupied;

static void *intrude(void *unused) {
    ldpc_result r;
    CHECK(*ldpc_last_error() == 0);
    FAILS(BUSY, ldpc_decode(occupied, llr, N, &nothing, &r));
    FAILS(BUSY, ldpc_decoder_free(occupied));
    return unused;
}

/* Runs during a decoding, which is when a second thread must be turned away. */
static int judge(void *context, const uint8_t *bytes, size_t len) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, intrude, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return context == (void *)1 && len == 16 && memcmp(bytes, packed, len) == 0;
}

static void acceptance(void) {
    for (uintptr_t agree = 0; agree < 2; agree++) {
        ldpc_result r;
        OK(ldpc_decoder_new(c1, &(ldpc_options){.accept = judge, .accept_context = (void *)agree}, &occupied));
        FAILS(NULL, ldpc_decoder_kernel(occupied, NULL));
        OK(ldpc_decode(occupied, llr, N, &nothing, &r));
        CHECK(r.accepted == agree && r.converged == agree && r.unsatisfied == 0);
        CHECK(strstr(ldpc_last_error(), "info is a null"));
        OK(ldpc_decoder_free(occupied));
    }
}

static void stronger(void) {
    ldpc_decoder d;
    ldpc_kernel_info kernel;
    ldpc_result r;
    float erased[N];
    uint8_t got[K];
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.osd = 1, .osd_order = 4}, &d));
    OK(ldpc_decoder_new(c1, &(ldpc_options){.max_iterations = 1, .redundant_checks = 1, .osd = 1, .osd_order = 1}, &d));
    OK(ldpc_decoder_kernel(d, &kernel));
    for (int i = 0; i < N; i++) erased[i] = i >= 100 && i < 140 ? 0 : sent[i] ? -4 : 4;
    OK(ldpc_decode(d, erased, N, &(ldpc_output){.message = got, .message_len = K}, &r));
    CHECK(r.stage == LDPC_STAGE_OSD && !r.converged && r.candidates > 0 && kernel.redundant_checks == 0);
    CHECK(memcmp(got, message, K) == 0);
    OK(ldpc_decoder_free(d));
}

static void schedules(void) {
    ldpc_decoder d;
    ldpc_kernel_info kernel;
    ldpc_result r;
    uint8_t got[K];
    ldpc_output out = {.message = got, .message_len = K};
    FAILS(ARGUMENT, ldpc_decoder_new(c1, &(ldpc_options){.schedule = 2}, &d));
    CHECK(strstr(ldpc_last_error(), "options.schedule is 2"));
    for (uint32_t schedule = LDPC_SCHEDULE_FLOODING; schedule <= LDPC_SCHEDULE_LAYERED; schedule++) {
        OK(ldpc_decoder_new(c1, &(ldpc_options){.algorithm = "min-sum", .schedule = schedule}, &d));
        OK(ldpc_decoder_kernel(d, &kernel));
        CHECK(kernel.frame_per_lane == (schedule == LDPC_SCHEDULE_LAYERED) && kernel.batch_frames >= 1);
        RECOVERS(ldpc_decode(d, llr, N, &out, &r));
        RECOVERS(ldpc_decode_prefix(d, llr, 200, &out, &r));
        OK(ldpc_decoder_free(d));
    }
}

static void *work(void *unused) {
    uint8_t got[K];
    ldpc_output out = {.message = got, .message_len = K};
    for (int i = 0; i < 10; i++) {
        ldpc_decoder d;
        ldpc_result r;
        OK(ldpc_decoder_new(c1, NULL, &d));
        for (int j = 0; j < 500; j++) RECOVERS(ldpc_decode(d, llr, N, &out, &r));
        OK(ldpc_decoder_free(d));
    }
    return unused;
}

int main(int argc, char **argv) {
    pthread_t threads[4];
    CHECK(argc == 2);
    OK(ldpc_code_preset("C1", &c1));
    encoding();
    codes(argv[1]);
    handles();
    decoding();
    acceptance();
    stronger();
    schedules();
    for (int i = 0; i < 4; i++) CHECK(pthread_create(threads + i, NULL, work, NULL) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    return 0;
}
