#include "lzw/thorough/effort.h"

#include "base/assert.h"

/* Polishing finds most of what backtracking would, so the parse before it can do with less. */
static const lzg_parse_effort EFFORTS[LZW_EFFORTS] = {
    {.ways = 4, .frontier = 3},
    {.ways = 8, .frontier = 6, .backtracks = 2},
    {.ways = 8,
     .frontier = 10,
     .backtracks = 2,
     .polish =
         {.places = 7, .least_passes = 1, .most_passes = 6, .least_gain = 15, .least_codes = 6}},
    {.ways = 12,
     .frontier = 24,
     .backtracks = 6,
     .polish = {.places = 7, .least_passes = 4, .most_passes = 32, .least_gain = 7}},
    {.ways = 32,
     .frontier = 32,
     .backtracks = 6,
     .polish = {.places = 7, .least_passes = 64, .most_passes = 256, .least_gain = 1}},
};

lzg_parse_effort lzg_parse_effort_for(uint32_t level) {
    ASSERT(level >= 1 && level <= LZW_EFFORTS);
    return EFFORTS[level - 1];
}
