#ifndef TOOLS_INPUT_SEQUENCE_H
#define TOOLS_INPUT_SEQUENCE_H

#include "input/source.h"
#include "support/common_options.h"

/* The frames of all inputs, one file after another. Each has its name, and its time as its file,
 * a list file or --fps gives it. False after a report. */
bool open_sequence(const common_options *common, source_context *context, frame_stream *stream);

/* Returns false to have no more. */
typedef bool frame_visitor(void *context, const frame *picture);

/* For a file beside the inputs, such as an overlay. False after a report, also if it has no frame.
 */
bool visit_frames(const char *path, const common_options *common, const source_options *reading,
                  frame_visitor *visit, void *context);

#endif
