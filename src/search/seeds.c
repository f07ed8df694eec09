#include "search/seeds.h"

#include "base/compiler.h"
#include "base/hash.h"

enum {
    /* Four steps, which is about the spacing of a good palette. */
    CELL_SHIFT = 8,
    CELL_BITS = 16 - CELL_SHIFT
};

void lzg_seeds_prepare(lzg_seeds *seeds, const lzg_color_table *colors, uint32_t groups,
                       const lzgif_resources *resources) {
    seeds->nearest = BEST_KERNEL(resources, lzg_nearest);
    seeds->colors = colors;
    seeds->groups = color_table_blocks(colors) >= groups ? groups : 1;
    memset(seeds->slots, 0, sizeof seeds->slots);
}

/* By the cell's centre, so that the answer does not depend on what the cache has seen. */
static NEVER_INLINE void fill_slot(const lzg_seeds *seeds, lzg_seed_slot *slot, lzg_color color) {
    for (size_t k = 0; k < AXES; k++) {
        color.axis[k] = low_i16((color.axis[k] & -(1 << CELL_SHIFT)) + (1 << (CELL_SHIFT - 1)));
    }
    for (size_t group = 0; group < min_u32(seeds->groups, MAX_SEED_BLOCKS); group++) {
        uint32_t matches[LANES];
        seeds->nearest(seeds->colors, group, seeds->groups, color, matches);
        for (size_t lane = 0; lane < LANES; lane++) {
            const uint8_t index = match_index(matches[lane]);
            slot->symbols[group][lane] = index < seeds->colors->count ? index : 0;
        }
    }
}

const lzg_seed_slot *lzg_seeds_near(lzg_seeds *seeds, lzg_color color) {
    uint32_t cell = 1;
    for (size_t k = 0; k < AXES; k++) {
        cell = cell << CELL_BITS | ((color.axis[k] >> CELL_SHIFT) & ((1 << CELL_BITS) - 1));
    }
    lzg_seed_slot *slot = &seeds->slots[(cell * GOLDEN_RATIO) >> (32 - SEED_CACHE_BITS)];
    if (slot->cell != cell) {
        slot->cell = cell;
        fill_slot(seeds, slot, color);
    }
    return slot;
}

void lzg_seeds_fill(lzg_seeds *seeds, const lzg_targets *targets, size_t first, size_t count,
                    lzg_trie *trie) {
    for (size_t i = 0; i < count; i++) {
        const lzg_color target = targets->colors[first + i];
        lzg_color_block *blocks = &trie->blocks[seed_block(i, 0)];
        if ((targets->rules[first + i] & IS_FIXED) != 0) {
            lzg_fill_block(blocks, trie->roots[target.symbol % MAX_COLORS], 1);
            continue;
        }
        const lzg_seed_slot *slot = lzg_seeds_near(seeds, target);
        for (size_t group = 0; group < seeds->groups; group++) {
            for (size_t lane = 0; lane < LANES; lane++) {
                blocks[group].lane[lane] = trie->roots[slot->symbols[group][lane]];
            }
        }
    }
}
