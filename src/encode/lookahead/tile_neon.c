/* A row of a cell to a register. */
#include "encode/lookahead/tile.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

static inline uint8x16_t load_row(lzg_tile tile, size_t cell, size_t y) {
    return vreinterpretq_u8_u32(
        vld1q_u32(tile.pixels + cell_offset(cell, tile.stride) + y * tile.stride));
}

void lzg_compare_neon(lzg_tile a, lzg_tile b, lzg_difference *difference) {
    for (size_t cell = 0; cell < TILE_CELLS; cell++) {
        uint16x8_t columns = vdupq_n_u16(0);
        uint8x16_t peaks = vdupq_n_u8(0);
        uint32x4_t squares = vdupq_n_u32(0);
        for (size_t y = 0; y < CELL_SIDE; y++) {
            const uint8x16_t first = load_row(a, cell, y);
            const uint8x16_t second = load_row(b, cell, y);
            const uint8x16_t distances = vabdq_u8(first, second);
            columns +=
                vsubl_u8(vget_low_u8(first), vget_low_u8(second)) + vsubl_high_u8(first, second);
            peaks = vmaxq_u8(peaks, distances);
            squares =
                vpadalq_u16(squares, vmull_u8(vget_low_u8(distances), vget_low_u8(distances)));
            squares = vpadalq_u16(squares, vmull_high_u8(distances, distances));
        }
        const int16x4_t totals =
            vreinterpret_s16_u16(vget_low_u16(columns) + vget_high_u16(columns));
        difference->squares[cell] = vaddvq_s32(vreinterpretq_s32_u32(squares));
        difference->shifts[cell] = vaddvq_s32(vmull_s16(totals, totals));
        difference->peaks[cell] = vmaxvq_u8(peaks);
    }
}
#endif
