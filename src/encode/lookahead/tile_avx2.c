/* A row of a tile to a register, so that each 128-bit half serves a cell. */
#include "encode/lookahead/tile.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"

typedef struct cell_pair {
    __m256i columns;
    __m256i peaks;
    __m256i squares;
} cell_pair;

static ALWAYS_INLINE TARGET_AVX2 void compare_pair(lzg_tile a, lzg_tile b, size_t top,
                                                   cell_pair *pair) {
    const __m256i signs = _mm256_set1_epi16(1 - (1 << 8));
    pair->columns = pair->peaks = pair->squares = _mm256_setzero_si256();
    for (size_t y = top; y < top + CELL_SIDE; y++) {
        const __m256i first = load_256(a.pixels + y * a.stride);
        const __m256i second = load_256(b.pixels + y * b.stride);
        const __m256i steps[2] = {_mm256_maddubs_epi16(_mm256_unpacklo_epi8(first, second), signs),
                                  _mm256_maddubs_epi16(_mm256_unpackhi_epi8(first, second), signs)};
        for (size_t half = 0; half < 2; half++) {
            pair->columns = _mm256_add_epi16(pair->columns, steps[half]);
            pair->peaks = _mm256_max_epi16(pair->peaks, _mm256_abs_epi16(steps[half]));
            pair->squares =
                _mm256_add_epi32(pair->squares, _mm256_madd_epi16(steps[half], steps[half]));
        }
    }
}

/* Each half has the upper cell's result in its first lane, and the lower cell's in its second. */
static ALWAYS_INLINE TARGET_AVX2 void store_cells(int32_t cells[TILE_CELLS], __m256i results) {
    const __m128i ordered =
        _mm_unpacklo_epi32(_mm256_castsi256_si128(results), _mm256_extracti128_si256(results, 1));
    memcpy(cells, &ordered, sizeof ordered);
}

TARGET_AVX2 void lzg_compare_avx2(lzg_tile a, lzg_tile b, lzg_difference *difference) {
    cell_pair upper;
    cell_pair lower;
    compare_pair(a, b, 0, &upper);
    compare_pair(a, b, CELL_SIDE, &lower);
    const __m256i totals = _mm256_add_epi16(_mm256_unpacklo_epi64(upper.columns, lower.columns),
                                            _mm256_unpackhi_epi64(upper.columns, lower.columns));
    const __m256i sums = _mm256_hadd_epi32(_mm256_hadd_epi32(upper.squares, lower.squares),
                                           _mm256_madd_epi16(totals, totals));
    __m256i peaks = _mm256_max_epi16(_mm256_unpacklo_epi32(upper.peaks, lower.peaks),
                                     _mm256_unpackhi_epi32(upper.peaks, lower.peaks));
    peaks = _mm256_max_epi16(peaks, _mm256_srli_si256(peaks, 8));
    peaks = _mm256_max_epi16(peaks, _mm256_slli_epi32(peaks, 16));
    store_cells(difference->squares, sums);
    store_cells(difference->shifts, _mm256_srli_si256(sums, 8));
    store_cells(difference->peaks, _mm256_srli_epi32(peaks, 16));
}
#endif
