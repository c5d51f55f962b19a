/* ldpc.h: encode and decode binary LDPC codes. C99 or C++.
 *
 * Errors.  A function returns LDPC_OK or a negative status, and
 *   ldpc_last_error has the details. Pointers may not be null unless stated.
 * Handles. A handle is a number that is looked up and never given out twice, so
 *   a zero, freed or foreign one is LDPC_ERROR_HANDLE. A constructor that fails
 *   stores the zero handle.
 * Threads. Any threads may share a code. Other handles serve one call at a time,
 *   from any thread; a second call meanwhile gets LDPC_ERROR_BUSY. The library
 *   does not work in the child of a fork until that calls exec.
 * Memory.  Arrays belong to the caller and are used only during the call. Their
 *   lengths count elements, and must be exact.
 * Floats.  Results do not depend on the caller's floating-point mode, which each
 *   call restores, and which is in force during its accept function.
 * LLRs.    An LLR is ln(P(0)/P(1)): a positive one means bit 0, zero is an
 *   erasure, and infinity a certain bit.
 * Bits.    A byte a bit, 0 or 1; or packed, eight to a byte with the first in
 *   the most significant place, each frame starting a new byte.
 * Growth.  Structures keep their size, and new fields take the place of reserved
 *   ones. Zero a structure before filling it in: zero is always the default.
 *   Later versions may add statuses.
 */
#ifndef LDPC_H
#define LDPC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---- */

typedef int32_t ldpc_status;
enum {
    LDPC_OK = 0,
    LDPC_ERROR_NULL = -1,        /* a pointer is null */
    LDPC_ERROR_HANDLE = -2,      /* a handle is zero, freed or of another kind */
    LDPC_ERROR_BUSY = -3,        /* a handle is in use by another call */
    LDPC_ERROR_LENGTH = -4,      /* an array has the wrong length */
    LDPC_ERROR_ARGUMENT = -5,    /* any other value is refused */
    LDPC_ERROR_NAN = -6,         /* an LLR is not a number */
    LDPC_ERROR_FILE = -7,        /* a file is unreadable or holds no code */
    LDPC_ERROR_UNSUPPORTED = -8, /* a reserved field is not zero */
    LDPC_ERROR_INTERNAL = -9,    /* a bug in the library */
    LDPC_ERROR_MEMORY = -10      /* a decoder would pass max_memory_mib */
};

/* Returns a constant description of any status. */
const char *ldpc_strerror(ldpc_status status);

/* Returns the message of the calling thread's last failed call, or "". It is
 * valid until that thread fails again or ends. */
const char *ldpc_last_error(void);

/* ---- Codes ---- */

typedef struct ldpc_code { uint64_t id; } ldpc_code;

typedef struct ldpc_code_info {
    uint32_t k;           /* message bits */
    uint32_t n;           /* columns of H: the bits of a whole codeword */
    uint32_t transmitted; /* bits sent: n less the punctured and shortened,
                           * and two zeros more in ccsds-c2-n8160 */
    uint32_t checks;      /* rows of H */
    uint32_t edges;       /* ones in H */
    uint32_t decode_only; /* 1 if it has no encoder; k is then 0 unless the message is given */
    uint32_t reserved[10];
    char fingerprint[128]; /* of H: a string of 64 hexadecimal digits */
} ldpc_code_info;

/* Makes a preset, such as "C1". */
ldpc_status ldpc_code_preset(const char *name, ldpc_code *code);

/* Makes a preset or a standard code, such as "nr-bg1-z384", "wifi-n1944-r1_2" or
 * "dvb-s2-short-r8_9", in any letter case. It has its standard's puncturing and
 * bit order. For an unknown name, ldpc_last_error suggests the nearest. */
ldpc_status ldpc_code_builtin(const char *name, ldpc_code *code);

typedef struct ldpc_builtin_info {
    char name[64];
    char standard[64];          /* such as "5G NR (3GPP TS 38.212)"; "" for a preset */
    uint32_t k, n, transmitted; /* as in ldpc_code_info */
    uint32_t reserved[13];
} ldpc_builtin_info;

