/* How hard the parser and its polishing work, at each of the library's efforts. */
#ifndef LZG_LZW_THOROUGH_EFFORT_H
#define LZG_LZW_THOROUGH_EFFORT_H

#include "lzw/thorough/parser.h"

enum { LZW_EFFORTS = 5 };

/* A picture gets as many passes as go over `codes` codes in all, within these bounds. */
typedef struct lzg_polish_effort {
    uint32_t codes;
    uint32_t least_passes;
    uint32_t most_passes;
} lzg_polish_effort;

typedef struct lzg_lzw_effort {
    lzg_parse_effort parse;
    lzg_polish_effort polish;
} lzg_lzw_effort;

/* `level` is from 1. A file's first picture comes once, so it can afford more. */
lzg_lzw_effort lzg_lzw_effort_for(uint32_t level, bool is_first, size_t symbol_count);

/* It may be 0. */
uint32_t lzg_polish_passes(lzg_polish_effort effort, size_t code_count);

#endif
