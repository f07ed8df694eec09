/* An allocator that keeps count, and can be told to fail. */
#ifndef TESTS_SUPPORT_METER_H
#define TESTS_SUPPORT_METER_H

#include "lzgif/common.h"

#include <stdatomic.h>

typedef struct meter {
    atomic_size_t live; /* bytes */
    atomic_size_t peak; /* exact with one thread only */
    atomic_size_t calls;
    size_t failing_call; /* from 1, or 0 */
} meter;

lzgif_resources metered(meter *use);

#endif
