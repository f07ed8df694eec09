/* Writes indexed frames and extensions to a GIF file, exactly as they are given.
 * Ownership, threads and failure follow the conventions in common.h. */
#ifndef LZGIF_WRITER_H
#define LZGIF_WRITER_H

#include "gif.h"

LZGIF_BEGIN_DECLARATIONS

typedef struct lzgif_writer_options {
    size_t struct_size;
    const lzgif_resources *resources;
    uint32_t width; /* required: 1 to LZGIF_MAX_SIDE */
    uint32_t height;
    lzgif_palette global_palette; /* a palette is padded with black to a power of two */
    uint32_t plays;               /* 1 to LZGIF_MAX_PLAYS, or LZGIF_PLAY_FOREVER; default 1 */
    uint8_t background_index;
    uint8_t aspect;
    bool gif87a;          /* the old format, which refuses all that needs an extension */
    bool clear_when_full; /* for the few old decoders that cannot go on with a full dictionary */
    /* 1 to 5 takes the encoder's thorough parser at that effort, for fewer bytes in more time. The
     * default is a greedy one. The indexes stay the same. */
    uint32_t effort;
} lzgif_writer_options;

typedef struct lzgif_writer lzgif_writer;

LZGIF_API lzgif_status lzgif_writer_create(const lzgif_writer_options *options,
                                           lzgif_write_fn *write, void *write_context,
                                           lzgif_writer **writer);

/* The image must lie on the screen and have a palette, local or global. An index past the padded
 * palette is LZGIF_ERROR_BAD_SYMBOL, unless it is the transparent one. */
LZGIF_API lzgif_status lzgif_writer_add_image(lzgif_writer *writer, const lzgif_image *image);

LZGIF_API lzgif_status lzgif_writer_add_extension(lzgif_writer *writer,
                                                  const lzgif_extension *extension);

/* Writes the trailer and all that was buffered. Only lzgif_writer_destroy may follow. */
LZGIF_API lzgif_status lzgif_writer_finish(lzgif_writer *writer);

LZGIF_API void lzgif_writer_destroy(lzgif_writer *writer);

LZGIF_END_DECLARATIONS

#endif
