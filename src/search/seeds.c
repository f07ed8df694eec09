/* A free pixel's seeds are a few colours near its target, and transparency. They are cached for the
 * cells of a grid. A fixed pixel's are its symbol and transparency. */
#include "search/seeds.h"

#include "base/compiler.h"
#include "base/hash.h"

enum {
    /* Two steps. A coarse grid has four, which is about the spacing of a film's palette. */
    CELL_SHIFT = 7,
    CELL_BITS = 16 - CELL_SHIFT,
    /* After the cache: a block for each symbol and for none, and then blocks for the pixels whose
       slot is in use by the same stride. */
    FIRST_FIXED_BLOCK = FIRST_SEED_BLOCK + SEED_SLOTS,
    FIRST_OWN_BLOCK = FIRST_FIXED_BLOCK + NO_SYMBOL + 1
};

_Static_assert(FIRST_OWN_BLOCK + STRIDE * MAX_SEED_BLOCKS <= TRIE_BLOCKS, "too few blocks");

/* Whether it has children changes, so the beam has to ask. */
static lzg_color seed_of(const lzg_trie *trie, uint32_t symbol) {
    return with_spare(trie->roots[symbol], trie->roots[symbol].link | LINK_HAS_CHILDREN);
}

static void fill_fixed_block(lzg_trie *trie, uint32_t symbol) {
    lzg_color *lanes = trie->blocks[FIRST_FIXED_BLOCK + symbol].lane;
    const uint32_t first =
        min_u32(symbol != NO_SYMBOL ? symbol : trie->transparent, MAX_COLORS - 1);
    for (size_t lane = 0; lane < LANES; lane++) {
        lanes[lane] = trie->roots[first];
    }
    lanes[1] = seed_of(trie, first);
    if (trie->transparent != NO_SYMBOL && trie->transparent != first) {
        lanes[LANES - 1] = seed_of(trie, trie->transparent);
    }
}

void lzg_seeds_prepare(lzg_seeds *seeds, const lzg_color_table *colors, lzg_trie *trie,
                       uint32_t groups, bool is_fine, const lzgif_resources *resources) {
    seeds->cell_size = (is_fine ? 1 : 2) << CELL_SHIFT;
    seeds->nearest = BEST_KERNEL(resources, lzg_nearest);
    seeds->colors = colors;
    seeds->trie = trie;
    seeds->groups = color_table_blocks(colors) >= groups ? groups : 1;
    memset(seeds->cells, 0, sizeof seeds->cells);
    for (uint32_t symbol = 0; symbol < colors->count; symbol++) {
        fill_fixed_block(trie, symbol);
    }
    fill_fixed_block(trie, NO_SYMBOL);
}

/* By the cell's centre, so that the answer does not depend on what the cache has seen. Transparency
 * takes the lane of the furthest. */
static void fill_blocks(const lzg_seeds *seeds, uint32_t first_block, lzg_color color) {
    lzg_trie *trie = seeds->trie;
    for (size_t k = 0; k < AXES; k++) {
        color.axis[k] = low_i16((color.axis[k] & -seeds->cell_size) + seeds->cell_size / 2);
    }
    for (size_t group = 0; group < seeds->groups; group++) {
        lzg_color *lanes = trie->blocks[first_block + group].lane;
        uint32_t matches[LANES];
        uint32_t furthest = 0;
        seeds->nearest(seeds->colors, group, seeds->groups, color, matches);
        for (size_t lane = 0; lane < LANES; lane++) {
            const uint8_t index = match_index(matches[lane]);
            lanes[lane] = seed_of(trie, index < seeds->colors->count ? index : 0);
            furthest = max_u32(furthest, matches[lane]);
        }
        if (group == 0 && trie->transparent != NO_SYMBOL) {
            lanes[furthest % LANES] = seed_of(trie, trie->transparent);
        }
    }
}

/* `blocks` has those of the `index` pixels before. */
static NEVER_INLINE uint32_t miss(lzg_seeds *seeds, uint32_t slot, uint32_t cell, lzg_color color,
                                  const uint16_t *blocks, size_t index) {
    bool is_in_use = false;
    for (size_t i = 0; i < index; i++) {
        is_in_use |= blocks[i] == FIRST_SEED_BLOCK + slot;
    }
    const uint32_t block =
        is_in_use ? FIRST_OWN_BLOCK + low_u32(index) * MAX_SEED_BLOCKS : FIRST_SEED_BLOCK + slot;
    seeds->cells[slot] = is_in_use ? seeds->cells[slot] : cell;
    fill_blocks(seeds, block, color);
    return block;
}

static uint32_t cell_of(lzg_color color) {
    uint32_t cell = 1;
    for (size_t k = 0; k < AXES; k++) {
        cell = cell << CELL_BITS | ((color.axis[k] >> CELL_SHIFT) & ((1 << CELL_BITS) - 1));
    }
    return cell;
}

void lzg_find_seeds(lzg_seeds *seeds, const lzg_targets *targets, size_t first, size_t count,
                    uint16_t *blocks) {
    const lzg_color *colors = targets->colors + first;
    const uint8_t *rules = targets->rules + first;
    const lzg_color grid = color_from(-seeds->cell_size, -seeds->cell_size, -seeds->cell_size, 0);
    const uint32_t slot_mask = SEED_SLOTS - seeds->groups;
    for (size_t i = 0; i < count; i++) {
        if ((rules[i] & IS_FIXED) != 0) {
            blocks[i] = low_u16(FIRST_FIXED_BLOCK + (uint32_t)colors[i].symbol);
            continue;
        }
        const uint32_t cell = cell_of((lzg_color){.bits = colors[i].bits & grid.bits});
        const uint32_t slot = (cell * GOLDEN_RATIO) >> (32 - SEED_CACHE_BITS) & slot_mask;
        blocks[i] = low_u16(RARELY(seeds->cells[slot] != cell)
                                ? miss(seeds, slot, cell, colors[i], blocks, i)
                                : FIRST_SEED_BLOCK + slot);
        __builtin_prefetch(&seeds->trie->blocks[blocks[i]]);
    }
}
