/* Drives mapping and demapping, well and badly. argv[1] is a file with the points
 * 1, i, -i and -1. */
#include "common.h"
#include <math.h>

static int near(double x, double want) { return fabs(x - want) < 1e-4; }

static void constellations(const char *path) {
    const float square[] = {1, 0, 0, 1, 0, -1, -1, 0}, twice[] = {1, 2, 1, 2};
    float points[8];
    ldpc_constellation c, d;
    ldpc_constellation_info info;
    OK(ldpc_constellation_named("64qam", &c));
    OK(ldpc_constellation_describe(c, &info));
    CHECK(info.bits_per_symbol == 6 && info.points == 64 && near(info.energy, 1) && !strcmp(info.name, "64qam"));
    OK(ldpc_constellation_new(square, 4, &c));
    OK(ldpc_constellation_file(path, &d));
    for (int i = 0; i < 2; i++) {
        memset(points, 0, sizeof points);
        OK(ldpc_constellation_points(i ? c : d, points, 4));
        CHECK(!memcmp(points, square, sizeof points));
    }
    FAILS(LENGTH, ldpc_constellation_points(c, points, 3));
    FAILS(NULL, ldpc_constellation_points(c, NULL, 4));
    FAILS(NULL, ldpc_constellation_describe(c, NULL));
    FAILS(ARGUMENT, ldpc_constellation_named("65qam", &d));
    CHECK(d.id == 0 && strstr(ldpc_last_error(), "65qam"));
    FAILS(NULL, ldpc_constellation_named(NULL, &d));
    FAILS(NULL, ldpc_constellation_named("qpsk", NULL));
    FAILS(NULL, ldpc_constellation_new(NULL, 4, &d));
    FAILS(ARGUMENT, ldpc_constellation_new(square, 3, &d));
    FAILS(ARGUMENT, ldpc_constellation_new(twice, 2, &d));
    FAILS(LENGTH, ldpc_constellation_new(square, SIZE_MAX, &d));
    FAILS(NULL, ldpc_constellation_file(NULL, &d));
    FAILS(FILE, ldpc_constellation_file("no-such-file", &d));
    OK(ldpc_constellation_free(c));
    FAILS(HANDLE, ldpc_constellation_describe(c, &info));
    FAILS(HANDLE, ldpc_constellation_free(c));
}

static void mapping(void) {
    const uint8_t bits[] = {0, 0, 0, 1, 1, 0, 1, 0}, packed[] = {0x1a}, bad[] = {0, 0, 0, 2};
    const float want[] = {1, 3, -3, 1};
    float symbols[4], again[4];
    ldpc_constellation c;
    OK(ldpc_constellation_named("16qam", &c));
    OK(ldpc_map(c, bits, 8, symbols, 2));
    OK(ldpc_map_packed(c, packed, 1, again, 2));
    for (int i = 0; i < 4; i++) CHECK(near(symbols[i], want[i] / sqrt(10)) && again[i] == symbols[i]);
    OK(ldpc_map(c, NULL, 0, NULL, 0));
    FAILS(LENGTH, ldpc_map(c, bits, 8, symbols, 1));
    FAILS(LENGTH, ldpc_map_packed(c, bits, 8, symbols, 2));
    FAILS(LENGTH, ldpc_map(c, (uint8_t *)symbols, 8, symbols, 2));
    FAILS(NULL, ldpc_map(c, NULL, 8, symbols, 2));
    FAILS(NULL, ldpc_map(c, bits, 8, NULL, 2));
    FAILS(ARGUMENT, ldpc_map(c, bad, 4, symbols, 1));
}

/* Returns the LLR of the sign of 4-PAM, from its definition. */
static double sign_llr(double y, double n0, int max_log) {
    double p[4];
    for (int i = 0; i < 4; i++) p[i] = exp(-pow(y - (2 * i - 3) / sqrt(10), 2) / n0);
    return max_log ? log(fmax(p[2], p[3]) / fmax(p[0], p[1])) : log((p[2] + p[3]) / (p[0] + p[1]));
}

static void demapping(void) {
    enum { SYMBOLS = 75, BITS = 4 * SYMBOLS };
    float samples[2 * SYMBOLS], turned[2 * SYMBOLS], gains[2 * SYMBOLS], llr[BITS], faded[BITS];
    int8_t steps[BITS];
    ldpc_constellation c;
    ldpc_demapper d[2], other;
    ldpc_demapper_options options = {.backend = "go", .max_log = 1};
    OK(ldpc_constellation_named("16qam", &c));
    OK(ldpc_demapper_new(c, NULL, d));
    OK(ldpc_demapper_new(c, &options, d + 1));
    options.backend = "mmx";
    FAILS(ARGUMENT, ldpc_demapper_new(c, &options, &other));
    options.reserved[3] = 1;
    FAILS(UNSUPPORTED, ldpc_demapper_new(c, &options, &other));
    FAILS(NULL, ldpc_demapper_new(c, NULL, NULL));
    OK(ldpc_constellation_free(c));
    FAILS(HANDLE, ldpc_demapper_new(c, NULL, &other));

    for (int i = 0; i < 2 * SYMBOLS; i += 2) { /* a gain of 2i, with four times the noise, changes nothing */
        samples[i] = sin(i), samples[i + 1] = cos(3 * i);
        gains[i] = 0, gains[i + 1] = 2;
        turned[i] = -2 * samples[i + 1], turned[i + 1] = 2 * samples[i];
    }
    for (int max_log = 0; max_log < 2; max_log++) {
        OK(ldpc_demap(d[max_log], samples, NULL, SYMBOLS, 0.25f, llr, BITS));
        OK(ldpc_demap(d[max_log], turned, gains, SYMBOLS, 1, faded, BITS));
        OK(ldpc_demap_i8(d[max_log], samples, NULL, SYMBOLS, 0.25f, steps, BITS));
        for (int i = 0; i < 2 * SYMBOLS; i++) CHECK(near(llr[i / 2 * 4 + i % 2], sign_llr(samples[i], 0.25, max_log)));
        for (int i = 0; i < BITS; i++) CHECK(near(faded[i], llr[i]) && steps[i] == lrintf(llr[i] * LDPC_INT8_PER_NAT));
    }
    FAILS(NULL, ldpc_demap(*d, NULL, NULL, SYMBOLS, 1, llr, BITS));
    FAILS(NULL, ldpc_demap_i8(*d, samples, NULL, SYMBOLS, 1, NULL, BITS));
    FAILS(LENGTH, ldpc_demap(*d, samples, NULL, SYMBOLS, 1, llr, BITS - 1));
    FAILS(LENGTH, ldpc_demap(*d, samples, NULL, SIZE_MAX, 1, llr, BITS));
    FAILS(LENGTH, ldpc_demap(*d, llr, NULL, SYMBOLS, 1, llr, BITS));
    FAILS(LENGTH, ldpc_demap(*d, samples, llr, SYMBOLS, 1, llr, BITS));
    FAILS(ARGUMENT, ldpc_demap(*d, samples, NULL, SYMBOLS, 0, llr, BITS));
    samples[2 * 40 + 1] = NAN;
    FAILS(ARGUMENT, ldpc_demap(*d, samples, NULL, SYMBOLS, 1, llr, BITS));
    CHECK(strstr(ldpc_last_error(), "sample 40"));
    OK(ldpc_demapper_free(*d));
    FAILS(HANDLE, ldpc_demap(*d, turned, NULL, SYMBOLS, 1, llr, BITS));
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    constellations(argv[1]);
    mapping();
    demapping();
    return 0;
}