/* These list the names for ldpc_code_builtin, with an index from 0 to count-1. A
 * later version may give a name another index. */
ldpc_status ldpc_builtin_count(size_t *count);
ldpc_status ldpc_builtin_describe(size_t index, ldpc_builtin_info *info);

/* Makes the punctured simplex code of length n whose polynomial has the given
 * exponents, ascending from 0. */
ldpc_status ldpc_code_taps(const uint32_t *taps, size_t count, size_t n, ldpc_code *code);

/* Reads an alist, .qc, Matrix Market, dense, base-matrix, .npy, .npz, .mat or
 * .pchk file, or lists under a comment such as "% read as rows". z is the
 * circulant size of a bare base matrix, and otherwise 0. */
ldpc_status ldpc_code_file(const char *path, size_t z, ldpc_code *code);

/* The same without the elimination that an encoder needs, in time linear in the
 * file. Such a code decodes to codewords and posteriors. It has no encoder and
 * no osd, and no message or accept unless it is given message positions. */
ldpc_status ldpc_code_file_decode_only(const char *path, size_t z, ldpc_code *code);

/* The next five make a new code, to be freed separately, and leave base alone. */

/* Gives a simplex code the length n, counted before any lift. */
ldpc_status ldpc_code_with_length(ldpc_code base, size_t n, ldpc_code *code);

/* Lifts a simplex code by z-by-z circulants, with one shift for each tap. */
ldpc_status ldpc_code_lift(ldpc_code base, size_t z, const uint32_t *shifts, size_t count, ldpc_code *code);

/* Leaves the given columns, counted from 0, unsent. */
ldpc_status ldpc_code_puncture(ldpc_code base, const uint32_t *columns, size_t count, ldpc_code *code);

/* Makes the given columns zero and unsent. Each takes a bit from the message. */
ldpc_status ldpc_code_shorten(ldpc_code base, const uint32_t *columns, size_t count, ldpc_code *code);

/* Puts message bit i in columns[i]. The k columns must be an information set.
 * Radford Neal's and GNU Radio's encoders put the message last. */
ldpc_status ldpc_code_with_message_positions(ldpc_code base, const uint32_t *columns, size_t count, ldpc_code *code);

/* Writes the column of each of the k message bits: by default the first that can be. */
ldpc_status ldpc_code_message_positions(ldpc_code code, uint32_t *columns, size_t count);

/* Reports the sizes and the fingerprint. */
ldpc_status ldpc_code_describe(ldpc_code code, ldpc_code_info *info);

/* Frees the handle. Whatever was made from it goes on working. */
ldpc_status ldpc_code_free(ldpc_code code);

/* ---- Encoding ---- */

typedef struct ldpc_encoder { uint64_t id; } ldpc_encoder;

ldpc_status ldpc_encoder_new(ldpc_code code, ldpc_encoder *encoder);
ldpc_status ldpc_encoder_free(ldpc_encoder encoder);

/* Writes the transmitted bits of a message of k bits. */
ldpc_status ldpc_encode(ldpc_encoder encoder, const uint8_t *message, size_t message_len, uint8_t *sent, size_t sent_len);
ldpc_status ldpc_encode_packed(ldpc_encoder encoder, const uint8_t *message, size_t message_len, uint8_t *sent, size_t sent_len);

/* Given the first have >= k bits of a codeword, writes those that follow, up to
 * the end of the array or, packed, up to bit want. That may exceed n. It needs
 * a simplex code or a lift that is neither punctured nor shortened. */
ldpc_status ldpc_extend(ldpc_encoder encoder, uint8_t *codeword, size_t codeword_len, size_t have);
ldpc_status ldpc_extend_packed(ldpc_encoder encoder, uint8_t *codeword, size_t codeword_len, size_t have, size_t want);

/* ---- Decoding ---- */

typedef struct ldpc_decoder { uint64_t id; } ldpc_decoder;

