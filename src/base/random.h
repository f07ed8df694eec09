/* Repeatable chance, from a linear congruential generator whose high bits are the good ones. */
#ifndef LZG_BASE_RANDOM_H
#define LZG_BASE_RANDOM_H

#include "base/numbers.h"

static inline uint32_t roll_below(uint32_t *state, uint64_t bound) {
    *state = *state * 1664525U + 1013904223U;
    return low_u32(*state * bound >> 32);
}

#endif
