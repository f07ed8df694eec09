/* A stream of RGBA frames. */
#ifndef TOOLS_INPUT_FRAMES_H
#define TOOLS_INPUT_FRAMES_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { RGBA_SIZE = 4, ALPHA = 3 };

/* Valid until its stream is read again. */
typedef struct frame {
    const uint8_t *rgba; /* sRGB, not premultiplied */
    uint32_t width;
    uint32_t height;
    double seconds;
    const char *name; /* of its file */
    bool is_timed;    /* by its source; a still is not */
    bool is_lossy;    /* it has been through a lossy codec, so it is not worth keeping exactly */
    bool is_from_gif;
    bool lacks_delay; /* in its GIF, so that its time is the one that browsers give it */
    /* If its source has already cropped and resized it as asked, the size before that; else 0. */
    uint32_t full_width;
    uint32_t full_height;
} frame;

/* A failure has been reported. */
typedef enum read_result { READ_FRAME, READ_END, READ_FAILED } read_result;

typedef struct frame_stream {
    read_result (*read)(void *state, frame *next);
    void (*close)(void *state);
    void *state;
} frame_stream;

static inline read_result read_frame(const frame_stream *stream, frame *next) {
    return stream->read(stream->state, next);
}

/* The stream may be zeroed. */
static inline void close_stream(frame_stream *stream) {
    if (stream->close != NULL) {
        stream->close(stream->state);
    }
    *stream = (frame_stream){0};
}

static inline size_t frame_size(const frame *picture) {
    return (size_t)picture->width * picture->height * RGBA_SIZE;
}

/* The width of a row of pixels that are `aspect` times as wide as they are high. */
static inline uint32_t stretched_width(uint32_t width, double aspect) {
    return (uint32_t)fmin(fmax(round(width * aspect), 1), UINT32_MAX);
}

/* Rounds a value to the nearest that a byte can hold. */
static inline uint8_t nearest_byte(float value) {
    return (uint8_t)(value < 0 ? 0 : value > UINT8_MAX ? UINT8_MAX : value + 0.5F);
}

#endif
