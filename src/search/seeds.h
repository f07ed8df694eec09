/* Seeds are the colours with which a string may start: a few near the target, from a cached grid.
 */
#ifndef LZG_SEARCH_SEEDS_H
#define LZG_SEARCH_SEEDS_H

#include "lzgif/common.h"
#include "search/beam.h"

enum { SEED_CACHE_BITS = 12 };

typedef struct lzg_seed_slot {
    uint32_t cell; /* of the grid, or 0 */
    uint8_t symbols[MAX_SEED_BLOCKS][LANES];
} lzg_seed_slot;

typedef struct lzg_seeds {
    lzg_nearest_fn *nearest;
    const lzg_color_table *colors;
    uint32_t groups; /* the palette's blocks are dealt out into this many groups */
    lzg_seed_slot slots[1 << SEED_CACHE_BITS];
} lzg_seeds;

void lzg_seeds_prepare(lzg_seeds *seeds, const lzg_color_table *colors, uint32_t groups,
                       const lzgif_resources *resources);

const lzg_seed_slot *lzg_seeds_near(lzg_seeds *seeds, lzg_color color);

/* Fills the seed blocks of a span of `count` pixels. */
void lzg_seeds_fill(lzg_seeds *seeds, const lzg_targets *targets, size_t first, size_t count,
                    lzg_trie *trie);

#endif
