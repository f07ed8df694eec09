/* A row of a tile to a register. */
#include "encode/denoise/tile.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"

static ALWAYS_INLINE TARGET_AVX2 __m128i low_half(__m256i value) {
    return _mm256_castsi256_si128(value);
}

static ALWAYS_INLINE TARGET_AVX2 __m128i high_half(__m256i value) {
    return _mm256_extracti128_si256(value, 1);
}

/* The lowest of the complements is the one thing that a single instruction finds. */
static ALWAYS_INLINE TARGET_AVX2 uint8_t highest_word(__m256i words) {
    const __m128i complements = ~_mm_max_epu16(low_half(words), high_half(words));
    return saturate_u8(~_mm_cvtsi128_si32(_mm_minpos_epu16(complements)) & UINT16_MAX);
}

TARGET_AVX2 void lzg_compare_avx2(const lzg_tile *a, const uint32_t *b, size_t stride,
                                  lzg_tile_difference *difference) {
    const __m256i signs = _mm256_set1_epi16(1 - (1 << 8));
    __m256i columns = _mm256_setzero_si256();
    __m256i peaks = columns;
    __m256i squares = columns;
    for (size_t y = 0; y < TILE_SIDE; y++) {
        const __m256i first = load_256(a->pixels + y * TILE_SIDE);
        const __m256i second = load_256(b + y * stride);
        const __m256i steps[2] = {_mm256_maddubs_epi16(_mm256_unpacklo_epi8(first, second), signs),
                                  _mm256_maddubs_epi16(_mm256_unpackhi_epi8(first, second), signs)};
        for (size_t half = 0; half < 2; half++) {
            columns = _mm256_add_epi16(columns, steps[half]);
            peaks = _mm256_max_epi16(peaks, _mm256_abs_epi16(steps[half]));
            squares = _mm256_add_epi32(squares, _mm256_madd_epi16(steps[half], steps[half]));
        }
    }
    __m128i sums = _mm_add_epi16(low_half(columns), high_half(columns));
    sums = _mm_cvtepi16_epi32(_mm_add_epi16(sums, _mm_srli_si128(sums, 8)));
    __m128i total = _mm_add_epi32(low_half(squares), high_half(squares));
    total = _mm_hadd_epi32(total, total);
    difference->squares = _mm_cvtsi128_si32(_mm_hadd_epi32(total, total));
    difference->shift =
        shift_of(_mm_cvtsi128_si32(sums), _mm_extract_epi32(sums, 1), _mm_extract_epi32(sums, 2));
    difference->peak = highest_word(peaks);
}
#endif
