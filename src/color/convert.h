/* What the kernels that convert pixels to colours share. */
#ifndef LZG_COLOR_CONVERT_H
#define LZG_COLOR_CONVERT_H

#include "base/pixel.h"
#include "color/space.h"
#include "color/srgb.h"

enum {
    RESPONSE_BITS = LINEAR_BITS + 1,
    /* The low bits of a response, by which a root is interpolated. */
    FRACTION_BITS = 8,
    /* A palette needs high weights for colour to span the gamut; the search lowers them again. */
    RED_AXIS = 158,
    BLUE_AXIS = 79
};

_Static_assert(CUBE_ROOT_STEPS << FRACTION_BITS == 1 << LINEAR_BITS, "the table spans all light");

lzg_convert_fn lzg_convert_portable;
lzg_convert_fn lzg_convert_avx2;
lzg_convert_fn lzg_convert_neon;

/* Of the three cones, side by side. */
static inline uint64_t responses_to(const lzg_color_space *space, const uint32_t *pixel) {
    const uint8_t *rgb = (const uint8_t *)pixel;
    return space->responses[0][rgb[0]] + space->responses[1][rgb[1]] + space->responses[2][rgb[2]];
}

#endif
