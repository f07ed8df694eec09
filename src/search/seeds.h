/* Seeds are the symbols with which a string may start at a pixel. They stand in blocks of the trie,
 * as if they were the children of an empty string. */
#ifndef LZG_SEARCH_SEEDS_H
#define LZG_SEARCH_SEEDS_H

#include "lzgif/common.h"
#include "search/beam.h"

enum { SEED_CACHE_BITS = 12, SEED_SLOTS = 1 << SEED_CACHE_BITS };

typedef struct lzg_seeds {
    lzg_nearest_fn *nearest;
    const lzg_color_table *colors;
    lzg_trie *trie;
    int32_t cell_size;
    uint32_t groups;            /* the palette's blocks are dealt out into this many groups */
    uint32_t cells[SEED_SLOTS]; /* of the grid, that each block is for; or 0 */
} lzg_seeds;

/* The trie has been started. */
void lzg_seeds_prepare(lzg_seeds *seeds, const lzg_color_table *colors, lzg_trie *trie,
                       uint32_t groups, bool is_fine, const lzgif_resources *resources);

/* Gives each pixel of a stride the first of its blocks. A fixed pixel has only one. */
void lzg_find_seeds(lzg_seeds *seeds, const lzg_targets *targets, size_t first, size_t count,
                    uint16_t *blocks);

#endif
