/* Half a row of a cell to a register. */
#include "encode/lookahead/tile.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

void lzg_compare_wasm(lzg_tile a, lzg_tile b, lzg_difference *difference) {
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        const uint32_t *first = a.pixels + cell_offset(cell, a.stride);
        const uint32_t *second = b.pixels + cell_offset(cell, b.stride);
        v128_t columns = wasm_i32x4_splat(0);
        v128_t peaks = columns;
        v128_t squares = columns;
        for (size_t y = 0; y < CELL_SIDE; y++, first += a.stride, second += b.stride) {
#pragma GCC unroll 2
            for (size_t x = 0; x < CELL_SIDE; x += 2) {
                const v128_t steps =
                    wasm_i16x8_sub(wasm_u16x8_load8x8(first + x), wasm_u16x8_load8x8(second + x));
                columns = wasm_i16x8_add(columns, steps);
                peaks = wasm_i16x8_max(peaks, wasm_i16x8_abs(steps));
                squares += wasm_i32x4_dot_i16x8(steps, steps);
            }
        }
        columns = wasm_i16x8_add(columns, wasm_i32x4_shuffle(columns, columns, 2, 3, 0, 1));
        peaks = wasm_i16x8_max(peaks, wasm_i32x4_shuffle(peaks, peaks, 2, 3, 0, 1));
        peaks = wasm_i16x8_max(peaks, wasm_i32x4_shuffle(peaks, peaks, 1, 0, 3, 2));
        const v128_t shifts = wasm_i32x4_dot_i16x8(columns, columns);
        difference->squares[cell] = squares[0] + squares[1] + squares[2] + squares[3];
        difference->shifts[cell] = shifts[0] + shifts[1];
        difference->peaks[cell] =
            max_i16(wasm_i16x8_extract_lane(peaks, 0), wasm_i16x8_extract_lane(peaks, 1));
    }
}
#endif
