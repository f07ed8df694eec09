/* How far one wrong token spreads. */
#ifndef TOOLS_FAMILY_DAMAGE_H
#define TOOLS_FAMILY_DAMAGE_H

#include "family/method.h"

/* Each trial decodes all that it is given, so it is given no more than this. */
enum { DAMAGE_SAMPLE_SIZE = 1 << 20 };

/* In bytes spoilt. */
typedef struct damage {
    uint64_t median;
    double mean;
    uint64_t most;
} damage;

lzgif_status measure_damage(const method *chosen, const coding *settings, const byte_list *input,
                            uint32_t trials, uint32_t seed, damage *result);

#endif
