/* Runs of one symbol: how long one is, and what it costs. */
#ifndef LZG_LZW_RUNS_H
#define LZG_LZW_RUNS_H

#include "base/bytes.h"
#include "base/logarithm.h"

/* How many of the first `limit` bytes equal `symbol`. */
static inline size_t run_length(const uint8_t *bytes, size_t limit, uint32_t symbol) {
    const uint64_t pattern = symbol * UINT64_C(0x0101010101010101);
    size_t length = 0;
    for (; length + sizeof pattern <= limit; length += sizeof pattern) {
        const uint64_t different = load_le64(bytes + length) ^ pattern;
        if (different != 0) {
            return length + trailing_zeros(different) / 8;
        }
    }
    while (length < limit && bytes[length] == symbol) {
        length++;
    }
    return length;
}

/* From an empty dictionary, each string of a run is one longer than the last. So n symbols take the
 * root of 2n codes. */
static inline uint32_t codes_of_run(uint64_t length) {
    return saturate_u32(exp2_fixed(1, log2_fixed(2 * length) / 2));
}

#endif
