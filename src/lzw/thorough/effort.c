#include "lzw/thorough/effort.h"

#include "base/assert.h"

enum {
    /* Up to this size, a first picture gets this many times the clear points. */
    SMALL_FIRST_PICTURE = 1 << 18,
    FIRST_PICTURE_POINTS = 6,
    /* And at any size this many times the polishing, which is counted in codes. */
    FIRST_PICTURE_POLISH = 16
};

static const lzg_lzw_effort EFFORTS[LZW_EFFORTS] = {
    {.parse = {.clear_points = 1, .frontier = 3, .backtracks = 0}},
    {.parse = {.clear_points = 2, .frontier = 6, .backtracks = 2}},
    {.parse = {.clear_points = 3, .frontier = 10, .backtracks = 6},
     .polish = {.codes = 16000, .least_passes = 0, .most_passes = 16}},
    {.parse = {.clear_points = 6, .frontier = 24, .backtracks = 6},
     .polish = {.codes = 100000, .least_passes = 6, .most_passes = 32}},
    {.parse = {.clear_points = 32, .frontier = 32, .backtracks = 6},
     .polish = {.codes = 1000000, .least_passes = 64, .most_passes = 256}},
};

lzg_lzw_effort lzg_lzw_effort_for(uint32_t level, bool is_first, size_t symbol_count) {
    ASSERT(level >= 1 && level <= LZW_EFFORTS);
    lzg_lzw_effort effort = EFFORTS[level - 1];
    if (is_first) {
        effort.parse.clear_points *= symbol_count <= SMALL_FIRST_PICTURE ? FIRST_PICTURE_POINTS : 1;
        effort.polish.codes *= FIRST_PICTURE_POLISH;
    }
    return effort;
}

uint32_t lzg_polish_passes(lzg_polish_effort effort, size_t code_count) {
    const size_t affordable = effort.codes / max_size(code_count, 1);
    return max_u32(effort.least_passes, low_u32(min_size(affordable, effort.most_passes)));
}
