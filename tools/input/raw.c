/* RGBA frames back to back, of the size that --size gives. */
#include "input/source_kit.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct raw_source {
    input_file *input;
    frame picture;
    uint64_t number;
    uint8_t rgba[];
} raw_source;

static read_result read_raw(void *state, frame *next) {
    raw_source *source = state;
    *next = source->picture;
    if (!input_has_more(source->input)) {
        return READ_END;
    }
    const size_t got = input_read(source->input, source->rgba, frame_size(next));
    if (got < frame_size(next) && !source->input->has_failed) {
        report_error(source->input->name,
                     "frame %" PRIu64 " is cut short: it has %zu of its %zu bytes", source->number,
                     got, frame_size(next));
    }
    source->number++;
    return got == frame_size(next) ? READ_FRAME : READ_FAILED;
}

bool open_raw(input_file *input, source_context *context, frame_stream *stream) {
    const frame picture = {.width = context->options.raw_size.width,
                           .height = context->options.raw_size.height};
    if (!is_within_limits(context, input->name, picture.width, picture.height)) {
        return false;
    }
    raw_source *source = allocate_zeroed(1, sizeof *source + frame_size(&picture));
    source->input = input;
    source->picture = picture;
    source->picture.rgba = source->rgba;
    *stream = (frame_stream){read_raw, free, source};
    return true;
}
