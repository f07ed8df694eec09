/* Two estimates of how far some bytes can be compressed, in bits a byte. */
#ifndef TOOLS_FAMILY_ENTROPY_H
#define TOOLS_FAMILY_ENTROPY_H

#include "support/memory.h"

/* Of the bytes' frequencies alone. */
double order_0_entropy(const byte_list *input);

/* c log2(n) / n for c phrases in n bytes, which end where the largest dictionary is full. */
typedef struct rate_estimate {
    uint64_t phrases;
    uint64_t bytes;
    double bits;
} rate_estimate;

rate_estimate estimate_entropy_rate(const byte_list *input);

#endif
