/* Little-endian loads and stores at any alignment. */
#ifndef LZG_BASE_BYTES_H
#define LZG_BASE_BYTES_H

#include "base/numbers.h"

#include <string.h>

static inline uint64_t little_endian_u64(uint64_t value) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(value);
#else
    return value;
#endif
}

static inline uint64_t load_le64(const uint8_t *bytes) {
    uint64_t value = 0;
    memcpy(&value, bytes, sizeof value);
    return little_endian_u64(value);
}

static inline void store_le64(uint8_t *bytes, uint64_t value) {
    const uint64_t stored = little_endian_u64(value);
    memcpy(bytes, &stored, sizeof stored);
}

static inline uint32_t load_le32(const uint8_t *bytes) {
    return (uint32_t)bytes[3] << 24 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
}

static inline void store_le32(uint8_t *bytes, uint32_t value) {
    for (size_t i = 0; i < sizeof value; i++) {
        bytes[i] = low_u8(value >> (8 * i));
    }
}

static inline uint32_t load_le16(const uint8_t *bytes) {
    return bytes[0] + 256U * bytes[1];
}

static inline void store_le16(uint8_t *bytes, uint32_t value) {
    bytes[0] = low_u8(value);
    bytes[1] = low_u8(value >> 8);
}

/* For a size that it knows, gcc's memset is an x86 instruction that is slow to start. */
static inline void zero_bytes(void *memory, size_t size) {
    __asm__("" : "+r"(size));
    memset(memory, 0, size);
}

#endif
