/* Lists the built-in codes, and sends frames through some. */
#include "common.h"

static void listing(void) {
    size_t count, presets = 0;
    ldpc_builtin_info listed;
    ldpc_code_info info;
    ldpc_code code;
    OK(ldpc_builtin_count(&count));
    for (size_t i = 0; i < count; i++) {
        OK(ldpc_builtin_describe(i, &listed));
        OK(ldpc_code_builtin(listed.name, &code));
        OK(ldpc_code_describe(code, &info));
        CHECK(info.k == listed.k && info.n == listed.n && info.transmitted == listed.transmitted);
        OK(ldpc_code_free(code));
        presets += listed.standard[0] == 0;
    }
    CHECK(presets > 0 && count - presets == 316);
    FAILS(ARGUMENT, ldpc_builtin_describe(count, &listed));
    FAILS(ARGUMENT, ldpc_builtin_describe(SIZE_MAX, &listed));
    FAILS(NULL, ldpc_builtin_describe(0, NULL));
    FAILS(NULL, ldpc_builtin_count(NULL));
    FAILS(NULL, ldpc_code_builtin(NULL, &code));
    FAILS(NULL, ldpc_code_builtin("C1", NULL));
    FAILS(ARGUMENT, ldpc_code_builtin("wifi-1944-1/2", &code));
    CHECK(code.id == 0 && strstr(ldpc_last_error(), "did you mean wifi-n1944-r1_2?"));
}

static void round_trip(const char *name, size_t k, size_t transmitted) {
    static uint8_t message[16200], sent[16200], received[16200];
    static float llr[16200];
    const ldpc_output output = {.message = received, .message_len = k};
    ldpc_code code;
    ldpc_encoder encoder;
    ldpc_decoder decoder;
    ldpc_result result;
    OK(ldpc_code_builtin(name, &code));
    OK(ldpc_encoder_new(code, &encoder));
    OK(ldpc_decoder_new(code, NULL, &decoder));
    for (size_t i = 0; i < k; i++) message[i] = rand() >> 8 & 1;
    OK(ldpc_encode(encoder, message, k, sent, transmitted));
    for (size_t i = 0; i < transmitted; i++) llr[i] = (sent[i] ? -4 : 4) * (i % 200 == 7 ? -0.5f : 1);
    OK(ldpc_decode(decoder, llr, transmitted, &output, &result));
    CHECK(result.converged && memcmp(received, message, k) == 0);
}

int main(void) {
    listing();
    round_trip("NR-BG2-Z52", 520, 2600);
    round_trip("wifi-n648-r5_6", 540, 648);
    round_trip("wimax-n576-r3_4b", 432, 576);
    round_trip("dvb-s2-short-r8_9", 14400, 16200);
    round_trip("ccsds-ar4ja-k1024-r1_2", 1024, 2048);
    round_trip("ccsds-c2-n8176", 7154, 8176);
    round_trip("ccsds-c2-n8160", 7136, 8160);
    return 0;
}
