/* Arithmetic on a few colours at once, in the vector registers that every processor of its family
 * has. Results must fit 16 bits, and rows need room for a vector that starts at their last colour.
 */
#ifndef LZG_COLOR_ARITHMETIC_H
#define LZG_COLOR_ARITHMETIC_H

#include "base/compiler.h"
#include "color/space.h"

#include <string.h>

/* Not every processor can pass a vector of two colours. */
#if defined(__SSE2__) || defined(LZG_HAVE_NEON) || defined(LZG_HAVE_WASM_SIMD)
enum { VECTOR_COLORS = 2 };
#else
enum { VECTOR_COLORS = 1 };
#endif
typedef int16_t color_vector __attribute__((vector_size(VECTOR_COLORS * sizeof(lzg_color))));

#if defined(__SSE2__)
#include <emmintrin.h>

static inline color_vector high_product(color_vector a, color_vector b) {
    return (color_vector)_mm_mulhi_epi16((__m128i)a, (__m128i)b);
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    return (color_vector)_mm_min_epi16(_mm_max_epi16((__m128i)value, (__m128i)-limit),
                                       (__m128i)limit);
}
#elif defined(LZG_HAVE_NEON)
#include <arm_neon.h>

static inline color_vector high_product(color_vector a, color_vector b) {
    return vuzp2q_s16(vreinterpretq_s16_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b))),
                      vreinterpretq_s16_s32(vmull_high_s16(a, b)));
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    return vminq_s16(vmaxq_s16(value, -limit), limit);
}
#elif defined(LZG_HAVE_WASM_SIMD)
#include <wasm_simd128.h>

static inline color_vector high_product(color_vector a, color_vector b) {
    const v128_t low_words = wasm_i32x4_splat(UINT16_MAX);
    const v128_t even = wasm_i32x4_dot_i16x8((v128_t)a, (v128_t)b & low_words);
    const v128_t odd = wasm_i32x4_dot_i16x8((v128_t)a, (v128_t)b & ~low_words);
    return (color_vector)(wasm_u32x4_shr(even, 16) | (odd & ~low_words));
}

static inline color_vector color_limit(color_vector value, color_vector limit) {
    return (color_vector)wasm_i16x8_min(wasm_i16x8_max((v128_t)value, (v128_t)-limit),
                                        (v128_t)limit);
}
#else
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

static inline color_vector color_load(const lzg_color *colors) {
    color_vector value;
    memcpy(&value, colors, sizeof value);
    return value;
}

static inline void color_store(lzg_color *colors, color_vector value) {
    memcpy(colors, &value, sizeof value);
}

/* The same for each colour. */
static inline color_vector color_axes(int32_t y, int32_t x, int32_t b) {
    color_vector value = {0};
#pragma GCC unroll 2
    for (size_t first = 0; first < (size_t)VECTOR_COLORS * COLOR_WORDS; first += COLOR_WORDS) {
        value[first + AXIS_Y] = low_i16(y);
        value[first + AXIS_X] = low_i16(x);
        value[first + AXIS_B] = low_i16(b);
    }
    return value;
}

/* A 256th, as color_share takes it. */
enum { SHARE_UNIT = 64 };

/* Shares of each axis in 256ths. */
static inline color_vector color_shares(int32_t y, int32_t x, int32_t b) {
    return color_axes(SHARE_UNIT * y, SHARE_UNIT * x, SHARE_UNIT * b);
}

/* The value must be within 2^13. Rounds down. */
static inline color_vector color_share(color_vector value, color_vector shares) {
    return high_product(value * 4, shares);
}

#endif
