/* What a run of one symbol costs. */
#ifndef LZG_LZW_RUNS_H
#define LZG_LZW_RUNS_H

#include "base/logarithm.h"

/* From an empty dictionary, each string of a run is one longer than the last. So n symbols take the
 * root of 2n codes. */
static inline uint32_t codes_of_run(uint64_t length) {
    return saturate_u32(exp2_fixed(1, log2_fixed(2 * length) / 2));
}

#endif
