/* The vector operations, for vectors of LDPC_VECTOR_BYTES. They are written with
 * the vector extensions of GCC and Clang. The few that those cannot express in
 * one instruction use an intrinsic where there is one. */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if LDPC_VECTOR_BYTES == 64 && defined(__AVX512BW__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define LDPC_X86(op, x, y) _mm512_##op((__m512i)(x), (__m512i)(y))
#define LDPC_SIGNS_F32(x) _mm512_movepi32_mask((__m512i)(x))
#define LDPC_SIGNS_I8(x) _mm512_movepi8_mask((__m512i)(x))
#elif LDPC_VECTOR_BYTES == 32 && defined(__AVX2__)
#include <immintrin.h>
#define LDPC_X86(op, x, y) _mm256_##op((__m256i)(x), (__m256i)(y))
#define LDPC_SIGNS_F32(x) (uint32_t)_mm256_movemask_ps((__m256)(x))
#define LDPC_SIGNS_I8(x) (uint32_t)_mm256_movemask_epi8((__m256i)(x))
#elif LDPC_VECTOR_BYTES == 16 && defined(__SSE2__)
#include <emmintrin.h>
#define LDPC_X86(op, x, y) _mm_##op((__m128i)(x), (__m128i)(y))
#define LDPC_SIGNS_F32(x) (uint32_t)_mm_movemask_ps((__m128)(x))
#define LDPC_SIGNS_I8(x) (uint32_t)_mm_movemask_epi8((__m128i)(x))
#elif LDPC_VECTOR_BYTES == 16 && defined(__aarch64__) && defined(__ARM_NEON) && !defined(__AARCH64EB__)
#include <arm_neon.h>
#define LDPC_NEON(op, type, x, y) op((type)(x), (type)(y))
#endif

#define LDPC_INLINE static inline __attribute__((always_inline, unused))

typedef float vf32 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
typedef int32_t vi32 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
typedef uint32_t vu32 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
/* As many bytes as a vector has floats. */
typedef int8_t vquarter __attribute__((vector_size(LDPC_VECTOR_BYTES / 4)));
typedef int16_t vi16 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
typedef uint16_t vu16 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
typedef int8_t vi8 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
/* Bytes are held unsigned, so that wrapping round is defined. */
typedef uint8_t vu8 __attribute__((vector_size(LDPC_VECTOR_BYTES)));
/* A sum in 16 bits: the lanes in the low and in the high byte of each word. */
typedef struct { vi16 low, high; } vwide;

LDPC_INLINE vf32 f32_all(float x) { const vf32 zero = {0}; return zero + x; }
LDPC_INLINE vf32 f32_load(const float *p) { vf32 x; memcpy(&x, p, sizeof x); return x; }
LDPC_INLINE void f32_store(float *p, vf32 x) { memcpy(p, &x, sizeof x); }
LDPC_INLINE vf32 f32_xor(vf32 x, vf32 y) { return (vf32)((vi32)x ^ (vi32)y); }
LDPC_INLINE vf32 f32_with_sign(vf32 x, vf32 sign) { return (vf32)((vi32)x ^ ((vi32)sign & INT32_MIN)); }
LDPC_INLINE vf32 f32_from_bits(vf32 x) { return (vf32)__builtin_convertvector(x, vi32); }
LDPC_INLINE vf32 f32_bits(vf32 x) { return __builtin_convertvector((vi32)x, vf32); }
LDPC_INLINE vf32 f32_fraction(vf32 x) { return x - f32_bits(f32_from_bits(x)); }
LDPC_INLINE vf32 f32_pattern(uint32_t x) { const vu32 zero = {0}; return (vf32)(zero + x); }
LDPC_INLINE vf32 f32_and(vf32 x, vf32 y) { return (vf32)((vi32)x & (vi32)y); }
LDPC_INLINE vf32 f32_or(vf32 x, vf32 y) { return (vf32)((vi32)x | (vi32)y); }
LDPC_INLINE vf32 f32_add_bits(vf32 x, vf32 y) { return (vf32)((vu32)x + (vu32)y); }
LDPC_INLINE vf32 f32_equal(vf32 x, vf32 y) { return (vf32)((vi32)x == (vi32)y); }
LDPC_INLINE vf32 f32_select(vf32 mask, vf32 x, vf32 y) { return (vf32)(((vi32)x & (vi32)mask) | ((vi32)y & ~(vi32)mask)); }
LDPC_INLINE vf32 f32_significand(vf32 x) { return (vf32)(((vi32)x & 0x7fffff) | 127 << 23); }
LDPC_INLINE vf32 f32_load_bytes(const int8_t *p) {
	vquarter x;
	memcpy(&x, p, sizeof x);
	return __builtin_convertvector(__builtin_convertvector(x, vi32), vf32);
}

LDPC_INLINE vf32 f32_reciprocal(vf32 x) {
#if defined(LDPC_X86) && LDPC_VECTOR_BYTES == 64
	return (vf32)_mm512_maskz_rcp14_ps(0xffff, (__m512)x);
#elif defined(LDPC_X86) && LDPC_VECTOR_BYTES == 32
	return (vf32)_mm256_rcp_ps((__m256)x);
#else
	return 1 / x;
#endif
}

/* The bit patterns of magnitudes order as the numbers do. */
#if defined(LDPC_NEON)
LDPC_INLINE vf32 f32_min(vf32 x, vf32 y) { return (vf32)LDPC_NEON(vminq_s32, int32x4_t, x, y); }
LDPC_INLINE vf32 f32_max(vf32 x, vf32 y) { return (vf32)LDPC_NEON(vmaxq_s32, int32x4_t, x, y); }
#elif defined(LDPC_X86) && LDPC_VECTOR_BYTES > 16
LDPC_INLINE vf32 f32_min(vf32 x, vf32 y) { return (vf32)LDPC_X86(min_epi32, x, y); }
LDPC_INLINE vf32 f32_max(vf32 x, vf32 y) { return (vf32)LDPC_X86(max_epi32, x, y); }
#else
LDPC_INLINE vf32 f32_min(vf32 x, vf32 y) { return f32_select((vf32)((vi32)x < (vi32)y), x, y); }
LDPC_INLINE vf32 f32_max(vf32 x, vf32 y) { return f32_select((vf32)((vi32)x < (vi32)y), y, x); }
#endif

LDPC_INLINE vf32 f32_magnitude(vf32 x, vf32 limit) { return f32_min((vf32)((vi32)x & INT32_MAX), limit); }
LDPC_INLINE vf32 f32_raise(vf32 x, vf32 least) { return (vf32)((vi32)f32_max(x, least) & ((vi32)x != 0)); }

LDPC_INLINE uint64_t f32_signs(vf32 x) {
#if defined(LDPC_SIGNS_F32)
	return LDPC_SIGNS_F32(x);
#elif defined(LDPC_NEON)
	const vi32 weights = {1, 2, 4, 8};
	return (uint64_t)vaddvq_s32((int32x4_t)(((vi32)x < 0) & weights));
#else
	uint64_t signs = 0;
	for (int i = 0; i < LDPC_VECTOR_BYTES / 4; i++)
		signs |= (uint64_t)(((vi32)x)[i] < 0) << i;
	return signs;
#endif
}

LDPC_INLINE vu8 i8_all(uint8_t x) { const vu8 zero = {0}; return zero + x; }
LDPC_INLINE vu8 i8_load(const int8_t *p) { vu8 x; memcpy(&x, p, sizeof x); return x; }
LDPC_INLINE void i8_store(int8_t *p, vu8 x) { memcpy(p, &x, sizeof x); }
LDPC_INLINE vu8 i8_select(vu8 mask, vu8 x, vu8 y) { return (x & mask) | (y & ~mask); }
LDPC_INLINE vu8 i8_negative(vu8 x) { return (vu8)((vi8)x < 0); }
LDPC_INLINE vu8 i8_with_sign(vu8 x, vu8 sign) { return (x ^ i8_negative(sign)) - i8_negative(sign); }
/* step where x is below the limit, and 0 elsewhere. */
LDPC_INLINE vu8 i8_below(vu8 x, uint8_t limit, uint8_t step) { return (vu8)(x < limit) & step; }

#if defined(LDPC_X86)
LDPC_INLINE vu8 i8_min(vu8 x, vu8 y) { return (vu8)LDPC_X86(min_epu8, x, y); }
LDPC_INLINE vu8 i8_max(vu8 x, vu8 y) { return (vu8)LDPC_X86(max_epu8, x, y); }
LDPC_INLINE vu8 i8_reduce(vu8 x, vu8 y) { return (vu8)LDPC_X86(subs_epu8, x, y); }
LDPC_INLINE vu8 i8_add_sat(vu8 x, vu8 y) { return (vu8)LDPC_X86(adds_epi8, x, y); }
LDPC_INLINE vu8 i8_sub_sat(vu8 x, vu8 y) { return (vu8)LDPC_X86(subs_epi8, x, y); }
#elif defined(LDPC_NEON)
LDPC_INLINE vu8 i8_min(vu8 x, vu8 y) { return (vu8)LDPC_NEON(vminq_u8, uint8x16_t, x, y); }
LDPC_INLINE vu8 i8_max(vu8 x, vu8 y) { return (vu8)LDPC_NEON(vmaxq_u8, uint8x16_t, x, y); }
LDPC_INLINE vu8 i8_reduce(vu8 x, vu8 y) { return (vu8)LDPC_NEON(vqsubq_u8, uint8x16_t, x, y); }
LDPC_INLINE vu8 i8_add_sat(vu8 x, vu8 y) { return (vu8)LDPC_NEON(vqaddq_s8, int8x16_t, x, y); }
LDPC_INLINE vu8 i8_sub_sat(vu8 x, vu8 y) { return (vu8)LDPC_NEON(vqsubq_s8, int8x16_t, x, y); }
#else
LDPC_INLINE vu8 i8_min(vu8 x, vu8 y) { return i8_select((vu8)(x < y), x, y); }
LDPC_INLINE vu8 i8_max(vu8 x, vu8 y) { return i8_select((vu8)(x < y), y, x); }
LDPC_INLINE vu8 i8_reduce(vu8 x, vu8 y) { return x - i8_min(x, y); }
/* An overflow flips the sign away from that of x, and saturates towards it. */
LDPC_INLINE vu8 i8_add_sat(vu8 x, vu8 y) {
	return i8_select(i8_negative(~(x ^ y) & (x ^ (x + y))), i8_negative(x) ^ 127, x + y);
}
LDPC_INLINE vu8 i8_sub_sat(vu8 x, vu8 y) {
	return i8_select(i8_negative((x ^ y) & (x ^ (x - y))), i8_negative(x) ^ 127, x - y);
}
#endif

LDPC_INLINE vu8 i8_abs(vu8 x) { return i8_min(x, -x); }
LDPC_INLINE vu8 i8_symmetric(vu8 x) { return x - (vu8)(x == 128); }

/* Adding 1.5 * 2^23 leaves the nearest integer, ties to even, in the low bits. */
LDPC_INLINE vquarter i8_round_quarter(vf32 x) {
	return __builtin_convertvector((vi32)(f32_with_sign(f32_magnitude(x, f32_all(127)), x) + 12582912.0f), vquarter);
}

LDPC_INLINE vu8 i8_round(vf32 a, vf32 b, vf32 c, vf32 d) {
	const vquarter quarters[] = {i8_round_quarter(a), i8_round_quarter(b), i8_round_quarter(c), i8_round_quarter(d)};
	vu8 x;
	memcpy(&x, quarters, sizeof x);
	return x;
}

LDPC_INLINE uint64_t i8_signs(vu8 x) {
#if defined(LDPC_SIGNS_I8)
	return LDPC_SIGNS_I8(x);
#elif defined(LDPC_NEON)
	const vu8 weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
	const uint8x16_t bits = (uint8x16_t)(i8_negative(x) & weights);
	return (uint64_t)vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
#else
	uint64_t signs = 0;
	for (int i = 0; i < LDPC_VECTOR_BYTES; i++)
		signs |= (uint64_t)(x[i] >> 7) << i;
	return signs;
#endif
}

LDPC_INLINE vwide wide_add(vwide x, vwide y) { const vwide sum = {x.low + y.low, x.high + y.high}; return sum; }
LDPC_INLINE vwide wide_of(vu8 x) { const vwide wide = {(vi16)((vu16)x << 8) >> 8, (vi16)x >> 8}; return wide; }

LDPC_INLINE vu16 wide_saturate(vi16 x) {
	const vi16 fits = (vu16)x + 128 < 256;
	return (vu16)((x & fits) | (((x >> 15) ^ 127) & ~fits));
}

LDPC_INLINE vu8 wide_narrow(vwide x) { return (vu8)((wide_saturate(x.low) & 255) | wide_saturate(x.high) << 8); }

/* Writes the lowest bytes of a word, the least significant first. */
LDPC_INLINE void put_bytes(uint8_t *p, uint64_t x, size_t bytes) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	x = __builtin_bswap64(x);
#endif
	memcpy(p, &x, bytes);
}
