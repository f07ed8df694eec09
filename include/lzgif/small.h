/* A GIF decoder for small devices. It allocates nothing, works in one area of the caller's, and
 * hands out rows, so a display needs no frame buffer. It shows what reader.h shows.
 *
 * There is nothing to destroy, and to play a file again is to start again. Otherwise it follows the
 * conventions in common.h. */
#ifndef LZGIF_SMALL_H
#define LZGIF_SMALL_H

#include "reader.h"

LZGIF_BEGIN_DECLARATIONS

/* An area of this many bytes decodes any file, but a wide row comes in several pieces. */
#define LZGIF_SMALL_AREA 20000U

/* An area that holds whole rows of that width: their pixels, and their indexes. */
#define LZGIF_SMALL_AREA_FOR(width, bytes_a_pixel)                                                 \
    (LZGIF_SMALL_AREA + (width) * ((bytes_a_pixel) + 1U))

typedef enum lzgif_row_format {
    LZGIF_ROW_INDEXES = 0,
    LZGIF_ROW_RGB565_LE = 1, /* low byte first: a uint16_t, on most processors */
    LZGIF_ROW_RGB565_BE = 2, /* high byte first, as most SPI displays take it */
    LZGIF_ROW_RGB = 3
} lzgif_row_format;

/* A row of a frame, or a piece of one. Valid during the callback. */
typedef struct lzgif_row {
    const lzgif_frame *frame; /* its number, image, palette and duration are known */
    const uint8_t *indexes;
    /* In the format. With a frame buffer they are its own, composited. Without one they are aligned
     * to 4 bytes, and a transparent pixel, which is not to be drawn, has its palette's colour. */
    const uint8_t *pixels;
    uint32_t x; /* on the canvas. An interlaced frame's rows come out of order */
    uint32_t y;
    uint32_t width;
    int32_t transparent_index; /* or -1 */
} lzgif_row;

/* Returns false to stop with LZGIF_ERROR_CANCELLED. */
typedef bool lzgif_row_fn(void *context, const lzgif_row *row);

typedef struct lzgif_small_options {
    size_t struct_size;
    lzgif_row_fn *on_row; /* may be null */
    void *context;
    lzgif_row_format format;
    uint32_t width; /* of the display, outside which nothing is drawn; 0 for no bound */
    uint32_t height;
    /* Null, or `height` rows of `width` pixels, with no gap and not of indexes. Frames are then
     * composited on it, with their disposal. Without it, disposal is left to the caller. */
    uint8_t *frame_buffer;
    /* As large again, for the few frames with LZGIF_DISPOSE_RESTORE. If it is null, such a frame is
     * LZGIF_ERROR_MEMORY. */
    uint8_t *saved;
    uint8_t background[3]; /* the red, green and blue of a frame buffer's transparent pixels */
} lzgif_small_options;

typedef struct lzgif_small lzgif_small;

/* The decoder lies in the area, which may have any alignment. */
LZGIF_API lzgif_status lzgif_small_start(const lzgif_small_options *options, void *area,
                                         size_t area_size, lzgif_small **decoder);

/* As lzgif_reader_feed. A piece may have any size. */
LZGIF_API lzgif_status lzgif_small_feed(lzgif_small *decoder, const uint8_t *bytes, size_t size,
                                        bool is_last);

/* As lzgif_reader_next: LZGIF_OK means that all of a frame's rows have come. The frame has no
 * pixels, and `changed` only with a frame buffer. Of the oddities in its codes, only damage is
 * told. */
LZGIF_API lzgif_status lzgif_small_next(lzgif_small *decoder, const lzgif_frame **frame);

LZGIF_API const lzgif_file_info *lzgif_small_info(const lzgif_small *decoder);

LZGIF_END_DECLARATIONS

#endif
