/* How hard the parser and its polishing work, at each of the library's efforts. */
#ifndef LZG_LZW_THOROUGH_EFFORT_H
#define LZG_LZW_THOROUGH_EFFORT_H

#include "lzw/thorough/task.h"

enum { LZW_EFFORTS = 5 };

/* `level` is from 1. */
lzg_parse_effort lzg_parse_effort_for(uint32_t level);

#endif
