/* Four pixels at a time, with the tables read a lane at a time. */
#include "base/compiler.h"
#include "color/space.h"

#ifdef LZG_HAVE_NEON
#include <arm_neon.h>

enum { WIDTH = 4 };

static ALWAYS_INLINE int32x4_t roots_of(const lzg_color_space *space,
                                        const uint64_t responses[WIDTH], size_t cone) {
    uint32x4_t own;
    uint32x4_t ends;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < WIDTH; lane++) {
        const uint32_t response = (responses[lane] >> cone * RESPONSE_BITS) % (1U << RESPONSE_BITS);
        uint32_t pair = 0;
        memcpy(&pair, space->cube_root + (response >> FRACTION_BITS), sizeof pair);
        own[lane] = response;
        ends[lane] = pair;
    }
    const uint16x4_t fraction = vand_u16(vmovn_u32(own), vdup_n_u16((1 << FRACTION_BITS) - 1));
    const uint32x4_t below =
        vmull_u16(vmovn_u32(ends), vsub_u16(vdup_n_u16(1 << FRACTION_BITS), fraction));
    return vreinterpretq_s32_u32(
        vshrq_n_u32(vmlal_u16(below, vshrn_n_u32(ends, 16), fraction), FRACTION_BITS));
}

void lzg_convert_neon(const lzg_color_space *space, const uint32_t *pixels, size_t groups,
                      lzg_color *colors) {
    for (size_t i = 0; i < groups * COLOR_GROUP; i += WIDTH) {
        uint64_t responses[WIDTH];
        for (size_t lane = 0; lane < WIDTH; lane++) {
            responses[lane] = responses_to(space, pixels + i + lane);
        }
        const int32x4_t l = roots_of(space, responses, 0);
        const int32x4_t m = roots_of(space, responses, 1);
        const int32x4_t s = roots_of(space, responses, 2);
        const int16x4x4_t axes = {
            {vshrn_n_s32(l + m, 2), vshrn_n_s32(vmulq_n_s32(l - m, X_SCALE), 6),
             vshrn_n_s32(vmulq_n_s32(s + s - l - m, B_SCALE), 8), vdup_n_s16(0)}};
        vst4_s16(colors[i].axis, axes);
    }
}
#endif
