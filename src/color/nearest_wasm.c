#include "base/compiler.h"
#include "color/nearest.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

enum { HALF = LANES / 2 };

static ALWAYS_INLINE v128_t ranks_of(const lzg_match_block *block, size_t lane, v128_t yx,
                                     v128_t b) {
    return wasm_i32x4_add(wasm_i32x4_add(wasm_v128_load(block->squares + lane),
                                         wasm_i32x4_dot_i16x8(wasm_v128_load(block->yx[lane]), yx)),
                          wasm_i32x4_dot_i16x8(wasm_v128_load(block->b[lane]), b));
}

static ALWAYS_INLINE v128_t matches_of(v128_t lowest, int32_t square, v128_t lanes) {
    const v128_t distances = wasm_i32x4_add(lowest, wasm_i32x4_splat(square << MATCH_BLOCK_BITS));
    return wasm_v128_or(wasm_i32x4_shl(distances, 3), lanes);
}

uint32_t lzg_nearest_wasm(const lzg_color_table *table, size_t first, size_t step, lzg_color color,
                          uint32_t matches[LANES]) {
    int16_t factors[AXES];
    const int32_t square = match_factors(color, factors);
    const v128_t b = wasm_i16x8_splat(factors[AXIS_B]);
    const v128_t yx =
        wasm_i16x8_shuffle(wasm_i16x8_splat(factors[AXIS_Y]), wasm_i16x8_splat(factors[AXIS_X]), 0,
                           8, 1, 9, 2, 10, 3, 11);
    v128_t low = wasm_i32x4_splat(INT32_MAX);
    v128_t high = low;
    for (size_t i = first; i < color_table_blocks(table); i += step) {
        low = wasm_i32x4_min(low, ranks_of(&table->blocks[i], 0, yx, b));
        high = wasm_i32x4_min(high, ranks_of(&table->blocks[i], HALF, yx, b));
    }
    low = matches_of(low, square, wasm_i32x4_make(0, 1, 2, 3));
    high = matches_of(high, square, wasm_i32x4_make(4, 5, 6, 7));
    wasm_v128_store(matches, low);
    wasm_v128_store(matches + HALF, high);
    v128_t best = wasm_u32x4_min(low, high);
    best = wasm_u32x4_min(best, wasm_i32x4_shuffle(best, best, 2, 3, 0, 1));
    return wasm_u32x4_extract_lane(wasm_u32x4_min(best, wasm_i32x4_shuffle(best, best, 1, 0, 3, 2)),
                                   0);
}
#endif
