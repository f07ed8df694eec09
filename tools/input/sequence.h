#ifndef TOOLS_INPUT_SEQUENCE_H
#define TOOLS_INPUT_SEQUENCE_H

#include "input/source.h"
#include "support/common_options.h"

/* The frames of all inputs, one file after another. Each has its name and its
 * time as --fps, --delay or a list file give it. False after a report. */
bool open_sequence(const common_options *common, const timing_options *timing,
                   source_context *context, frame_stream *stream);

#endif
