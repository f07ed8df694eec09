/* Unaligned loads and stores for the AVX2 kernels. Include it where LZG_HAVE_AVX2 is defined. */
#ifndef LZG_BASE_AVX2_H
#define LZG_BASE_AVX2_H

#include "base/compiler.h"

#include <immintrin.h>
#include <stdint.h>

static ALWAYS_INLINE TARGET_AVX2 __m256i load_256(const void *memory) {
    return _mm256_loadu_si256(memory);
}

static ALWAYS_INLINE TARGET_AVX2 __m256i load_128_twice(const void *memory) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(memory));
}

static ALWAYS_INLINE TARGET_AVX2 void store_256(void *memory, __m256i value) {
    _mm256_storeu_si256(memory, value);
}

/* Every 32-bit lane holds the four bytes at `memory`. */
static ALWAYS_INLINE TARGET_AVX2 __m256i load_32_everywhere(const void *memory) {
    return _mm256_broadcastd_epi32(_mm_loadu_si32(memory));
}

static ALWAYS_INLINE TARGET_AVX2 uint32_t first_word(__m256i value) {
    return (uint32_t)_mm256_cvtsi256_si32(value);
}

/* Every 32-bit lane gets the lowest, as unsigned numbers. */
static ALWAYS_INLINE TARGET_AVX2 __m256i lowest_everywhere(__m256i words) {
    words = _mm256_min_epu32(words, _mm256_permute2x128_si256(words, words, 1));
    words = _mm256_min_epu32(words, _mm256_shuffle_epi32(words, 0x4E));
    return _mm256_min_epu32(words, _mm256_shuffle_epi32(words, 0xB1));
}

/* The 32-bit words of two registers, with the middle pairs of the eight swapped. */
static ALWAYS_INLINE TARGET_AVX2 __m256i even_words(__m256i low, __m256i high) {
    return _mm256_castps_si256(
        _mm256_shuffle_ps(_mm256_castsi256_ps(low), _mm256_castsi256_ps(high), 0x88));
}

static ALWAYS_INLINE TARGET_AVX2 __m256i odd_words(__m256i low, __m256i high) {
    return _mm256_castps_si256(
        _mm256_shuffle_ps(_mm256_castsi256_ps(low), _mm256_castsi256_ps(high), 0xDD));
}

/* The top bit of each byte. */
static ALWAYS_INLINE TARGET_AVX2 uint32_t byte_mask(__m256i value) {
    return (uint32_t)_mm256_movemask_epi8(value);
}

/* The top bit of each 32-bit lane. */
static ALWAYS_INLINE TARGET_AVX2 uint32_t lane_mask(__m256i value) {
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(value));
}

#endif
