/* Four pixels at a time, with the tables read a lane at a time. */
#include "base/compiler.h"
#include "color/space.h"

#ifdef LZG_HAVE_WASM_SIMD
#include <wasm_simd128.h>

enum { WIDTH = 4 };

static ALWAYS_INLINE uint32_t response_of(uint64_t responses, size_t cone) {
    return (responses >> cone * RESPONSE_BITS) % (1U << RESPONSE_BITS);
}

static ALWAYS_INLINE v128_t roots_of(const lzg_color_space *space, const uint64_t responses[WIDTH],
                                     size_t cone) {
    const uint32_t own[WIDTH] = {response_of(responses[0], cone), response_of(responses[1], cone),
                                 response_of(responses[2], cone), response_of(responses[3], cone)};
    v128_t ends = wasm_v128_load32_zero(space->cube_root + (own[0] >> FRACTION_BITS));
    ends = wasm_v128_load32_lane(space->cube_root + (own[1] >> FRACTION_BITS), ends, 1);
    ends = wasm_v128_load32_lane(space->cube_root + (own[2] >> FRACTION_BITS), ends, 2);
    ends = wasm_v128_load32_lane(space->cube_root + (own[3] >> FRACTION_BITS), ends, 3);
    const v128_t fraction = wasm_v128_and(wasm_u32x4_make(own[0], own[1], own[2], own[3]),
                                          wasm_i32x4_splat((1 << FRACTION_BITS) - 1));
    const v128_t below = wasm_v128_and(ends, wasm_i32x4_splat(UINT16_MAX));
    const v128_t rise = wasm_i32x4_sub(wasm_u32x4_shr(ends, 16), below);
    return wasm_i32x4_add(below,
                          wasm_i32x4_shr(wasm_i32x4_dot_i16x8(rise, fraction), FRACTION_BITS));
}

void lzg_convert_wasm(const lzg_color_space *space, const uint32_t *pixels, size_t groups,
                      lzg_color *colors) {
    for (size_t i = 0; i < groups * COLOR_GROUP; i += WIDTH) {
        const uint64_t responses[WIDTH] = {
            responses_to(space, pixels + i), responses_to(space, pixels + i + 1),
            responses_to(space, pixels + i + 2), responses_to(space, pixels + i + 3)};
        const v128_t l = roots_of(space, responses, 0);
        const v128_t m = roots_of(space, responses, 1);
        const v128_t s = roots_of(space, responses, 2);
        const v128_t yx =
            ((l + m) >> 2 & UINT16_MAX) | wasm_i32x4_shl((X_SCALE * (l - m)) >> 6, 16);
        const v128_t b = (B_SCALE * (s + s - l - m)) >> 8 & UINT16_MAX;
        wasm_v128_store(colors + i, wasm_i32x4_shuffle(yx, b, 0, 4, 1, 5));
        wasm_v128_store(colors + i + 2, wasm_i32x4_shuffle(yx, b, 2, 6, 3, 7));
    }
}
#endif
