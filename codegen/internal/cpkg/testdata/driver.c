/* Serves the tests' requests for a code generated under the name "code". Every
 * buffer has its exact size, so that the sanitizers see any access beyond it. */
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "code.h"

#define REQUIRE(x) do { if (!(x)) { fprintf(stderr, "line %d: %s\n", __LINE__, #x); exit(1); } } while (0)

static void misuse(void) {
	static char w[CODE_WORKSPACE_BYTES];
	static float llr[CODE_TRANSMITTED], posterior[CODE_N];
	static uint8_t message[CODE_K], frame[CODE_N];
	const size_t n = CODE_TRANSMITTED;
	code_result r = {7, 7, 7};
	REQUIRE(code_decode(NULL, sizeof w, llr, n, NULL, NULL, &r) == CODE_ERROR_NULL);
	REQUIRE(code_decode(w, sizeof w, NULL, n, NULL, NULL, &r) == CODE_ERROR_NULL);
	REQUIRE(code_decode_int8(w, sizeof w, NULL, n, NULL, NULL, &r) == CODE_ERROR_NULL);
	REQUIRE(code_decode(w, sizeof w, llr, n, NULL, NULL, NULL) == CODE_ERROR_NULL);
	REQUIRE(code_decode(w, sizeof w - 1, llr, n, NULL, NULL, &r) == CODE_ERROR_WORKSPACE);
	REQUIRE(code_decode(w, sizeof w, llr, n + 1, NULL, NULL, &r) == CODE_ERROR_LENGTH);
	REQUIRE(code_decode(w, sizeof w, llr, CODE_SHORTEST - 1, NULL, NULL, &r) == CODE_ERROR_LENGTH);
	const code_options options[] = {{3, 0, 0}, {-1, 0, 0}, {0, -1, 0}};
	const code_output wrong[] = {{message, CODE_K - 1, NULL, 0, NULL, 0}, {NULL, 0, frame, 0, NULL, 0}, {NULL, 0, NULL, 0, posterior, CODE_N + 1}};
	const code_output missing[] = {{NULL, CODE_K, NULL, 0, NULL, 0}, {NULL, 0, NULL, CODE_N, NULL, 0}, {NULL, 0, NULL, 0, NULL, CODE_N}};
	for (int i = 0; i < 3; i++) {
		REQUIRE(code_decode(w, sizeof w, llr, n, &options[i], NULL, &r) == CODE_ERROR_OPTION);
		REQUIRE(code_decode(w, sizeof w, llr, n, NULL, &wrong[i], &r) == CODE_ERROR_LENGTH);
		REQUIRE(code_decode(w, sizeof w, llr, n, NULL, &missing[i], &r) == CODE_ERROR_NULL);
	}
	llr[n - 1] = -__builtin_nanf("");
	REQUIRE(code_decode(w, sizeof w, llr, n, NULL, NULL, &r) == CODE_ERROR_NAN && r.iterations == 7);
	REQUIRE(code_decode_scaled(w, sizeof w, llr, n, 2, 12, NULL, NULL, &r) == CODE_ERROR_NAN);
	llr[n - 1] = 0;
	const float refused[] = {-1, __builtin_inff(), __builtin_nanf("")};
	for (int i = 0; i < 3; i++) {
		REQUIRE(code_decode_scaled(w, sizeof w, llr, n, refused[i], 0, NULL, NULL, &r) == CODE_ERROR_OPTION);
		REQUIRE(code_decode_scaled(w, sizeof w, llr, n, 0, refused[i], NULL, NULL, &r) == CODE_ERROR_OPTION);
	}
	REQUIRE(code_decode(w, sizeof w, llr, n, NULL, NULL, &r) == CODE_OK && !r.converged && r.iterations == 100);

	REQUIRE(code_encode(NULL, sizeof w, message, CODE_K, frame, n) == CODE_ERROR_NULL);
	REQUIRE(code_encode(w, sizeof w, NULL, CODE_K, frame, n) == CODE_ERROR_NULL);
	REQUIRE(code_encode(w, sizeof w, message, CODE_K, NULL, n) == CODE_ERROR_NULL);
	REQUIRE(code_encode(w, sizeof w - 1, message, CODE_K, frame, n) == CODE_ERROR_WORKSPACE);
	REQUIRE(code_encode(w, sizeof w, message, CODE_K + 1, frame, n) == CODE_ERROR_LENGTH);
	REQUIRE(code_encode(w, sizeof w, message, CODE_K, frame, n + 1) == CODE_ERROR_LENGTH);
	message[CODE_K - 1] = 2;
	REQUIRE(code_encode(w, sizeof w, message, CODE_K, frame, n) == CODE_ERROR_BIT);
}

