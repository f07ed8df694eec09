/* Nearest colours. A palette is searched in blocks of eight, and each of the eight lanes yields
 * its own nearest: a cheap way to a handful of close colours, among which is the closest. */
#ifndef LZG_COLOR_NEAREST_H
#define LZG_COLOR_NEAREST_H

#include "color/color_set.h"
#include "color/space.h"

enum { LANES = 8, MAX_COLOR_BLOCKS = MAX_COLORS / LANES };

enum {
    /* Matching works in eighths of a step. */
    MATCH_UNIT = COLOR_STEP / 8,
    MATCH_BLOCK_BITS = 5
};

/* With |a - b|^2 = |a|^2 - 2 a.b + |b|^2, ranking a block takes two multiplications a lane. The
 * colours are scaled so that the sum comes out above the block's number. */
typedef struct lzg_match_block {
    int16_t yx[LANES][2];
    int16_t b[LANES][2];
    int32_t squares[LANES];
} lzg_match_block;

/* Lanes past the last colour repeat the first. */
typedef struct lzg_color_table {
    lzg_color colors[MAX_COLORS];
    lzg_match_block blocks[MAX_COLOR_BLOCKS];
    uint32_t count;
} lzg_color_table;

/* Fills `matches` with the best of each lane among every `step`th block from `first`, and returns
 * the best of all. A match is its distance above its index, so the lowest is the best. */
typedef uint32_t lzg_nearest_fn(const lzg_color_table *table, size_t first, size_t step,
                                lzg_color color, uint32_t matches[LANES]);
lzg_nearest_fn lzg_nearest_portable;
lzg_nearest_fn lzg_nearest_avx2;
lzg_nearest_fn lzg_nearest_neon;
lzg_nearest_fn lzg_nearest_wasm;

/* `count` is 1 or more. */
void lzg_color_table_fill(lzg_color_table *table, const lzg_color_space *space,
                          const uint32_t *pixels, uint32_t count);

static inline size_t color_table_blocks(const lzg_color_table *table) {
    return (table->count + LANES - 1) / LANES;
}

/* The wanted colour as the blocks need it. Returns its own square. */
static inline int32_t match_factors(lzg_color color, int16_t factors[AXES]) {
    int32_t square = 0;
    for (size_t k = 0; k < AXES; k++) {
        const int32_t value = color.axis[k] / MATCH_UNIT;
        factors[k] = low_i16(-4 * value);
        square += value * value;
    }
    return square;
}

static inline uint8_t match_index(uint32_t match) {
    return low_u8(match);
}

static inline uint32_t match_distance(uint32_t match) {
    return match >> 8;
}

/* The index of the table's colour that is nearest to a pixel. */
static inline uint8_t nearest_index(lzg_nearest_fn *nearest, const lzg_color_table *table,
                                    const lzg_color_space *space, uint32_t pixel) {
    uint32_t matches[LANES];
    return match_index(nearest(table, 0, 1, lzg_color_of(space, pixel), matches));
}

#endif
