/* The options of the commands that make a GIF. */
#ifndef TOOLS_CONVERT_OPTIONS_H
#define TOOLS_CONVERT_OPTIONS_H

#include "convert/extensions.h"
#include "edit/parts.h"
#include "input/palette/color_list.h"
#include "support/common_options.h"

typedef struct encoding_options {
    uint32_t quality;
    uint32_t resized_quality; /* the most that a resized GIF gets without one, or 0 */
    uint32_t effort;
    uint64_t max_size;
    bool shrinks;
    uint32_t colors;
    const char *palette_file;
    color_list palette; /* once that is read */
    bool one_palette;
    bool whole_frames;
    optional_count dither;
    optional_count plays;
    bool interlace;
    bool interlace_first;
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
    part_list parts;           /* if there are any, they take the place of the inputs */
    extension_list extensions; /* to add */
} making_options;

/* The last two take a GIF only: with its comments and other extensions, or without. */
typedef enum gif_input { ANY_INPUT, WHOLE_GIF, BARE_GIF } gif_input;

#endif
