/* Blends 32 indexes at a time, or 8 in a narrow row. Groups that are all transparent are skipped
 * four at a time, a small palette is looked up inside registers, and with a large one a group of a
 * single colour is filled in. Blending twice changes nothing, so a row's last group may overlap the
 * one before it. */
#include "base/compiler.h"
#include "gif/blend.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"
#include "base/numbers.h"

enum { GROUP = 32, STRIDE = 4 * GROUP, LANES = 8 };

/* Loads and blends, since the gather instruction is slow on many processors. */
static ALWAYS_INLINE TARGET_AVX2 __m256i look_up_8(const uint32_t *colors, const uint8_t *indexes) {
#define COLOR(lane) load_32_everywhere(colors + indexes[lane])
    const __m256i first = _mm256_blend_epi32(COLOR(0), COLOR(1), 0x02);
    const __m256i second = _mm256_blend_epi32(COLOR(2), COLOR(3), 0x08);
    const __m256i third = _mm256_blend_epi32(COLOR(4), COLOR(5), 0x20);
    const __m256i fourth = _mm256_blend_epi32(COLOR(6), COLOR(7), 0x80);
#undef COLOR
    return _mm256_blend_epi32(_mm256_blend_epi32(first, second, 0x0C),
                              _mm256_blend_epi32(third, fourth, 0xC0), 0xF0);
}

/* A colour's top bit is its alpha's, so it is its own mask. */
static ALWAYS_INLINE TARGET_AVX2 void put_8(uint32_t *pixels, __m256i colors, bool blends) {
    if (blends) {
        const __m256 over = _mm256_castsi256_ps(colors);
        const __m256 under = _mm256_castsi256_ps(load_256(pixels));
        colors = _mm256_castps_si256(_mm256_blendv_ps(under, over, over));
    }
    store_256(pixels, colors);
}

static ALWAYS_INLINE TARGET_AVX2 __m256i look_up_plane(const uint8_t *plane, __m256i indexes) {
    const __m256i low = _mm256_shuffle_epi8(load_128_twice(plane), indexes);
    const __m256i high = _mm256_shuffle_epi8(load_128_twice(plane + 16), indexes);
    return _mm256_blendv_epi8(low, high, _mm256_slli_epi16(indexes, 3));
}

static ALWAYS_INLINE TARGET_AVX2 void put_small_group(uint32_t *pixels, __m256i indexes,
                                                      __m256i skipped, const lzg_paint *paint,
                                                      bool blends) {
    /* This order comes out straight after the two rounds of interleaving. */
    const __m256i order = _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7);
    indexes = _mm256_permutevar8x32_epi32(indexes, order);
    const __m256i red = look_up_plane(paint->planes[0], indexes);
    const __m256i green = look_up_plane(paint->planes[1], indexes);
    const __m256i blue = look_up_plane(paint->planes[2], indexes);
    const __m256i alpha =
        _mm256_cmpeq_epi8(_mm256_permutevar8x32_epi32(skipped, order), _mm256_setzero_si256());
    const __m256i red_green[2] = {_mm256_unpacklo_epi8(red, green),
                                  _mm256_unpackhi_epi8(red, green)};
    const __m256i blue_alpha[2] = {_mm256_unpacklo_epi8(blue, alpha),
                                   _mm256_unpackhi_epi8(blue, alpha)};
    for (size_t half = 0; half < 2; half++) {
        uint32_t *target = pixels + half * 2 * LANES;
        put_8(target, _mm256_unpacklo_epi16(red_green[half], blue_alpha[half]), blends);
        put_8(target + LANES, _mm256_unpackhi_epi16(red_green[half], blue_alpha[half]), blends);
    }
}

