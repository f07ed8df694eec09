#include "color/nearest.h"

uint32_t lzg_nearest_portable(const lzg_color_table *table, size_t first, size_t step,
                              lzg_color color, uint32_t matches[LANES]) {
    int16_t factors[AXES];
    const int32_t square = match_factors(color, factors);
    uint32_t best = UINT32_MAX;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        int32_t lowest = INT32_MAX;
        for (size_t i = first; i < color_table_blocks(table); i += step) {
            const lzg_match_block *block = &table->blocks[i];
            lowest = min_i32(lowest, block->squares[lane] + block->yx[lane][0] * factors[AXIS_Y] +
                                         block->yx[lane][1] * factors[AXIS_X] +
                                         block->b[lane][0] * factors[AXIS_B]);
        }
        matches[lane] = saturate_u32(lowest + (square << MATCH_BLOCK_BITS)) * LANES + lane;
        best = min_u32(best, matches[lane]);
    }
    return best;
}

void lzg_color_table_fill(lzg_color_table *table, const lzg_color_space *space,
                          const uint32_t *pixels, uint32_t count) {
    table->count = count;
    lzg_colors_of(space, pixels, count, table->colors);
    for (size_t i = count; i < MAX_COLORS; i++) {
        table->colors[i] = table->colors[0];
    }
    for (int32_t i = 0; i < MAX_COLORS; i++) {
        lzg_match_block *block = &table->blocks[i / LANES];
        int16_t factors[AXES];
        const int32_t square = match_factors(table->colors[i], factors);
        block->yx[i % LANES][0] = low_i16(-4 * factors[AXIS_Y]);
        block->yx[i % LANES][1] = low_i16(-4 * factors[AXIS_X]);
        block->b[i % LANES][0] = low_i16(-4 * factors[AXIS_B]);
        block->b[i % LANES][1] = 0;
        block->squares[i % LANES] = (square << MATCH_BLOCK_BITS) + i / LANES;
    }
}
