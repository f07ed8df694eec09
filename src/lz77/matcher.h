/* Finds the tokens of LZ77. */
#ifndef LZG_LZ77_MATCHER_H
#define LZG_LZ77_MATCHER_H

#include "lzgif/lz77.h"

typedef struct lzg_lz77_matcher {
    lzgif_lz77_options options;
    uint32_t *heads; /* for each hash, the latest place that has it */
    uint32_t *links; /* for each place in the window, the one before with the same hash */
    uint32_t link_mask;
    uint32_t hash_shift;
    uint32_t place;    /* of the next token */
    uint32_t unlinked; /* places before it that are not yet in a chain */
} lzg_lz77_matcher;

/* The options are resolved. `most_input` may keep the tables small. False if out of memory. */
bool lzg_matcher_start(lzg_lz77_matcher *matcher, const lzgif_lz77_options *options,
                       uint64_t most_input, const lzgif_resources *resources);

/* The token at bytes[position], which follows the last token. The bytes before it are the input so
 * far, or a window of it at least. */
lzgif_lz77_token lzg_matcher_next(lzg_lz77_matcher *matcher, const uint8_t *bytes, size_t position,
                                  size_t end);

void lzg_matcher_free(lzg_lz77_matcher *matcher, const lzgif_resources *resources);

#endif
