/* The limit on memory, and loading for decoding alone. argv[1] is a long .qc file, and the others are binary files of one small matrix. */
#include "common.h"

int main(int argc, char **argv) {
    ldpc_code code;
    ldpc_code_info info;
    ldpc_decoder decoder;
    ldpc_encoder encoder;
    ldpc_result result;
    CHECK(argc > 2);
    for (int i = 2; i < argc; i++) {
        OK(ldpc_code_file(argv[i], 0, &code));
        OK(ldpc_code_describe(code, &info));
        CHECK(!info.decode_only && info.k == 2 && info.n == 5);
        OK(ldpc_code_file_decode_only(argv[i], 0, &code));
        OK(ldpc_code_describe(code, &info));
        CHECK(info.decode_only && info.n == 5);
    }
    FAILS(FILE, ldpc_code_file(argv[1], 0, &code));
    CHECK(strstr(ldpc_last_error(), "ldpc_code_file_decode_only"));
    OK(ldpc_code_file_decode_only(argv[1], 0, &code));
    OK(ldpc_code_describe(code, &info));
    CHECK(info.decode_only && info.k == 0 && info.n == 786432);
    FAILS(ARGUMENT, ldpc_encoder_new(code, &encoder));
    FAILS(MEMORY, ldpc_decoder_new(code, &(ldpc_options){.max_memory_mib = 8}, &decoder));
    CHECK(strstr(ldpc_last_error(), "max_memory_mib"));
    OK(ldpc_decoder_new(code, NULL, &decoder));

    float *llr = malloc(info.n * sizeof *llr);
    uint8_t *bits = malloc(info.n);
    CHECK(llr && bits);
    for (size_t i = 0; i < info.n; i++) llr[i] = i % 1001 ? -4 : 1; /* rows of even weight allow all ones */
    FAILS(ARGUMENT, ldpc_decode(decoder, llr, info.n, &(ldpc_output){.message = bits, .message_len = info.n / 2}, &result));
    CHECK(strstr(ldpc_last_error(), "no message"));
    OK(ldpc_decode(decoder, llr, info.n, &(ldpc_output){.codeword = bits, .codeword_len = info.n}, &result));
    CHECK(result.converged && !memchr(bits, 0, info.n));
    return 0;
}
