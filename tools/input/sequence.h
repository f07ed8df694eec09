#ifndef TOOLS_INPUT_SEQUENCE_H
#define TOOLS_INPUT_SEQUENCE_H

#include "input/source.h"

/* The frames of all of the request's inputs, one file after another. Each has its name and its
 * time as --fps, --delay or a list file give it. False after a report. */
bool open_sequence(source_context *context, frame_stream *stream);

#endif