/* An int8 LLR counts half nats. 127, -127 and -128 are certain bits. */
enum { LDPC_INT8_PER_NAT = 2 };

/* Judges a packed message of len bytes, typically by its CRC, and returns
 * non-zero to accept it and stop. It is asked after each iteration, or under
 * no_early_stop after the last. With threads > 1 calls are concurrent, on the
 * library's threads. It must return: no longjmp and no exception. A codeword that
 * it rejects ends the iterations, unconverged; with osd the search goes on. */
typedef int (*ldpc_accept_fn)(void *context, const uint8_t *message, size_t len);

/* The order in which checks are updated. Layered needs about half the iterations. */
#define LDPC_SCHEDULE_FLOODING 0
#define LDPC_SCHEDULE_LAYERED 1

typedef struct ldpc_options {
    const char *backend;   /* null for the fastest, or such as "go" or "avx2" */
    const char *algorithm; /* "sum-product" (null) or "min-sum" */
    const char *precision; /* "f32" or "i8"; null is "f32", or "i8" for min-sum */
    ldpc_accept_fn accept; /* may be null */
    void *accept_context;  /* passed to accept for as long as the decoder lives */
    uint32_t max_iterations; /* 0 means 100 */
    uint32_t threads;        /* that share a batch; 0 means the caller's alone */
    uint32_t no_early_stop;  /* non-zero runs every iteration */
    uint32_t redundant_checks; /* non-zero adds the rows of h(x^2) and so on, where n > 2k */
    uint32_t osd;            /* non-zero passes failed frames to ordered-statistics decoding */
    uint32_t osd_order;      /* 0 to 3; needs osd */
    uint32_t osd_candidates; /* the most that it tries for a frame; 0 means 100000 */
    uint32_t schedule;       /* LDPC_SCHEDULE_FLOODING or LDPC_SCHEDULE_LAYERED */
    float llr_scale;         /* multiplies every LLR; 0 means 1 */
    float llr_clip;          /* then limits it, in nats, so that none is certain; 0 means no limit */
    uint32_t max_memory_mib; /* refuses a decoder that would take more; 0 means 2048 */
    uint32_t reserved[17];
} ldpc_options;

/* Where decoded frames go, back to back. An array that is null with length 0 is
 * not wanted. None may overlap another, the LLRs or the results. */
typedef struct ldpc_output {
    uint8_t *message; /* k bits a frame */
    size_t message_len;
    uint8_t *codeword; /* n bits a frame */
    size_t codeword_len;
    float *posterior; /* n LLRs a frame */
    size_t posterior_len;
    uint32_t packed; /* non-zero packs message and codeword */
    uint32_t reserved[11];
} ldpc_output;

/* The stage that produced a frame: belief propagation, or ordered-statistics
 * decoding, which always gives a codeword and never counts as converged. */
#define LDPC_STAGE_BP 0
#define LDPC_STAGE_OSD 1

typedef struct ldpc_result {
    ldpc_status status;   /* LDPC_OK or LDPC_ERROR_NAN */
    uint32_t converged;   /* 1 if all checks hold, no bit is unknown, and accept, if set,
                           * agreed. Without accept it may be a wrong codeword. */
    uint32_t accepted;    /* 1 if accept agreed; parity bits may still be wrong */
    uint32_t iterations;
    uint32_t unsatisfied; /* checks that the output fails */
    uint32_t stage;       /* LDPC_STAGE_BP or LDPC_STAGE_OSD */
    uint32_t candidates;  /* codewords that ordered-statistics decoding tried */
    uint32_t reserved[5];
} ldpc_result;

typedef struct ldpc_kernel_info {
    char name[128];     /* a generated kernel's name, or "table" */
    char backend[32];
    uint32_t generated; /* 1 if the kernel was generated for this code */
    uint32_t lanes;     /* values in a vector */
    uint32_t redundant_checks; /* rows that the option added; 0 if the code has none */
    uint32_t frame_per_lane; /* 1 if a batch has a frame in each lane; speed then keeps
                              * rising up to some thousands of frames in a call */
    uint32_t batch_frames;   /* the least frames in a call that are decoded that way, or 1 */
    uint32_t reserved[19];
} ldpc_kernel_info;

