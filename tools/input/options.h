/* The options that say how to read frames, and which of them are wanted in what shape. The edits
 * apply the last two groups, and a source may do a part of that for them. */
#ifndef TOOLS_INPUT_OPTIONS_H
#define TOOLS_INPUT_OPTIONS_H

#include "lzgif/gif.h"
#include "support/values.h"

enum { FILTER_SMOOTH = 1, FILTER_NEAREST, FILTER_LINEAR };
enum { MATRIX_601 = 1, MATRIX_709, MATRIX_2020 };

typedef struct source_options {
    lzgif_rect raw_size;
    uint32_t matrix;
    bool ignore_profile;
    bool refuses_damage;
} source_options;

typedef struct timing_options {
    double fps;
    const char *delays; /* a checked list, for read_time */
    double final_delay; /* in seconds, as are the next two */
    double start;
    double duration;
    double speed;
    bool reverse;
    bool bounce;
} timing_options;

typedef struct shape_options {
    lzgif_rect crop;
    uint32_t width;
    uint32_t height;
    uint32_t filter;
    optional_color matte;
} shape_options;

#endif
