/* Blends 16 indexes at a time. A group that is all transparent is skipped with one compare, and a
 * small palette is looked up inside registers, a channel at a time. */
#include "base/compiler.h"
#include "gif/blend.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

enum { GROUP = 16, LANES = 4, CHANNELS = 3 };

static ALWAYS_INLINE void put_small_group(void *pixels, uint8x16_t indexes, uint8x16_t skipped,
                                          const lzg_paint *paint) {
    uint8x16x4_t channels = vld4q_u8(pixels);
    for (size_t k = 0; k < CHANNELS; k++) {
        const uint8x16x2_t plane = {
            {vld1q_u8(paint->planes[k]), vld1q_u8(paint->planes[k] + GROUP)}};
        channels.val[k] = vbslq_u8(skipped, channels.val[k], vqtbl2q_u8(plane, indexes));
    }
    channels.val[CHANNELS] = vornq_u8(channels.val[CHANNELS], skipped);
    vst4q_u8(pixels, channels);
}

static ALWAYS_INLINE void put_group(uint32_t *pixels, const uint8_t *indexes,
                                    const uint32_t *colors) {
    for (size_t i = 0; i < GROUP; i += LANES) {
        const uint32x4_t over = {colors[indexes[i]], colors[indexes[i + 1]], colors[indexes[i + 2]],
                                 colors[indexes[i + 3]]};
        vst1q_u32(pixels + i, vbslq_u32(vceqzq_u32(over), vld1q_u32(pixels + i), over));
    }
}

static void blend_row(uint32_t *pixels, const uint8_t *indexes, size_t count,
                      const lzg_paint *paint) {
    const uint8x16_t transparent = vdupq_n_u8(paint->transparent_index);
    const uint8x16_t may_skip = vdupq_n_u8(paint->has_transparent ? UINT8_MAX : 0);
    size_t i = 0;
    /* A large opaque palette leaves nothing to do but the portable loop's loads and stores. */
    for (; (paint->is_small || paint->has_transparent) && i + GROUP <= count; i += GROUP) {
        const uint8x16_t group = vld1q_u8(indexes + i);
        const uint8x16_t skipped = vandq_u8(vceqq_u8(group, transparent), may_skip);
        if (vminvq_u8(skipped) != 0) {
            continue;
        }
        if (paint->is_small) {
            put_small_group(pixels + i, group, skipped, paint);
        } else {
            put_group(pixels + i, indexes + i, paint->pixels);
        }
    }
    lzg_blend_row(pixels + i, indexes + i, count - i, paint);
}

void lzg_blend_neon(const lzg_rows *rows, const lzg_paint *paint) {
    blend_rows(rows, paint, blend_row);
}
#endif
