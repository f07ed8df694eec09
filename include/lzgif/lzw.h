/* The LZW codec: streams of bytes to variable-width codes and back, with no container.
 * Ownership, threads and failure follow the conventions in common.h. */
#ifndef LZGIF_LZW_H
#define LZGIF_LZW_H

#include "common.h"

LZGIF_BEGIN_DECLARATIONS

typedef enum lzgif_lzw_form {
    LZGIF_LZW_GIF = 0 /* low bit first, widths to 12 bits, clear and end codes */
} lzgif_lzw_form;

typedef enum lzgif_code_kind {
    LZGIF_CODE_CLEAR = 0,
    LZGIF_CODE_END = 1,
    LZGIF_CODE_LITERAL = 2,
    LZGIF_CODE_STRING = 3,
    LZGIF_CODE_KWKWK = 4 /* names the entry that it completes itself */
} lzgif_code_kind;

/* One code, as the decoder met it. Valid during the callback. */
typedef struct lzgif_code_event {
    uint64_t bit;           /* where the code starts in the stream */
    uint64_t position;      /* symbols decoded before it */
    const uint8_t *symbols; /* what it yields */
    uint32_t length;        /* how many symbols that is */
    uint32_t code;
    uint32_t width; /* in bits */
    lzgif_code_kind kind;
    uint32_t entry; /* the entry that it completes (the previous string, then symbols[0]), or 0 */
} lzgif_code_event;

/* Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_code_fn(void *context, const lzgif_code_event *event);

typedef struct lzgif_lzw_options {
    size_t struct_size;
    const lzgif_resources *resources;
    lzgif_lzw_form form;
    uint32_t min_code_size; /* bits in a literal, 1 to 11; default 8 */
    lzgif_code_fn *on_code; /* decoder: called for each code */
    void *context;          /* for on_code */
    bool clear_when_full;   /* encoder: never go on with a full dictionary */
} lzgif_lzw_options;

/* Holds 128 KiB of output, and up to 17 MiB for a stream of very long strings. */
typedef struct lzgif_lzw_decoder lzgif_lzw_decoder;

LZGIF_API lzgif_status lzgif_lzw_decoder_create(const lzgif_lzw_options *options,
                                                lzgif_write_fn *write, void *write_context,
                                                lzgif_lzw_decoder **decoder);

/* Decodes the next piece, of any size, and writes all that it yields, also before an error.
 * Returns LZGIF_NEED_INPUT, or LZGIF_FINISHED once the end code is met. */
LZGIF_API lzgif_status lzgif_lzw_decode(lzgif_lzw_decoder *decoder, const uint8_t *bytes,
                                        size_t size);

/* Bits decoded so far: just past the end code when finished, at the bad code after an error. */
LZGIF_API uint64_t lzgif_lzw_decoder_bit(const lzgif_lzw_decoder *decoder);

LZGIF_API void lzgif_lzw_decoder_destroy(lzgif_lzw_decoder *decoder);

typedef struct lzgif_lzw_encoder lzgif_lzw_encoder;

LZGIF_API lzgif_status lzgif_lzw_encoder_create(const lzgif_lzw_options *options,
                                                lzgif_write_fn *write, void *write_context,
                                                lzgif_lzw_encoder **encoder);

/* Encodes the next piece. The bytes written do not depend on how the input is cut. */
LZGIF_API lzgif_status lzgif_lzw_encode(lzgif_lzw_encoder *encoder, const uint8_t *symbols,
                                        size_t count);

/* Ends the stream. The encoder is then ready for a new one. */
LZGIF_API lzgif_status lzgif_lzw_encoder_finish(lzgif_lzw_encoder *encoder);

LZGIF_API void lzgif_lzw_encoder_destroy(lzgif_lzw_encoder *encoder);

LZGIF_END_DECLARATIONS

#endif
