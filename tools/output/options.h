/* The options of the commands that make a GIF. */
#ifndef TOOLS_OUTPUT_OPTIONS_H
#define TOOLS_OUTPUT_OPTIONS_H

#include "input/options.h"
#include "support/common_options.h"

typedef struct encoding_options {
    uint32_t quality;
    uint32_t effort;
    uint64_t max_size;
    bool shrinks;
    uint32_t colors;
    optional_count dither;
    optional_count plays;
    bool interlace;
    bool keep_duplicates;
    bool compatible;
    const char *comment;
} encoding_options;

typedef struct making_options {
    common_options common;
    source_options source;
    timing_options timing;
    shape_options shape;
    encoding_options encoding;
} making_options;

#endif
