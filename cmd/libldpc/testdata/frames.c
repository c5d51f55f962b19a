/* frames compare|batch|single PRESET PRECISION THREADS FRAMES REPEATS [layered] < float LLRs
 * compare prints each frame's outcome; the others print the best ns a frame. */
#include "common.h"
#include <time.h>

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

int main(int argc, char **argv) {
    CHECK(argc == 7 || argc == 8);
    ldpc_code code;
    ldpc_code_info info;
    ldpc_decoder decoder;
    ldpc_options options = {.precision = argv[3], .threads = atoi(argv[4])};
    if (argc == 8) options.schedule = LDPC_SCHEDULE_LAYERED;
    OK(ldpc_code_preset(argv[2], &code));
    OK(ldpc_code_describe(code, &info));
    OK(ldpc_decoder_new(code, &options, &decoder));
    size_t frames = atoi(argv[5]), n = info.n, bytes = (info.k + 7) / 8;
    float *llr = malloc(frames * n * sizeof *llr);
    CHECK(fread(llr, sizeof *llr, frames * n, stdin) == frames * n);
    ldpc_result *results = calloc(frames, sizeof *results);
    ldpc_output out = {.message = malloc(frames * bytes), .message_len = frames * bytes, .packed = 1};

    if (strcmp(argv[1], "compare") == 0) {
        ldpc_kernel_info kernel;
        OK(ldpc_decoder_kernel(decoder, &kernel));
        out.codeword = malloc(out.codeword_len = frames * ((n + 7) / 8));
        out.posterior = malloc((out.posterior_len = frames * n) * sizeof(float));
        FAILS(NAN, ldpc_decode_batch(decoder, llr, frames * n, &out, results, frames));
        printf("%s %s %s %s\n", info.fingerprint, kernel.name, kernel.backend, ldpc_last_error());
        for (ldpc_result *r = results; r < results + frames; r++)
            printf("%s %s %u %u\n", r->status ? "true" : "false", r->converged ? "true" : "false", r->iterations, r->unsatisfied);
        fwrite(out.message, 1, out.message_len, stdout);
        fwrite(out.codeword, 1, out.codeword_len, stdout);
        fwrite(out.posterior, sizeof(float), out.posterior_len, stdout);
        return 0;
    }
    int batch = strcmp(argv[1], "batch") == 0;
    double best = 1e300;
    for (int repeats = atoi(argv[6]); repeats > 0; repeats--) {
        double start = now();
        if (batch) OK(ldpc_decode_batch(decoder, llr, frames * n, &out, results, frames));
        for (size_t i = 0; !batch && i < frames; i++) {
            ldpc_output one = {.message = out.message + i * bytes, .message_len = bytes, .packed = 1};
            OK(ldpc_decode(decoder, llr + i * n, n, &one, results + i));
        }
        double took = now() - start;
        if (took < best) best = took;
    }
    printf("%f", best / frames);
    return 0;
}
