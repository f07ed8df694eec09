/* Half a row of a tile to a register. */
#include "encode/denoise/tile.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

void lzg_compare_neon(const lzg_tile *a, const uint32_t *b, size_t stride,
                      lzg_tile_difference *difference) {
    uint16x8_t columns = vdupq_n_u16(0);
    uint8x16_t peaks = vdupq_n_u8(0);
    uint32x4_t squares = vdupq_n_u32(0);
    for (size_t y = 0; y < TILE_SIDE; y++) {
        for (size_t x = 0; x < TILE_SIDE; x += TILE_SIDE / 2) {
            const uint8x16_t first = vreinterpretq_u8_u32(vld1q_u32(a->pixels + y * TILE_SIDE + x));
            const uint8x16_t second = vreinterpretq_u8_u32(vld1q_u32(b + y * stride + x));
            const uint8x16_t distances = vabdq_u8(first, second);
            columns +=
                vsubl_u8(vget_low_u8(first), vget_low_u8(second)) + vsubl_high_u8(first, second);
            peaks = vmaxq_u8(peaks, distances);
            squares =
                vpadalq_u16(squares, vmull_u8(vget_low_u8(distances), vget_low_u8(distances)));
            squares = vpadalq_u16(squares, vmull_high_u8(distances, distances));
        }
    }
    const int16x4_t sums = vreinterpret_s16_u16(vget_low_u16(columns) + vget_high_u16(columns));
    *difference = (lzg_tile_difference){vaddvq_s32(vreinterpretq_s32_u32(squares)),
                                        shift_of(sums[0], sums[1], sums[2]), vmaxvq_u8(peaks)};
}
#endif