/* Makes a decoder. Null options are the defaults. */
ldpc_status ldpc_decoder_new(ldpc_code code, const ldpc_options *options, ldpc_decoder *decoder);
ldpc_status ldpc_decoder_free(ldpc_decoder decoder);

/* Reports which kernel the decoder chose. */
ldpc_status ldpc_decoder_kernel(ldpc_decoder decoder, ldpc_kernel_info *info);

/* Decodes one frame, with an LLR for each transmitted bit. Not to converge is no
 * error: the best guess is written. Either type of LLR suits either precision. */
ldpc_status ldpc_decode(ldpc_decoder decoder, const float *llr, size_t llr_len, const ldpc_output *output, ldpc_result *result);
ldpc_status ldpc_decode_i8(ldpc_decoder decoder, const int8_t *llr, size_t llr_len, const ldpc_output *output, ldpc_result *result);

/* Decodes frames that lie back to back, faster than one by one. A frame with a
 * NaN gets LDPC_ERROR_NAN in its result and zeros in the output; the others
 * still decode, and the call then returns LDPC_ERROR_NAN. */
ldpc_status ldpc_decode_batch(ldpc_decoder decoder, const float *llr, size_t llr_len, const ldpc_output *output, ldpc_result *results, size_t frames);
ldpc_status ldpc_decode_batch_i8(ldpc_decoder decoder, const int8_t *llr, size_t llr_len, const ldpc_output *output, ldpc_result *results, size_t frames);

/* Decodes the first k+1 or more LLRs of a frame of a simplex code or a lift, as
 * the code of that length. Codeword and posterior have that length too. */
ldpc_status ldpc_decode_prefix(ldpc_decoder decoder, const float *llr, size_t llr_len, const ldpc_output *output, ldpc_result *result);
ldpc_status ldpc_decode_prefix_i8(ldpc_decoder decoder, const int8_t *llr, size_t llr_len, const ldpc_output *output, ldpc_result *result);

/* ---- 5G NR (3GPP TS 38.212) ---- */

/* One transmission of a code block, which has no CRC of its own. */
typedef struct ldpc_nr_block {
    uint32_t base_graph; /* 1 or 2 */
    uint32_t z;          /* one of the 51 lifting sizes */
    uint32_t k_prime;    /* message bits, without the fillers */
    uint32_t e;          /* bits sent */
    uint32_t rv;         /* redundancy version, 0 to 3 */
    uint32_t qm;         /* bits in a symbol: 1, 2, 4, 6, 8 or 10; 0 means 1 */
    uint32_t n_cb;       /* length of the circular buffer; 0 means all of it */
    uint32_t reserved[9];
} ldpc_nr_block;

/* One transmission of a transport block. */
typedef struct ldpc_nr_transport {
    uint32_t a;        /* message bits, without any CRC */
    float rate;        /* target code rate of the first transmission, in 1024ths */
    uint32_t g;        /* bits sent */
    uint32_t rv, qm;   /* as in a code block */
    uint32_t layers;   /* 1 to 4; 0 means 1 */
    uint32_t tbs_lbrm; /* limits the circular buffers; 0 means no limit */
    uint32_t reserved[9];
} ldpc_nr_transport;

typedef struct ldpc_nr_result {
    uint32_t passed;     /* 1 if every CRC holds */
    uint32_t blocks;     /* code blocks */
    uint32_t skipped;    /* those that had passed before */
    uint32_t failed;     /* those whose own CRC does not hold */
    uint32_t iterations; /* summed over the code blocks */
    uint32_t reserved[11];
} ldpc_nr_result;

/* Reports how many code blocks a transport block has, and describes one, counted from 0. */
ldpc_status ldpc_nr_segment(const ldpc_nr_transport *transport, size_t index, ldpc_nr_block *block, size_t *count);

