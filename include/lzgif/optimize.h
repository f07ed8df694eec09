/* Makes an existing GIF smaller, through the encoder. */
#ifndef LZGIF_OPTIMIZE_H
#define LZGIF_OPTIMIZE_H

#include "encoder.h"

LZGIF_BEGIN_DECLARATIONS

typedef struct lzgif_optimize_options {
    size_t struct_size;
    /* Its size is ignored, and a play count or an aspect of 0 keeps the source's. Unless it has a
     * quality, limits the colours or asks for whole frames, a browser shows the same pixels for the
     * same times. May be null. */
    const lzgif_encoder_options *encoding;
    uint64_t max_size; /* if not 0, as much quality is given up as it takes */
    bool strip;        /* drop comments, ICC, XMP and other extensions */
    /* A GIF that this one was made from by picking or retiming frames, or null. Its codes are tried
     * for the frames that are still the same, since no new parse matches a lossy encoder's own. */
    const uint8_t *earlier;
    size_t earlier_size;
} lzgif_optimize_options;

/* The caller sets struct_size, and gets the fields that fit. */
typedef struct lzgif_optimize_result {
    size_t struct_size;
    uint64_t size; /* written; after LZGIF_ERROR_DOES_NOT_FIT, the smallest that was reached */
    uint64_t frame_count; /* of the source, as are the rest */
    uint64_t duration_ms;
    uint32_t width;
    uint32_t height;
    uint32_t oddities; /* a set of lzgif_oddity */
} lzgif_optimize_result;

/* Holds the output in memory, and writes it only on success. It is never larger than the input,
 * with two exceptions: a damaged input becomes a valid GIF of what could be shown, and options
 * that ask for a change (plays, colours, palettes, whole frames, interlace, clear_when_full) are
 * obeyed at any cost. `options` and `result` may be null. */
LZGIF_API lzgif_status lzgif_optimize(const uint8_t *gif, size_t size,
                                      const lzgif_optimize_options *options, lzgif_write_fn *write,
                                      void *write_context, lzgif_optimize_result *result);

LZGIF_END_DECLARATIONS

#endif
