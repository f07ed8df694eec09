/* Codes from pieces of input, in either order of bits. */
#ifndef LZG_LZW_BIT_SOURCE_H
#define LZG_LZW_BIT_SOURCE_H

#include "base/bits.h"
#include "base/compiler.h"

/* One piece of input. */
typedef struct lzg_bit_source {
    const uint8_t *bytes;
    size_t size;
    uint64_t bit;
    size_t margin; /* at its end, from where eight bytes cannot be loaded */
    bool is_high_first;
} lzg_bit_source;

/* What lasts from one piece to the next. */
typedef struct lzg_carry {
    uint32_t bits; /* the start of a code that a piece's end cut */
    uint32_t count;
    uint32_t padding; /* bits to be dropped before the next code */
} lzg_carry;

/* At least 57 bits, with the first at the end that the order reads first. */
static ALWAYS_INLINE uint64_t load_bits(const uint8_t *bytes, uint64_t bit, bool is_high_first) {
    return is_high_first ? __builtin_bswap64(load_le64(bytes + bit / 8)) << (bit % 8)
                         : bits_at(bytes, bit);
}

static ALWAYS_INLINE uint32_t first_bits(uint64_t bits, uint64_t width, bool is_high_first) {
    return is_high_first ? low_u32(bits >> (64 - width)) : low_bits(bits, width);
}

/* Only where eight bytes can be loaded. */
static ALWAYS_INLINE uint32_t peek_code(const lzg_bit_source *source, uint32_t width) {
    return first_bits(load_bits(source->bytes, source->bit, source->is_high_first), width,
                      source->is_high_first);
}

/* Whole bytes, so that it fits a size_t. */
static ALWAYS_INLINE size_t bytes_taken(const lzg_bit_source *source) {
    return source->bit / 8 & SIZE_MAX;
}

/* That lie before the margin, up to a limit on the bytes. */
static ALWAYS_INLINE uint32_t loadable_bits(const lzg_bit_source *source, uint16_t most_bytes) {
    const size_t left = source->size - bytes_taken(source);
    return left > source->margin
               ? low_u32(8 * min_size(left - source->margin, most_bytes) - source->bit % 8)
               : 0;
}

static inline bool is_carry_empty(const lzg_carry *carry) {
    return (carry->count | carry->padding) == 0;
}

/* Moves bits from the source to the carry, until it holds `wanted` or the source is empty. */
static inline void fill_carry(lzg_carry *carry, lzg_bit_source *source, uint32_t wanted) {
    while (carry->count < wanted && bytes_taken(source) < source->size) {
        const uint32_t skipped = source->bit % 8;
        const uint32_t taken = min_u32(8 - skipped, wanted - carry->count);
        const uint32_t byte = source->bytes[bytes_taken(source)];
        const uint32_t mask = (1U << taken) - 1;
        if (source->is_high_first) {
            carry->bits = carry->bits << taken | ((byte >> (8 - skipped - taken)) & mask);
        } else {
            carry->bits |= ((byte >> skipped) & mask) << carry->count;
        }
        carry->count += taken;
        source->bit += taken;
    }
}

/* False if the piece ends first. */
static inline bool take_through_carry(lzg_carry *carry, lzg_bit_source *source, uint32_t width,
                                      uint32_t *code) {
    fill_carry(carry, source, width);
    if (carry->count < width) {
        return false;
    }
    carry->count -= width;
    if (source->is_high_first) {
        *code = carry->bits >> carry->count;
        carry->bits &= (1U << carry->count) - 1;
    } else {
        *code = carry->bits & ((1U << width) - 1);
        carry->bits >>= width;
    }
    return true;
}

/* False if the piece ends first. */
static ALWAYS_INLINE bool take_code(lzg_carry *carry, lzg_bit_source *source, uint32_t width,
                                    uint32_t *code) {
    if (is_carry_empty(carry) && loadable_bits(source, sizeof(uint64_t)) >= width) {
        *code = peek_code(source, width);
        source->bit += width;
        return true;
    }
    while (carry->padding > 0 && take_through_carry(carry, source, 1, code)) {
        carry->padding--;
    }
    return carry->padding == 0 && take_through_carry(carry, source, width, code);
}

#endif
