/* Seeded random numbers. A looped test seeds with its number, which Check prints on failure. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include "base/numbers.h"

typedef struct random_source {
    uint64_t state;
} random_source;

static inline random_source seeded(int seed) {
    return (random_source){saturate_u32(seed) * UINT64_C(0x9E3779B97F4A7C15) + 1};
}

static inline uint32_t random_below(random_source *random, uint32_t bound) {
    random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low_u32((random->state >> 32) * bound >> 32);
}

/* Symbols below `bound` in runs of up to `longest_run`. */
static inline void random_symbols(random_source *random, uint8_t *symbols, size_t count,
                                  uint32_t bound, uint32_t longest_run) {
    for (size_t i = 0; i < count;) {
        const uint8_t symbol = low_u8(random_below(random, bound));
        for (size_t end = min_size(i + 1 + random_below(random, longest_run), count); i < end;
             i++) {
            symbols[i] = symbol;
        }
    }
}

#endif
