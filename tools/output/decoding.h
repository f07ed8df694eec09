/* A GIF's frames on their way to a sink, through the edits if there are any. */
#ifndef TOOLS_OUTPUT_DECODING_H
#define TOOLS_OUTPUT_DECODING_H

#include "edit/options.h"
#include "output/sink.h"
#include "system/input_file.h"

typedef struct decode_options {
    common_options common;
    uint32_t format;
    uint32_t columns;
    optional_count frame; /* of those that the edits give */
    edit_options editing;
    uint32_t matrix;
    bool strict;
} decode_options;

/* Goes over the input before anything else has, and rewinds it. Both return false after a report.
 */
bool outline_frames(input_file *input, const decode_options *options, gif_outline *outline);

bool decode_frames(input_file *input, const decode_options *options, sink *target);

#endif
