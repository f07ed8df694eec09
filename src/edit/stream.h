/* What the edits share. Each is a stage that pulls frames from the stream before it.
 *
 * Invariants:
 * - A frame is valid until its stream is read again.
 * - A stage that gets LZGIF_NEED_INPUT passes it on, and loses nothing by being called again.
 * - A stream's first frame has changed everywhere, and so has each of a caller's pictures.
 * - A stage whose edit is not asked for is left out of the chain.
 */
#ifndef LZG_EDIT_STREAM_H
#define LZG_EDIT_STREAM_H

#include "base/buffer.h"
#include "base/rect.h"
#include "base/resources.h"
#include "lzgif/edit.h"

#include <string.h>

enum { RGBA_SIZE = 4, ALPHA = 3, SECOND_US = 1000000 };

typedef struct lzg_size {
    uint32_t width;
    uint32_t height;
} lzg_size;

typedef struct lzg_edit_frame {
    const uint8_t *rgba; /* not premultiplied, with no gap */
    lzg_size size;
    lzg_size full;      /* before its source cropped and resized it; or zeros */
    lzgif_rect changed; /* outside it, the frame is like the one before it in its stream */
    uint64_t number;    /* in its source */
    uint64_t duration_us;
    /* Up to the trimmer, the time of the frames that were left out before it. From there on, its
     * middle by its source's clock. */
    uint64_t clock_us;
    lzgif_origin origin;
    uint32_t stored_delay; /* in its GIF, if it lacks one: 0 or 1 */
    bool is_still;         /* it takes its time from the frame rate, and is not resampled */
    bool lacks_delay;      /* so its time is the default one */
    bool is_trimmed;       /* an edit has taken some of its time */
    bool is_last;          /* only lzg_mark_last tells */
} lzg_edit_frame;

/* It reads LZGIF_OK, LZGIF_FINISHED, LZGIF_NEED_INPUT or an error. */
typedef struct lzg_frames {
    lzgif_status (*read)(void *state, lzg_edit_frame *frame);
    void *state;
} lzg_frames;

static inline lzgif_status read_frame(lzg_frames frames, lzg_edit_frame *frame) {
    return frames.read(frames.state, frame);
}

static inline bool sizes_are_equal(lzg_size a, lzg_size b) {
    return a.width == b.width && a.height == b.height;
}

static inline uint64_t size_area(lzg_size size) {
    return (uint64_t)size.width * size.height;
}

static inline lzgif_rect size_rect(lzg_size size) {
    return (lzgif_rect){0, 0, size.width, size.height};
}

/* For a stage that may drop frames. `pending` starts empty after each that it has yielded. */
static inline void gather_changes(lzg_edit_frame *frame, lzgif_rect *pending) {
    *pending = rect_intersection(rect_union(*pending, frame->changed), size_rect(frame->size));
    frame->changed = *pending;
}

static inline size_t frame_bytes(const lzg_edit_frame *frame) {
    return (size_t)frame->size.width * frame->size.height * RGBA_SIZE;
}

static inline const uint8_t *frame_at(const lzg_edit_frame *frame, size_t x, size_t y) {
    return frame->rgba + (y * frame->size.width + x) * RGBA_SIZE;
}

/* One of a sequence of pixels that spreads evenly over the picture, in step with no pattern. */
static inline const uint8_t *scattered_pixel(const lzg_edit_frame *frame, size_t number) {
    return frame_at(
        frame, low_u32((uint64_t)low_u32(number * UINT64_C(0xC13FA9A9)) * frame->size.width >> 32),
        low_u32((uint64_t)low_u32(number * UINT64_C(0x91E10DA5)) * frame->size.height >> 32));
}

/* value * to / from, rounded down, where `to * from` fits 64 bits. */
static inline uint64_t rescale(uint64_t value, uint64_t to, uint64_t from) {
    return value / from * to + value % from * to / from;
}

/* As the public structs have it, where 0 is the default. */
uint64_t lzg_given_duration(const lzg_edit_frame *frame);

/* Points the frame at room for pixels of that size, which it returns, and takes all of them to
 * change. They still hold the frame before, if that had the size. Null if out of memory. */
uint8_t *lzg_replace_pixels(lzg_edit_frame *frame, lzg_buffer *pixels, lzg_size size);

/* Points the frame at a copy of its pixels, which it returns. `pixels` has had each frame before
 * it. Null if out of memory. */
uint8_t *lzg_copy_pixels(lzg_edit_frame *frame, lzg_buffer *pixels);

/* Reads a frame ahead, to set `is_last`. */
typedef struct lzg_last_marker {
    lzg_frames source;
    lzg_edit_frame current;
    lzg_edit_frame ahead;
    lzg_buffer pixels; /* of `current` */
    bool has_current;
    bool has_ahead;
    bool has_ended;
} lzg_last_marker;

lzg_frames lzg_mark_last(lzg_last_marker *marker, lzg_frames source,
                         const lzgif_resources *resources);

#endif
