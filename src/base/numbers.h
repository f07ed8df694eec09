/* Small integer helpers. The library's narrowing conversions are here, each with its rule. */
#ifndef LZG_BASE_NUMBERS_H
#define LZG_BASE_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { IS_LITTLE_ENDIAN = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ };

#define DEFINE_MIN_MAX(suffix, type)                                                               \
    static inline type min_##suffix(type a, type b) {                                              \
        return (type)(a < b ? a : b);                                                              \
    }                                                                                              \
    static inline type max_##suffix(type a, type b) {                                              \
        return (type)(a > b ? a : b);                                                              \
    }
DEFINE_MIN_MAX(u8, uint8_t)
DEFINE_MIN_MAX(i16, int16_t)
DEFINE_MIN_MAX(u32, uint32_t)
DEFINE_MIN_MAX(i32, int32_t)
DEFINE_MIN_MAX(u64, uint64_t)
DEFINE_MIN_MAX(i64, int64_t)
DEFINE_MIN_MAX(size, size_t)
#undef DEFINE_MIN_MAX

static inline int32_t clamp_i32(int32_t value, int32_t low, int32_t high) {
    return min_i32(max_i32(value, low), high);
}

/* For options, in which 0 asks for the default. */
static inline uint32_t nonzero_or(uint32_t value, uint32_t fallback) {
    return value != 0 ? value : fallback;
}

static inline uint8_t low_u8(uint64_t value) {
    return value & 0xFFU;
}

static inline uint16_t low_u16(uint64_t value) {
    return value & 0xFFFFU;
}

static inline uint32_t low_u32(uint64_t value) {
    return value & 0xFFFFFFFFU;
}

static inline size_t low_size(uint64_t value) {
    return value & SIZE_MAX;
}

/* For values that are known to fit, in loops that saturation would keep from being vectorised. */
static inline int16_t low_i16(int32_t value) {
    return (int16_t)value;
}

static inline uint8_t saturate_u8(int32_t value) {
    return (uint8_t)clamp_i32(value, 0, UINT8_MAX);
}

static inline int16_t saturate_i16(int32_t value) {
    return (int16_t)clamp_i32(value, INT16_MIN, INT16_MAX);
}

static inline int32_t saturate_i32(int64_t value) {
    return (int32_t)min_i64(max_i64(value, INT32_MIN), INT32_MAX);
}

static inline uint32_t saturate_u32(int64_t value) {
    return (uint32_t)min_i64(max_i64(value, 0), UINT32_MAX);
}

/* The size of [first, last). */
static inline size_t bytes_between(const uint8_t *first, const uint8_t *last) {
    return (size_t)(last - first);
}

/* The bits that it takes to write `value`; 0 for 0. */
static inline uint32_t bit_length(uint64_t value) {
    return value == 0 ? 0 : 64U - (uint32_t)__builtin_clzll(value);
}

/* `value` must not be 0. */
static inline uint32_t trailing_zeros(uint64_t value) {
    return (uint32_t)__builtin_ctzll(value);
}

/* The sum of the squared differences. */
static inline int32_t squares_between(const uint8_t *a, const uint8_t *b, size_t count) {
    int32_t squares = 0;
    for (size_t i = 0; i < count; i++) {
        const int16_t difference = low_i16(a[i] - b[i]);
        squares += difference * difference;
    }
    return squares;
}

#endif
