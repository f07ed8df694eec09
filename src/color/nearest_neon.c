#include "base/compiler.h"
#include "color/nearest.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

enum { HALF = LANES / 2 };

static ALWAYS_INLINE int32x4_t ranks_of(const lzg_match_block *block, size_t lane,
                                        const int16_t factors[AXES]) {
    const int16x4x2_t yx = vld2_s16(block->yx[lane]);
    int32x4_t sum = vld1q_s32(block->squares + lane);
    sum = vmlal_n_s16(sum, yx.val[0], factors[AXIS_Y]);
    sum = vmlal_n_s16(sum, yx.val[1], factors[AXIS_X]);
    return vmlal_n_s16(sum, vld2_s16(block->b[lane]).val[0], factors[AXIS_B]);
}

static ALWAYS_INLINE uint32x4_t matches_of(int32x4_t lowest, int32_t square, uint32x4_t lanes) {
    const int32x4_t distances = vaddq_s32(lowest, vdupq_n_s32(square << MATCH_BLOCK_BITS));
    return vmlaq_n_u32(lanes, vreinterpretq_u32_s32(distances), LANES);
}

uint32_t lzg_nearest_neon(const lzg_color_table *table, size_t first, size_t step, lzg_color color,
                          uint32_t matches[LANES]) {
    int16_t factors[AXES];
    const int32_t square = match_factors(color, factors);
    int32x4_t low = vdupq_n_s32(INT32_MAX);
    int32x4_t high = low;
    for (size_t i = first; i < color_table_blocks(table); i += step) {
        low = vminq_s32(low, ranks_of(&table->blocks[i], 0, factors));
        high = vminq_s32(high, ranks_of(&table->blocks[i], HALF, factors));
    }
    const uint32x4_t low_matches = matches_of(low, square, (uint32x4_t){0, 1, 2, 3});
    const uint32x4_t high_matches = matches_of(high, square, (uint32x4_t){4, 5, 6, 7});
    vst1q_u32(matches, low_matches);
    vst1q_u32(matches + HALF, high_matches);
    return vminvq_u32(vminq_u32(low_matches, high_matches));
}
#endif
