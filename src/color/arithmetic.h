/* Arithmetic on all axes of a colour at once, in the vector registers that every processor of
 * its family has. Results must fit 16 bits. */
#ifndef LZG_COLOR_ARITHMETIC_H
#define LZG_COLOR_ARITHMETIC_H

#include "base/compiler.h"
#include "color/space.h"

#include <string.h>

/* Only the first COLOR_WORDS lanes mean something. Not every processor can pass a longer vector. */
#if defined(__SSE2__)
typedef int16_t color_vector __attribute__((vector_size(16)));
#else
typedef int16_t color_vector __attribute__((vector_size(8)));
#endif

#if defined(__SSE2__)
#include <emmintrin.h>

static inline color_vector color_load(const lzg_color *color) {
    return (color_vector)_mm_loadu_si64(color);
}

static inline color_vector high_product(color_vector a, color_vector b) {
    return (color_vector)_mm_mulhi_epi16((__m128i)a, (__m128i)b);
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    return (color_vector)_mm_min_epi16(_mm_max_epi16((__m128i)value, (__m128i)-limit),
                                       (__m128i)limit);
}

/* The sum of the squares. */
static inline int32_t color_squares(color_vector value) {
    const __m128i pairs = _mm_madd_epi16((__m128i)value, (__m128i)value);
    return _mm_cvtsi128_si32(_mm_add_epi32(pairs, _mm_srli_epi64(pairs, 32)));
}
#elif defined(LZG_HAVE_NEON)
#include <arm_neon.h>

static inline color_vector color_load(const lzg_color *color) {
    return vld1_s16(color->axis);
}

static inline color_vector high_product(color_vector a, color_vector b) {
    return vshrn_n_s32(vmull_s16(a, b), 16);
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    return vmin_s16(vmax_s16(value, -limit), limit);
}

static inline int32_t color_squares(color_vector value) {
    return vaddvq_s32(vmull_s16(value, value));
}
#else
static inline int32_t color_squares(color_vector value) {
    return value[0] * value[0] + value[1] * value[1] + value[2] * value[2] + value[3] * value[3];
}

static inline color_vector color_load(const lzg_color *color) {
    return (color_vector){color->axis[0], color->axis[1], color->axis[2], color->axis[3]};
}

/* Not a loop over lanes, which gcc 12 turns into one 32-bit multiply on ARMv7 and PowerPC. */
static inline color_vector high_product(color_vector a, color_vector b) {
    typedef int32_t wide_vector __attribute__((vector_size(16)));
    const wide_vector product =
        __builtin_convertvector(a, wide_vector) * __builtin_convertvector(b, wide_vector);
    return __builtin_convertvector(product >> 16, color_vector);
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    for (size_t k = 0; k < COLOR_WORDS; k++) {
        value[k] = limit_to(value[k], limit[k]);
    }
    return value;
}
#endif

static inline void color_store(lzg_color *color, color_vector value) {
    memcpy(color, &value, sizeof *color);
}

/* Shares of each axis in 256ths, times a strength in 256ths, for color_share. */
static inline color_vector color_shares(int32_t light, int32_t red, int32_t blue,
                                        int32_t strength) {
    return (color_vector){low_i16(light * strength / 4), low_i16(red * strength / 4),
                          low_i16(blue * strength / 4)};
}

/* The value must be within 2^13. Rounds down. */
static inline color_vector color_share(color_vector value, color_vector shares) {
    return high_product(value * 4, shares);
}

#endif
