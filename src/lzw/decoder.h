/* The LZW decoder's state. It writes into a window that its owner provides: a whole frame for the
 * GIF reader, a sliding one for lzw.h. */
#ifndef LZG_LZW_DECODER_H
#define LZG_LZW_DECODER_H

#include "lzgif/lzw.h"
#include "lzw/bit_source.h"
#include "lzw/codes.h"

enum {
    /* Nearly every string is copied with one move of this many bytes. */
    LZW_SHORT_STRING = 16,
    /* The output's limit is checked once for this many short strings. */
    LZW_BATCH_CODES = 512,
    /* A window starts with the strings of the literals, and the output follows. */
    LZW_WINDOW_START = LZW_SYMBOLS + 64,
    /* The length of a clear or end code, of an unexpected literal, and of an entry that has left
       the window. It sends them off the fast loop's main path. */
    LZW_NOT_IN_WINDOW = 2 * LZW_WIDE_CODES
};

/* Where in the window a string stands. */
typedef struct lzg_string {
    uint32_t offset;
    uint32_t length;
} lzg_string;

/* What the owner sets once. Both arrays have an item for each code, and one more. */
typedef struct lzg_decoder_parts {
    lzg_string *strings;
    uint16_t *prefixes; /* null only for GIF, whose strings never leave the window */
    lzgif_code_fn *on_code;
    void *context;
    bool has_slack; /* eight bytes past the end of any input may be loaded */
} lzg_decoder_parts;

typedef struct lzg_decoder {
    lzg_decoder_parts parts;
    lzg_code_space space;
    uint8_t *window;
    uint32_t position;    /* of the next symbol in the window */
    uint32_t limit;       /* decoding stops once position is past it */
    uint64_t discarded;   /* symbols that have been dropped from the window */
    uint64_t bit;         /* of the next code in the stream */
    uint64_t group_start; /* the bit from which the groups of a .Z file count */
    lzg_carry carry;
    uint32_t expected; /* literals that are in the window from the start */
    bool met_unexpected;
    bool began_with_clear;
    bool deferred_clear;
    bool had_late_clear;
} lzg_decoder;

/* Past its limit, a window has room for one batch and the longest string with its overrun. */
static inline size_t window_margin(uint32_t codes) {
    return LZW_BATCH_CODES * LZW_SHORT_STRING + codes + 64;
}

#endif
