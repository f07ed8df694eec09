/* The LZW decoder. It writes into a window that its owner provides: a whole frame for the GIF
 * reader, a sliding one for lzw.h. */
#ifndef LZG_LZW_DECODE_H
#define LZG_LZW_DECODE_H

#include "lzgif/lzw.h"
#include "lzw/codes.h"

enum {
    /* Nearly every string is copied with one move of this many bytes. */
    LZW_SHORT_STRING = 16,
    /* The output's limit is checked once for this many short strings. */
    LZW_BATCH_CODES = 512,
    /* A window starts with the strings of the literals, and the output follows. */
    LZW_WINDOW_START = LZW_SYMBOLS + 64,
    /* Past its limit, a window has room for one batch and the longest string with its overrun. */
    LZW_WINDOW_MARGIN = LZW_BATCH_CODES * LZW_SHORT_STRING + LZW_MAX_CODES + 64
};

typedef enum lzg_decode_result {
    LZW_NEEDS_INPUT,
    LZW_OVER_LIMIT,
    LZW_ENDED,
    LZW_BAD_CODE,
    LZW_CANCELLED
} lzg_decode_result;

/* Where in the window a string stands. */
typedef struct lzg_string {
    uint32_t offset;
    uint32_t length;
} lzg_string;

typedef struct lzg_decoder {
    lzg_code_space space;
    uint8_t *window;
    uint32_t position;  /* of the next symbol in the window */
    uint32_t limit;     /* decoding stops once position is past it */
    uint64_t discarded; /* symbols that have been slid out of the window */
    uint64_t bit;       /* of the next code in the stream */
    uint32_t carry;     /* the start of a code that the last piece cut */
    uint32_t carry_bits;
    bool began_with_clear;
    bool deferred_clear;
    lzgif_code_fn *on_code; /* the owner sets these two, and starting a stream keeps them */
    void *context;
    lzg_string strings[LZW_MAX_CODES + 1];
} lzg_decoder;

/* Starts a stream in a zeroed or used decoder. The window has limit + LZW_WINDOW_MARGIN bytes. */
void lzg_decoder_start(lzg_decoder *decoder, uint32_t min_code_size, uint8_t *window,
                       uint32_t limit);

/* Decodes until the result's reason stops it. `used` is all of `size` for LZW_NEEDS_INPUT. */
lzg_decode_result lzg_decoder_run(lzg_decoder *decoder, const uint8_t *bytes, size_t size,
                                  size_t *used);

/* Drops the output that no entry refers to, and moves the rest to the window's start. */
void lzg_decoder_slide(lzg_decoder *decoder);

#endif
