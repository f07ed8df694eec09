#include "base/compiler.h"
#include "color/nearest.h"

#ifdef LZG_HAVE_AVX2
#include "base/avx2.h"

TARGET_AVX2 uint32_t lzg_nearest_avx2(const lzg_color_table *table, size_t first, size_t step,
                                      lzg_color color, uint32_t matches[LANES]) {
    int16_t factors[AXES];
    const int32_t square = match_factors(color, factors);
    const __m256i yx = _mm256_unpacklo_epi16(_mm256_set1_epi16(factors[AXIS_Y]),
                                             _mm256_set1_epi16(factors[AXIS_X]));
    const __m256i b = _mm256_set1_epi16(factors[AXIS_B]);
    __m256i lowest = _mm256_set1_epi32(INT32_MAX);
    for (size_t i = first; i < color_table_blocks(table); i += step) {
        const lzg_match_block *block = &table->blocks[i];
        const __m256i products = _mm256_add_epi32(_mm256_madd_epi16(load_256(block->yx), yx),
                                                  _mm256_madd_epi16(load_256(block->b), b));
        lowest = _mm256_min_epi32(lowest, _mm256_add_epi32(products, load_256(block->squares)));
    }
    lowest = _mm256_add_epi32(lowest, _mm256_set1_epi32(square << MATCH_BLOCK_BITS));
    lowest =
        _mm256_add_epi32(_mm256_slli_epi32(lowest, 3), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    store_256(matches, lowest);
    return first_word(lowest_everywhere(lowest));
}
#endif
