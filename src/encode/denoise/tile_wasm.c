/* Half a row of a tile to a register. */
#include "encode/denoise/tile.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

void lzg_compare_wasm(const lzg_tile *a, const uint32_t *b, size_t stride,
                      lzg_tile_difference *difference) {
    v128_t columns = wasm_i32x4_splat(0);
    v128_t peaks = columns;
    v128_t squares = columns;
    for (size_t y = 0; y < TILE_SIDE; y++) {
#pragma GCC unroll 4
        for (size_t x = 0; x < TILE_SIDE; x += 2) {
            const v128_t steps = wasm_i16x8_sub(wasm_u16x8_load8x8(a->pixels + y * TILE_SIDE + x),
                                                wasm_u16x8_load8x8(b + y * stride + x));
            columns = wasm_i16x8_add(columns, steps);
            peaks = wasm_i16x8_max(peaks, wasm_i16x8_abs(steps));
            squares += wasm_i32x4_dot_i16x8(steps, steps);
        }
    }
    columns = wasm_i16x8_add(columns, wasm_i32x4_shuffle(columns, columns, 2, 3, 0, 1));
    peaks = wasm_i16x8_max(peaks, wasm_i32x4_shuffle(peaks, peaks, 2, 3, 0, 1));
    peaks = wasm_i16x8_max(peaks, wasm_i32x4_shuffle(peaks, peaks, 1, 0, 3, 2));
    *difference = (lzg_tile_difference){
        squares[0] + squares[1] + squares[2] + squares[3],
        shift_of(wasm_i16x8_extract_lane(columns, 0), wasm_i16x8_extract_lane(columns, 1),
                 wasm_i16x8_extract_lane(columns, 2)),
        saturate_u8(max_i16(wasm_i16x8_extract_lane(peaks, 0), wasm_i16x8_extract_lane(peaks, 1)))};
}
#endif