static ALWAYS_INLINE TARGET_AVX2 void blend_group(uint32_t *pixels, const uint8_t *indexes,
                                                  __m256i transparent, const lzg_paint *paint,
                                                  bool blends, bool is_small) {
    const __m256i group = load_256(indexes);
    const __m256i skipped = blends ? _mm256_cmpeq_epi8(group, transparent) : _mm256_setzero_si256();
    if (blends && byte_mask(skipped) == UINT32_MAX) {
        return;
    }
    if (is_small) {
        put_small_group(pixels, group, skipped, paint, blends);
        return;
    }
    const __m256i first = _mm256_broadcastb_epi8(_mm256_castsi256_si128(group));
    if (byte_mask(_mm256_cmpeq_epi8(group, first)) == UINT32_MAX) {
        const __m256i color = load_32_everywhere(paint->pixels + indexes[0]);
        for (size_t i = 0; i < GROUP; i += LANES) {
            store_256(pixels + i, color);
        }
        return;
    }
    for (size_t i = 0; i < GROUP; i += LANES) {
        put_8(pixels + i, look_up_8(paint->pixels, indexes + i), blends);
    }
}

static ALWAYS_INLINE TARGET_AVX2 bool is_stride_all(const uint8_t *indexes, __m256i index) {
    __m256i same = _mm256_cmpeq_epi8(load_256(indexes), index);
    for (size_t i = GROUP; i < STRIDE; i += GROUP) {
        same = _mm256_and_si256(same, _mm256_cmpeq_epi8(load_256(indexes + i), index));
    }
    return byte_mask(same) == UINT32_MAX;
}

static ALWAYS_INLINE TARGET_AVX2 void blend_wide_row(uint32_t *pixels, const uint8_t *indexes,
                                                     size_t count, const lzg_paint *paint,
                                                     bool blends, bool is_small) {
    const __m256i transparent = _mm256_broadcastb_epi8(_mm_cvtsi32_si128(paint->transparent_index));
    size_t i = 0;
    for (; blends && i + STRIDE <= count; i += STRIDE) {
        if (!is_stride_all(indexes + i, transparent)) {
            for (size_t k = i; k < i + STRIDE; k += GROUP) {
                blend_group(pixels + k, indexes + k, transparent, paint, blends, is_small);
            }
        }
    }
    for (; i < count; i += GROUP) {
        const size_t start = min_size(i, count - GROUP);
        blend_group(pixels + start, indexes + start, transparent, paint, blends, is_small);
    }
}

#define DEFINE_ROW(name, blends, is_small)                                                         \
    static ALWAYS_INLINE TARGET_AVX2 void name(uint32_t *pixels, const uint8_t *indexes,           \
                                               size_t count, const lzg_paint *paint) {             \
        blend_wide_row(pixels, indexes, count, paint, blends, is_small);                           \
    }
DEFINE_ROW(blend_small, true, true)
DEFINE_ROW(blend_large, true, false)
DEFINE_ROW(set_small, false, true)
DEFINE_ROW(set_large, false, false)
#undef DEFINE_ROW

static ALWAYS_INLINE TARGET_AVX2 void blend_narrow_row(uint32_t *pixels, const uint8_t *indexes,
                                                       size_t count, const lzg_paint *paint) {
    for (size_t i = 0; i < count; i += LANES) {
        const size_t start = min_size(i, count - LANES);
        put_8(pixels + start, look_up_8(paint->pixels, indexes + start), paint->has_transparent);
    }
}

TARGET_AVX2 void lzg_blend_avx2(const lzg_rows *rows, const lzg_paint *paint) {
    if (rows->width < LANES) {
        lzg_blend_portable(rows, paint);
    } else if (rows->width < GROUP) {
        blend_rows(rows, paint, blend_narrow_row);
    } else if (paint->has_transparent && paint->is_small) {
        blend_rows(rows, paint, blend_small);
    } else if (paint->has_transparent) {
        blend_rows(rows, paint, blend_large);
    } else if (paint->is_small) {
        blend_rows(rows, paint, set_small);
    } else {
        blend_rows(rows, paint, set_large);
    }
}
#endif
