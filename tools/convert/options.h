/* The options of the commands that make a GIF. */
#ifndef TOOLS_CONVERT_OPTIONS_H
#define TOOLS_CONVERT_OPTIONS_H

#include "convert/extensions.h"
#include "edit/options.h"
#include "edit/parts.h"
#include "input/palette/color_list.h"
#include "support/common_options.h"

typedef struct encoding_options {
    uint32_t quality;
    uint32_t max_resized_quality;
    uint32_t effort;
    uint64_t max_size;
    bool shrinks;
    bool is_exact;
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

typedef struct convert_options {
    common_options common;
    source_options source;
    edit_options editing;
    encoding_options encoding;
    part_list parts;           /* if there are any, they take the place of the inputs */
    extension_list extensions; /* to add */
    bool strips;               /* a GIF's own extensions */
} convert_options;

#endif
