/* The joint search: it chooses symbols and their LZW codes together. */
#ifndef LZG_SEARCH_SEARCH_H
#define LZG_SEARCH_SEARCH_H

#include "base/buffer.h"
#include "search/beam.h"
#include "search/seeds.h"

typedef struct lzg_search_setup {
    const lzg_color_table *colors;
    uint32_t transparent; /* the symbol, or NO_SYMBOL */
    uint32_t min_code_size;
    uint64_t pixels;
    int32_t lambda; /* the cost of a code, in squared error */
    uint32_t beam_width;
    uint32_t seed_blocks;
    bool has_fine_seeds; /* which take longer to find, and suit colours that lie close together */
    int32_t carry_limit; /* of the error that goes to the right, in units of the space */
    bool clear_when_full;
} lzg_search_setup;

/* Since the last clear, from which the beam's cost counts too. */
typedef struct lzg_cycle {
    int64_t codes;
    int64_t pixels;
} lzg_cycle;

typedef struct lzg_search {
    lzg_trie trie;
    lzg_beam beam;
    lzg_seeds seeds;
    lzg_beam_fn *run_beam;
    lzg_search_setup setup;
    lzg_buffer *codes; /* of uint16_t */
    const lzg_targets *targets;
    uint8_t *symbols;
    uint32_t width;       /* of the span */
    uint64_t pixels_left; /* at its start */
    int32_t unpaid;       /* the part of a code's price that the beam does not count */
    uint32_t anchor;      /* the start of the first string that is not committed */
    bool is_open;         /* false before the first pixel and after a clear */
    lzg_cycle cycle;
    lzg_cycle checkpoint; /* the cycle when a clear was last considered */
    int64_t checkpoint_cost;
} lzg_search;

/* The codes go to `codes`. They have clear codes among them, but none at either end. */
void lzg_search_start(lzg_search *search, const lzg_search_setup *setup, lzg_buffer *codes);

/* Pixels come in the order of the stream. These return false if out of memory. */

/* Decides a span: a row, or a part of one. */
bool lzg_search_span(lzg_search *search, const lzg_targets *targets, uint32_t width,
                     uint8_t *symbols);

/* Makes the next pixels transparent. */
bool lzg_search_keep(lzg_search *search, size_t count);

#endif
