#include "edit/stream.h"

#include "base/pixel.h"
#include "lzgif/encoder.h"

uint64_t lzg_given_duration(const lzg_edit_frame *frame) {
    return frame->lacks_delay && frame->duration_us == LZGIF_DEFAULT_DURATION_US
               ? 0
               : min_u64(max_u64(frame->duration_us, 1), LZGIF_MAX_DURATION_US);
}

uint8_t *lzg_replace_pixels(lzg_edit_frame *frame, lzg_buffer *pixels, lzg_size size) {
    frame->size = size;
    frame->changed = size_rect(size);
    pixels->size = 0;
    const bool has_room =
        size_area(size) <= SIZE_MAX / RGBA_SIZE && lzg_buffer_reserve(pixels, frame_bytes(frame));
    frame->rgba = pixels->bytes;
    return has_room ? pixels->bytes : NULL;
}

uint8_t *lzg_copy_pixels(lzg_edit_frame *frame, lzg_buffer *pixels) {
    const lzg_edit_frame from = *frame;
    uint8_t *rgba = lzg_replace_pixels(frame, pixels, from.size);
    if (rgba != NULL) {
        frame->changed = from.changed;
        lzg_copy_part(rgba, from.rgba, from.size.width, from.changed);
    }
    return rgba;
}

static lzgif_status read_marked(void *state, lzg_edit_frame *frame) {
    lzg_last_marker *marker = state;
    while (!marker->has_ended) {
        if (marker->has_ahead) {
            marker->current = marker->ahead;
            marker->has_current = true;
            if (lzg_copy_pixels(&marker->current, &marker->pixels) == NULL) {
                return LZGIF_ERROR_MEMORY;
            }
        }
        const lzgif_status status = read_frame(marker->source, &marker->ahead);
        marker->has_ahead = status == LZGIF_OK;
        marker->has_ended = status == LZGIF_FINISHED;
        if (!marker->has_ahead && !marker->has_ended) {
            return status;
        }
        if (marker->has_current) {
            *frame = marker->current;
            frame->is_last = marker->has_ended;
            return LZGIF_OK;
        }
    }
    return LZGIF_FINISHED;
}

lzg_frames lzg_mark_last(lzg_last_marker *marker, lzg_frames source,
                         const lzgif_resources *resources) {
    *marker = (lzg_last_marker){source, .pixels.resources = resources};
    return (lzg_frames){read_marked, marker};
}
