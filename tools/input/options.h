/* The options that say how to read frames. */
#ifndef TOOLS_INPUT_OPTIONS_H
#define TOOLS_INPUT_OPTIONS_H

#include "lzgif/gif.h"
#include "support/values.h"

enum { MATRIX_601 = 1, MATRIX_709, MATRIX_2020 };

typedef struct source_options {
    lzgif_rect raw_size;
    lzgif_rect cell_size;
    uint32_t matrix;
    bool ignore_profile;
    bool refuses_damage;
} source_options;

#endif
