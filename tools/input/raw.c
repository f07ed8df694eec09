/* RGBA frames back to back, of the size that --size gives. */
#include "input/source_kit.h"

#include <inttypes.h>
#include <stdlib.h>

/* A smaller frame is read in less time than a thread takes to start. */
enum { LEAST_SIZE_AHEAD = 1 << 20 };

typedef struct raw_source {
    input_file *input;
    frame picture;
    uint64_t number;
    size_t buffers; /* with two, the next frame is read while one is used */
    background_task reading;
    size_t got;
    uint8_t rgba[];
} raw_source;

static uint8_t *next_buffer(raw_source *source) {
    return source->rgba + source->number % source->buffers * frame_size(&source->picture);
}

static void fill_buffer(void *state) {
    raw_source *source = state;
    source->got = input_read(source->input, next_buffer(source), frame_size(&source->picture));
}

static read_result read_raw(void *state, frame *next) {
    raw_source *source = state;
    if (source->reading.thread == NULL) {
        fill_buffer(source);
    }
    finish_task(&source->reading);
    *next = source->picture;
    next->rgba = next_buffer(source);
    if (source->input->has_failed || source->got == 0) {
        return source->input->has_failed ? READ_FAILED : READ_END;
    }
    if (source->got < frame_size(next)) {
        report_error(source->input->name,
                     "frame %" PRIu64 " is cut short: it has %zu of its %zu bytes", source->number,
                     source->got, frame_size(next));
        return READ_FAILED;
    }
    source->number++;
    if (source->buffers > 1) {
        start_task(&source->reading, fill_buffer, source);
    }
    return READ_FRAME;
}

static void close_raw(void *state) {
    raw_source *source = state;
    finish_task(&source->reading);
    free(source);
}

/* A pipe is not read ahead, since a frame that is not needed may never come. */
bool open_raw(input_file *input, source_context *context, frame_stream *stream) {
    const frame picture = {.width = context->options.raw_size.width,
                           .height = context->options.raw_size.height};
    if (!is_within_limits(context, input->name, picture.width, picture.height)) {
        return false;
    }
    const bool reads_ahead = context->threads > 1 && frame_size(&picture) >= LEAST_SIZE_AHEAD &&
                             input_size(input) > frame_size(&picture);
    const size_t buffers = reads_ahead ? 2 : 1;
    raw_source *source = allocate_zeroed(1, sizeof *source + buffers * frame_size(&picture));
    source->input = input;
    source->picture = picture;
    source->buffers = buffers;
    *stream = (frame_stream){read_raw, close_raw, source};
    return true;
}