/* A transmitter and a receiver take any size in each call. */
typedef struct ldpc_nr_transmitter { uint64_t id; } ldpc_nr_transmitter;
typedef struct ldpc_nr_receiver { uint64_t id; } ldpc_nr_receiver;

ldpc_status ldpc_nr_transmitter_new(ldpc_nr_transmitter *transmitter);
ldpc_status ldpc_nr_transmitter_free(ldpc_nr_transmitter transmitter);

/* Writes the bits that are sent, before scrambling. Non-zero packed applies to both arrays. */
ldpc_status ldpc_nr_encode(ldpc_nr_transmitter transmitter, const ldpc_nr_transport *transport, const uint8_t *message, size_t message_len, uint8_t *sent, size_t sent_len, uint32_t packed);
ldpc_status ldpc_nr_encode_block(ldpc_nr_transmitter transmitter, const ldpc_nr_block *block, const uint8_t *message, size_t message_len, uint8_t *sent, size_t sent_len, uint32_t packed);

/* The memory of one HARQ process: its LLRs so far, and the code blocks that have passed. */
typedef struct ldpc_nr_soft { uint64_t id; } ldpc_nr_soft;

ldpc_status ldpc_nr_soft_new(ldpc_nr_soft *soft);
ldpc_status ldpc_nr_soft_free(ldpc_nr_soft soft);

/* Empties it for a new block. */
ldpc_status ldpc_nr_soft_reset(ldpc_nr_soft soft);

/* Reports 1 if it holds a code block of that index that has passed, and otherwise 0. */
ldpc_status ldpc_nr_soft_passed(ldpc_nr_soft soft, size_t index, uint32_t *passed);

/* Null options are the defaults. Threads share the code blocks of a transport block, and
 * accept judges only code blocks that come on their own. */
ldpc_status ldpc_nr_receiver_new(const ldpc_options *options, ldpc_nr_receiver *receiver);
ldpc_status ldpc_nr_receiver_free(ldpc_nr_receiver receiver);

/* Combines one transmission with soft, which may be null if no other will follow, and
 * writes output.message. A failed CRC is no error. After an error, soft is as it was. */
ldpc_status ldpc_nr_decode(ldpc_nr_receiver receiver, const ldpc_nr_transport *transport, const float *llr, size_t llr_len, const ldpc_nr_soft *soft, const ldpc_output *output, ldpc_nr_result *result);
ldpc_status ldpc_nr_decode_i8(ldpc_nr_receiver receiver, const ldpc_nr_transport *transport, const int8_t *llr, size_t llr_len, const ldpc_nr_soft *soft, const ldpc_output *output, ldpc_nr_result *result);
ldpc_status ldpc_nr_decode_block(ldpc_nr_receiver receiver, const ldpc_nr_block *block, const float *llr, size_t llr_len, const ldpc_nr_soft *soft, const ldpc_output *output, ldpc_result *result);
ldpc_status ldpc_nr_decode_block_i8(ldpc_nr_receiver receiver, const ldpc_nr_block *block, const int8_t *llr, size_t llr_len, const ldpc_nr_soft *soft, const ldpc_output *output, ldpc_result *result);

/* ---- Mapping and demapping ---- */

/* A complex number is two floats, the real part first, as in float _Complex and
 * std::complex<float>. A count is of such pairs. */

/* Labelled points. Any threads may share one. A symbol's first bit is the most
 * significant of its label. */
typedef struct ldpc_constellation { uint64_t id; } ldpc_constellation;

typedef struct ldpc_constellation_info {
    double energy; /* the mean of |point|^2 */
    uint32_t bits_per_symbol;
    uint32_t points;
    uint32_t reserved[12];
    char name[128];
} ldpc_constellation_info;

/* Makes "bpsk", "qpsk", "16qam", "64qam" or "256qam", with 5G's labels and a mean
 * energy of 1. That BPSK lies on the diagonal. */
ldpc_status ldpc_constellation_named(const char *name, ldpc_constellation *constellation);

