/* Fields of bits, low bit first. Both sides move eight bytes at a time, so a buffer needs that many
 * after its last. */
#ifndef LZG_BASE_BITS_H
#define LZG_BASE_BITS_H

#include "base/bytes.h"

enum { BITS_MARGIN = sizeof(uint64_t) };

typedef struct lzg_bit_writer {
    uint8_t *next;
    uint64_t bits; /* stored at `next` already, but not yet a whole byte */
    uint32_t count;
} lzg_bit_writer;

/* At most 56 bits. */
static inline void write_bits(lzg_bit_writer *writer, uint64_t bits, uint32_t count) {
    writer->bits |= bits << writer->count;
    writer->count += count;
    store_le64(writer->next, writer->bits);
    writer->next += writer->count / 8;
    writer->bits >>= writer->count & ~7U;
    writer->count %= 8;
}

static inline uint8_t *end_of_bits(const lzg_bit_writer *writer) {
    return writer->next + (writer->count > 0);
}

/* The 57 bits or more from that one on. */
static inline uint64_t bits_at(const uint8_t *bytes, uint64_t bit) {
    return load_le64(bytes + bit / 8) >> (bit % 8);
}

/* At most 32. */
static inline uint32_t low_bits(uint64_t bits, uint64_t count) {
    return low_u32(bits & ((UINT64_C(1) << count) - 1));
}

#endif
