/* sRGB goes to linear light, to the responses l, m and s of the eye's cones, and to their cube
 * roots. With y = (l + m) / 2, the axes are 255 * (y, 4.9 (l - m), 1.2 (s - y)). */
#include "color/space.h"

enum {
    ROOT_BITS = 15,
    MIX_BITS = 11,
    /* Added to each response, so that the root is not steep at black. */
    BIAS = 3977,
    BIAS_ROOT = 5110,
    TABLE_STEP = 1 << FRACTION_BITS
};

/* Each row adds up to 2^MIX_BITS, so that grey has no colour. */
static const uint32_t CONES[3][3] = {{614, 1274, 160}, {471, 1417, 160}, {499, 419, 1130}};

void lzg_color_space_start(lzg_color_space *space, lzg_convert_fn *kernel) {
    space->convert = kernel;
    lzg_lab_start(&space->lab);
    for (size_t channel = 0; channel < 3; channel++) {
        for (size_t value = 0; value < COUNT_OF(lzg_linear_light); value++) {
            uint64_t packed = 0;
            for (size_t cone = 0; cone < 3; cone++) {
                const uint64_t response =
                    CONES[cone][channel] * lzg_linear_light[value] >> MIX_BITS;
                packed |= response << (cone * RESPONSE_BITS);
            }
            space->responses[channel][value] = packed;
        }
    }
    uint64_t root = BIAS_ROOT;
    for (size_t i = 0; i < COUNT_OF(space->cube_root); i++) {
        const uint64_t cube = (uint64_t)(i * TABLE_STEP + BIAS) << (3 * ROOT_BITS - LINEAR_BITS);
        while (root * root * root < cube) {
            root++;
        }
        space->cube_root[i] = low_u16(root - BIAS_ROOT);
    }
}

static inline int32_t cone_root(const lzg_color_space *space, uint64_t responses, size_t cone) {
    const size_t response = (responses >> (cone * RESPONSE_BITS)) % (1U << RESPONSE_BITS);
    const uint16_t *roots = space->cube_root + response / TABLE_STEP;
    return roots[0] + (((roots[1] - roots[0]) * low_u8(response)) >> FRACTION_BITS);
}

/* A root of 1 is 2^15, which is close enough to twice 255 * COLOR_STEP. */
static inline lzg_color convert(const lzg_color_space *space, const uint32_t *pixel) {
    const uint64_t responses = responses_to(space, pixel);
    const int32_t l = cone_root(space, responses, 0);
    const int32_t m = cone_root(space, responses, 1);
    const int32_t s = cone_root(space, responses, 2);
    return color_from((l + m) >> 2, (X_SCALE * (l - m)) >> 6, (B_SCALE * (2 * s - l - m)) >> 8, 0);
}

lzg_color lzg_color_of(const lzg_color_space *space, uint32_t pixel) {
    return convert(space, &pixel);
}

void lzg_convert_portable(const lzg_color_space *space, const uint32_t *pixels, size_t groups,
                          lzg_color *colors) {
    for (size_t i = 0; i < groups * COLOR_GROUP; i++) {
        colors[i] = convert(space, &pixels[i]);
    }
}

/* Screens are mostly flat, so a group that repeats the pixel before it is filled in. */
void lzg_colors_of(const lzg_color_space *space, const uint32_t *pixels, size_t count,
                   lzg_color *colors) {
    const size_t whole = count - count % COLOR_GROUP;
    size_t done = 0;
    for (size_t first = COLOR_GROUP; first < whole; first += COLOR_GROUP) {
        if (!is_one_color(pixels + first - 1, COLOR_GROUP + 1)) {
            continue;
        }
        if (done < first) {
            space->convert(space, pixels + done, (first - done) / COLOR_GROUP, colors + done);
        }
        const lzg_color color = colors[first - 1];
        for (done = first; done < first + COLOR_GROUP; done++) {
            colors[done] = color;
        }
    }
    space->convert(space, pixels + done, (whole - done) / COLOR_GROUP, colors + done);
    for (size_t i = whole; i < count; i++) {
        colors[i] = convert(space, &pixels[i]);
    }
}
