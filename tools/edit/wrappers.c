#include "edit/wrappers.h"

#include "support/memory.h"

#include <stdlib.h>

void close_wrapper(void *state) {
    close_stream(state);
    free(state);
}

typedef struct unread {
    frame_stream source;
    frame held;
    bool is_held;
} unread;

static read_result read_again(void *state, frame *next) {
    unread *stream = state;
    if (!stream->is_held) {
        return read_frame(&stream->source, next);
    }
    stream->is_held = false;
    *next = stream->held;
    return READ_FRAME;
}

frame_stream unread_frame(frame_stream source, const frame *last) {
    unread *stream = allocate_zeroed(1, sizeof *stream);
    *stream = (unread){source, *last, true};
    return (frame_stream){read_again, close_wrapper, stream};
}

typedef struct lookahead {
    frame_stream source;
    frame ahead;
    read_result ahead_result;
    bool has_read_ahead;
    byte_list rgba;
} lookahead;

static read_result read_marked(void *state, frame *next) {
    lookahead *stream = state;
    if (!stream->has_read_ahead) {
        stream->ahead_result = read_frame(&stream->source, &stream->ahead);
    }
    stream->has_read_ahead = stream->ahead_result == READ_FRAME;
    if (!stream->has_read_ahead) {
        return stream->ahead_result;
    }
    stream->rgba.size = 0;
    list_append(&stream->rgba, stream->ahead.rgba, frame_size(&stream->ahead));
    *next = stream->ahead;
    next->rgba = stream->rgba.bytes;
    stream->ahead_result = read_frame(&stream->source, &stream->ahead);
    next->is_last = stream->ahead_result == READ_END;
    return READ_FRAME;
}

static void close_lookahead(void *state) {
    lookahead *stream = state;
    free(stream->rgba.bytes);
    close_wrapper(stream);
}

frame_stream mark_last_frame(frame_stream source) {
    lookahead *stream = allocate_zeroed(1, sizeof *stream);
    stream->source = source;
    return (frame_stream){read_marked, close_lookahead, stream};
}
