/* Eight pixels at a time. One gather for each cone fetches both ends of a root's step. */
#include "base/compiler.h"
#include "color/space.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"

static ALWAYS_INLINE TARGET_AVX2 __m256i responses_of_4(const lzg_color_space *space,
                                                        const uint32_t *pixels) {
    return _mm256_setr_epi64x(
        (int64_t)responses_to(space, pixels), (int64_t)responses_to(space, pixels + 1),
        (int64_t)responses_to(space, pixels + 2), (int64_t)responses_to(space, pixels + 3));
}

static ALWAYS_INLINE TARGET_AVX2 __m256i roots_of(const lzg_color_space *space, __m256i low,
                                                  __m256i high, int cone) {
    const __m256i responses =
        _mm256_and_si256(even_words(_mm256_srli_epi64(low, cone * RESPONSE_BITS),
                                    _mm256_srli_epi64(high, cone * RESPONSE_BITS)),
                         _mm256_set1_epi32((1 << RESPONSE_BITS) - 1));
    const void *table = space->cube_root;
    const __m256i ends = _mm256_i32gather_epi32(table, _mm256_srli_epi32(responses, FRACTION_BITS),
                                                sizeof(uint16_t));
    const __m256i fraction =
        _mm256_and_si256(responses, _mm256_set1_epi32((1 << FRACTION_BITS) - 1));
    const __m256i shares =
        _mm256_or_si256(_mm256_slli_epi32(fraction, 16),
                        _mm256_sub_epi32(_mm256_set1_epi32(1 << FRACTION_BITS), fraction));
    return _mm256_srli_epi32(_mm256_madd_epi16(ends, shares), FRACTION_BITS);
}

TARGET_AVX2 void lzg_convert_avx2(const lzg_color_space *space, const uint32_t *pixels,
                                  size_t groups, lzg_color *colors) {
    for (; groups > 0; groups--, pixels += COLOR_GROUP, colors += COLOR_GROUP) {
        const __m256i low = responses_of_4(space, pixels);
        const __m256i high = responses_of_4(space, pixels + COLOR_GROUP / 2);
        const __m256i l = roots_of(space, low, high, 0);
        const __m256i m = roots_of(space, low, high, 1);
        const __m256i s = roots_of(space, low, high, 2);
        const __m256i sum = _mm256_add_epi32(l, m);
        const __m256i x =
            _mm256_mullo_epi32(_mm256_sub_epi32(l, m), _mm256_set1_epi32(X_SCALE << 10));
        const __m256i b = _mm256_mullo_epi32(_mm256_sub_epi32(_mm256_add_epi32(s, s), sum),
                                             _mm256_set1_epi32(B_SCALE << 8));
        const __m256i first = _mm256_blend_epi16(_mm256_srli_epi32(sum, 2), x, 0xAA);
        const __m256i second = _mm256_srli_epi32(b, 16);
        /* This undoes the order of even_words. */
        store_256(colors, _mm256_unpacklo_epi32(first, second));
        store_256(colors + COLOR_GROUP / 2, _mm256_unpackhi_epi32(first, second));
    }
}
#endif
