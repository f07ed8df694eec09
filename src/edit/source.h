/* The first stage: a GIF's frames as a browser shows them, or the caller's pictures as RGBA. */
#ifndef LZG_EDIT_SOURCE_H
#define LZG_EDIT_SOURCE_H

#include "edit/stream.h"

typedef struct lzg_source_reader {
    const lzgif_source *source;
    const lzgif_resources *resources;
    lzgif_reader *reader; /* for a GIF, from its first frame */
    lzg_buffer pixels;
    uint64_t count;
    uint64_t gif_bytes; /* that the callback's pictures have taken */
    bool has_others;    /* pictures that are not from a GIF */
    bool has_ended;
} lzg_source_reader;

/* With a callback, its `gif` is only a hint. */
static inline bool is_gif_source(const lzgif_source *source) {
    return source->read == NULL;
}

/* Copies the caller's struct, and checks it. */
lzgif_status lzg_resolve_source(lzgif_source *copy, const lzgif_source *given,
                                lzgif_failure *failure);

lzg_frames lzg_read_source(lzg_source_reader *stage, const lzgif_source *source,
                           const lzgif_resources *resources);

void lzg_source_reader_free(lzg_source_reader *stage);

/* Checks a caller's picture, which is `field` to it. If that is not RGBA with no gap, the frame's
 * pixels are kept in `pixels`. */
lzgif_status lzg_take_picture(const lzgif_picture *picture, const char *field, lzg_buffer *pixels,
                              lzg_edit_frame *frame);

#endif