static void *get(size_t bytes) {
	void *p = malloc(bytes);
	REQUIRE(p && fread(p, 1, bytes, stdin) == bytes);
	return p;
}

/* The control register, without its record of exceptions. */
#if defined(__x86_64__)
enum { flush_to_zero = 0x8040 };
static uint64_t control(void) { return __builtin_ia32_stmxcsr() & ~0x3fu; }
static void setControl(uint64_t x) { __builtin_ia32_ldmxcsr((unsigned)x); }
#elif defined(__aarch64__)
enum { flush_to_zero = 1 << 24 };
static uint64_t control(void) { uint64_t x; __asm__ volatile("mrs %0, fpcr" : "=r"(x)); return x; }
static void setControl(uint64_t x) { __asm__ volatile("msr fpcr, %0" : : "r"(x)); }
#else
enum { flush_to_zero = 0 };
static uint64_t control(void) { return 0; }
static void setControl(uint64_t x) { (void)x; }
#endif

static void setMode(int mode) {
	const int roundings[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
	REQUIRE(fesetround(roundings[flush_to_zero != 0 ? mode % 4 : 0]) == 0);
	setControl((control() & ~(uint64_t)flush_to_zero) | (mode & 4 ? (uint64_t)flush_to_zero : 0));
}

int main(void) {
	misuse();
	struct { code_options options; int int8, length, columns, repeats, mode; float scale, clip; } q;
	for (size_t offset = 0; fread(&q, sizeof q, 1, stdin) == 1; offset = (offset + 7) % 64) {
		const size_t n = (size_t)q.length, columns = (size_t)q.columns;
		char *memory = (char *)malloc(offset + CODE_WORKSPACE_BYTES), *w = memory + offset;
		uint8_t *message = (uint8_t *)get(CODE_K), *frame = (uint8_t *)malloc(n);
		void *llr = get(q.int8 ? n : n * sizeof(float));
		const code_output out = {message, CODE_K, (uint8_t *)malloc(columns), columns, (float *)malloc(columns * sizeof(float)), columns};
		code_result r = {0, 0, 0};
		memset(w, 0xff, CODE_WORKSPACE_BYTES);
		REQUIRE(code_encode(w, CODE_WORKSPACE_BYTES, message, CODE_K, frame, n) == CODE_OK);
		const clock_t start = clock();
		const int scaled = q.scale != 0 || q.clip != 0;
		setMode(q.mode);
		const uint64_t before = control();
		for (int i = 0; i < q.repeats && !scaled; i++)
			REQUIRE((q.int8 ? code_decode_int8(w, CODE_WORKSPACE_BYTES, (int8_t *)llr, n, &q.options, &out, &r)
				: code_decode(w, CODE_WORKSPACE_BYTES, (float *)llr, n, &q.options, &out, &r)) == CODE_OK);
		if (scaled)
			REQUIRE((q.int8 ? code_decode_int8_scaled(w, CODE_WORKSPACE_BYTES, (int8_t *)llr, n, q.scale, q.clip, &q.options, &out, &r)
				: code_decode_scaled(w, CODE_WORKSPACE_BYTES, (float *)llr, n, q.scale, q.clip, &q.options, &out, &r)) == CODE_OK);
		REQUIRE(control() == before);
		setMode(0);
		const float seconds = (float)(clock() - start) / CLOCKS_PER_SEC;
		fwrite(&r, sizeof r, 1, stdout);
		fwrite(&seconds, sizeof seconds, 1, stdout);
		fwrite(frame, 1, n, stdout);
		fwrite(message, 1, CODE_K, stdout);
		fwrite(out.codeword, 1, columns, stdout);
		fwrite(out.posterior, sizeof(float), columns, stdout);
		free(memory), free(message), free(frame), free(llr), free(out.codeword), free(out.posterior);
	}
	return 0;
}