/* Takes 2, 4, 8 and so on up to 4096 distinct points, in the order of their
 * labels. They are not scaled. */
ldpc_status ldpc_constellation_new(const float *points, size_t count, ldpc_constellation *constellation);

/* Reads such points from lines of "re im" or "label re im". A file that does
 * not hold them is LDPC_ERROR_FILE. */
ldpc_status ldpc_constellation_file(const char *path, ldpc_constellation *constellation);

ldpc_status ldpc_constellation_describe(ldpc_constellation constellation, ldpc_constellation_info *info);
ldpc_status ldpc_constellation_points(ldpc_constellation constellation, float *points, size_t count);

/* Frees the handle. Its demappers go on working. */
ldpc_status ldpc_constellation_free(ldpc_constellation constellation);

/* Writes count symbols, one for every bits_per_symbol bits. */
ldpc_status ldpc_map(ldpc_constellation constellation, const uint8_t *bits, size_t bits_len, float *symbols, size_t count);
ldpc_status ldpc_map_packed(ldpc_constellation constellation, const uint8_t *bits, size_t bits_len, float *symbols, size_t count);

typedef struct ldpc_demapper { uint64_t id; } ldpc_demapper;

typedef struct ldpc_demapper_options {
    const char *backend; /* null for the fastest, or such as "go" or "avx2" */
    uint32_t max_log;    /* non-zero counts only the nearest points, which is faster */
    uint32_t reserved[13];
} ldpc_demapper_options;

/* Makes a demapper. Null options are the defaults. */
ldpc_status ldpc_demapper_new(ldpc_constellation constellation, const ldpc_demapper_options *options, ldpc_demapper *demapper);
ldpc_status ldpc_demapper_free(ldpc_demapper demapper);

/* Writes bits_per_symbol LLRs for each of count samples, ready to decode. The
 * model is sample = gain * point + noise. noise_variance is E|noise|^2, or N0:
 * twice the variance of the real part. Null gains are all 1, and a gain of 0 gives
 * erasures. int8 LLRs saturate at 126 and -126, short of certainty. A sample or
 * gain that is not finite is LDPC_ERROR_ARGUMENT, and leaves llr partly written. */
ldpc_status ldpc_demap(ldpc_demapper demapper, const float *samples, const float *gains, size_t count, float noise_variance, float *llr, size_t llr_len);
ldpc_status ldpc_demap_i8(ldpc_demapper demapper, const float *samples, const float *gains, size_t count, float noise_variance, int8_t *llr, size_t llr_len);

/* ---- Incremental redundancy ---- */

/* Collects the transmissions of one frame. Many buffers can share a decoder. */
typedef struct ldpc_buffer { uint64_t id; } ldpc_buffer;

/* Makes an empty buffer for frames of up to the code's transmitted bits. */
ldpc_status ldpc_buffer_new(ldpc_code code, ldpc_buffer *buffer);
ldpc_status ldpc_buffer_free(ldpc_buffer buffer);

/* Adds the LLRs of the bits from offset on. Pieces may overlap, repeat, leave
 * gaps and come in any order. After an error the buffer is as it was. */
ldpc_status ldpc_buffer_add(ldpc_buffer buffer, size_t offset, const float *llr, size_t llr_len);
ldpc_status ldpc_buffer_add_i8(ldpc_buffer buffer, size_t offset, const int8_t *llr, size_t llr_len);

/* Reports the length of the prefix that ldpc_decode_buffer would decode. */
ldpc_status ldpc_buffer_length(ldpc_buffer buffer, size_t *length);

/* Empties the buffer for a new frame. */
ldpc_status ldpc_buffer_reset(ldpc_buffer buffer);

/* Is ldpc_decode_prefix on what the buffer holds, which it leaves as it is. */
ldpc_status ldpc_decode_buffer(ldpc_decoder decoder, ldpc_buffer buffer, const ldpc_output *output, ldpc_result *result);

#ifdef __cplusplus
}
#endif

#endif
