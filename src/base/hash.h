/* Hashing by multiplication, in which the high bits are the good ones. */
#ifndef LZG_BASE_HASH_H
#define LZG_BASE_HASH_H

#include <stdint.h>

#define GOLDEN_RATIO UINT32_C(0x9E3779B1)
#define GOLDEN_RATIO_64 UINT64_C(0x9E3779B97F4A7C15)

/* For a string that grows a byte at a time, from 0. The rotation breaks up the collisions of a
 * plain polynomial. */
static inline uint32_t extend_hash(uint32_t hash, uint32_t byte) {
    return ((hash << 13 | hash >> 19) + byte + 1) * GOLDEN_RATIO;
}

#endif
