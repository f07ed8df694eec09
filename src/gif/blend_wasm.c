/* Blends 16 indexes at a time. A group that is all transparent is skipped with one compare. */
#include "base/compiler.h"
#include "gif/blend.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

enum { GROUP = 16, LANES = 4 };

static ALWAYS_INLINE v128_t look_up(const uint32_t *colors, const uint8_t *indexes) {
    v128_t found = wasm_v128_load32_zero(colors + indexes[0]);
    found = wasm_v128_load32_lane(colors + indexes[1], found, 1);
    found = wasm_v128_load32_lane(colors + indexes[2], found, 2);
    return wasm_v128_load32_lane(colors + indexes[3], found, 3);
}

static void blend_row(uint32_t *pixels, const uint8_t *indexes, size_t count,
                      const lzg_paint *paint) {
    const v128_t transparent = wasm_u8x16_splat(paint->transparent_index);
    const bool may_skip = paint->has_transparent;
    size_t i = 0;
    for (; i + GROUP <= count; i += GROUP) {
        if (may_skip && !wasm_v128_any_true(wasm_v128_load(indexes + i) ^ transparent)) {
            continue;
        }
#pragma GCC unroll 4
        for (size_t k = 0; k < GROUP; k += LANES) {
            const v128_t over = look_up(paint->pixels, indexes + i + k);
            const v128_t under = wasm_v128_load(pixels + i + k);
            wasm_v128_store(pixels + i + k, over | (under & (over == 0)));
        }
    }
    lzg_blend_row(pixels + i, indexes + i, count - i, paint);
}

void lzg_blend_wasm(const lzg_rows *rows, const lzg_paint *paint) {
    blend_rows(rows, paint, blend_row);
}
#endif
