/* Sends 5G blocks through the library. */
#include "common.h"
#include <math.h>

enum { A = 8456, G = 13038, K = 500, E = 1024 };
static uint8_t message[A], got[A], sent[G], packed[(G + 7) / 8];
static float llr[G];
static int8_t steps[G];

static void receive(size_t n) {
    for (size_t i = 0; i < n; i++) llr[i] = steps[i] = (sent[i] ? -4 : 4) * (rand() % 100 ? 1 : -1);
}

int main(void) {
    ldpc_nr_transmitter tx;
    ldpc_nr_receiver rx;
    ldpc_nr_soft soft;
    ldpc_options options = {.algorithm = "min-sum", .schedule = LDPC_SCHEDULE_LAYERED, .threads = 2};
    OK(ldpc_nr_transmitter_new(&tx));
    OK(ldpc_nr_receiver_new(&options, &rx));
    OK(ldpc_nr_soft_new(&soft));
    for (size_t i = 0; i < A; i++) message[i] = rand() & 1;

    ldpc_nr_transport tb = {.a = A, .rate = 666, .g = G, .qm = 6};
    ldpc_nr_block block;
    size_t count;
    OK(ldpc_nr_segment(&tb, 1, &block, &count));
    CHECK(count == 2 && block.base_graph == 1 && block.z == 208 && block.k_prime == 4264 && block.e == 6522);
    FAILS(ARGUMENT, ldpc_nr_segment(&tb, 2, &block, &count));

    /* The second block is lost, and comes again in another redundancy version. */
    ldpc_output out = {.message = got, .message_len = A};
    ldpc_nr_result result;
    uint32_t first, second;
    OK(ldpc_nr_encode(tx, &tb, message, A, sent, G, 0));
    receive(G);
    for (size_t i = G - 6522; i < G; i++) llr[i] = 0;
    OK(ldpc_nr_decode(rx, &tb, llr, G, &soft, &out, &result));
    OK(ldpc_nr_soft_passed(soft, 0, &first));
    OK(ldpc_nr_soft_passed(soft, 1, &second));
    CHECK(!result.passed && result.blocks == 2 && result.failed == 1 && first && !second);
    tb.rv = 3;
    OK(ldpc_nr_encode(tx, &tb, message, A, sent, G, 0));
    receive(G);
    OK(ldpc_nr_decode_i8(rx, &tb, steps, G, &soft, &out, &result));
    CHECK(result.passed && result.skipped == 1 && result.iterations > 0 && memcmp(got, message, A) == 0);

    ldpc_output tight = {.message = got, .message_len = A / 8, .packed = 1};
    OK(ldpc_nr_decode(rx, &tb, llr, G, NULL, &tight, &result));
    OK(ldpc_nr_encode(tx, &tb, got, A / 8, packed, sizeof packed, 1));
    for (size_t i = 0; i < G; i++) CHECK((packed[i / 8] >> (7 - i % 8) & 1) == sent[i]);

    ldpc_nr_block small = {.base_graph = 2, .z = 64, .k_prime = K, .e = E, .qm = 2};
    ldpc_result one;
    out.message_len = K;
    OK(ldpc_nr_encode_block(tx, &small, message, K, sent, E, 0));
    receive(E);
    FAILS(ARGUMENT, ldpc_nr_decode_block(rx, &small, llr, E, &soft, &out, &one));
    CHECK(strstr(ldpc_last_error(), "reset the buffer"));
    OK(ldpc_nr_soft_reset(soft));
    OK(ldpc_nr_decode_block(rx, &small, llr, E, &soft, &out, &one));
    CHECK(one.converged && memcmp(got, message, K) == 0);
    memset(got, 0, K);
    OK(ldpc_nr_decode_block_i8(rx, &small, steps, E, NULL, &out, &one));
    CHECK(one.converged && memcmp(got, message, K) == 0);

    FAILS(LENGTH, ldpc_nr_decode_block(rx, &small, llr, E - 1, NULL, &out, &one));
    FAILS(LENGTH, ldpc_nr_encode_block(tx, &small, message, K, sent, E, 1));
    FAILS(NULL, ldpc_nr_decode_block(rx, NULL, llr, E, NULL, &out, &one));
    FAILS(NULL, ldpc_nr_decode_block(rx, &small, llr, E, NULL, &out, NULL));
    FAILS(NULL, ldpc_nr_receiver_new(NULL, NULL));
    llr[7] = NAN;
    FAILS(NAN, ldpc_nr_decode_block(rx, &small, llr, E, NULL, &out, &one));
    small.z = 17;
    FAILS(ARGUMENT, ldpc_nr_encode_block(tx, &small, message, K, sent, E, 0));
    CHECK(strstr(ldpc_last_error(), "Table 5.3.2-1"));
    tb.reserved[0] = 1;
    FAILS(UNSUPPORTED, ldpc_nr_encode(tx, &tb, message, A, sent, G, 0));

    OK(ldpc_nr_soft_free(soft));
    small.z = 64;
    FAILS(HANDLE, ldpc_nr_decode_block_i8(rx, &small, steps, E, &soft, &out, &one));
    OK(ldpc_nr_receiver_free(rx));
    OK(ldpc_nr_transmitter_free(tx));
    return 0;
}
