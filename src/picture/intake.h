/* Turns the caller's frames into pictures. */
#ifndef LZG_PICTURE_INTAKE_H
#define LZG_PICTURE_INTAKE_H

#include "base/buffer.h"
#include "picture/picture.h"

/* For a frame of which nothing is known. */
static const lzgif_rect ANYWHERE = {0, 0, LZGIF_MAX_SIDE, LZGIF_MAX_SIDE};

/* It starts zeroed but for the pool and the buffer's resources. */
typedef struct lzg_intake {
    lzg_picture_pool *pool;
    lzg_picture *last; /* with a reference, or null */
    lzg_buffer band;   /* a row of tiles: its stamps, and its RGBA if it came in another format */
    /* If it is set, it stays so until a pixel's alpha has to be rounded to 0 or 255. */
    bool is_faithful;
} lzg_intake;

/* Returns a reference, or null if out of memory. A tile has the picture's own stamp exactly if it
 * differs from the last one's. Outside `changed`, the frame has to be as the last one was. */
lzg_picture *lzg_take_in(lzg_intake *intake, const lzgif_rgba_frame *frame, lzgif_rect changed);

void lzg_intake_free(lzg_intake *intake);

#endif
