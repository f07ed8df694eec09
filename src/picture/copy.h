/* Pictures that are made from others. Only the tiles that a reused band lacks are copied. */
#ifndef LZG_PICTURE_COPY_H
#define LZG_PICTURE_COPY_H

#include "picture/picture.h"

/* Both return one reference, or null if out of memory. */
static inline lzg_picture *picture_copy(const lzg_picture *picture) {
    return lzg_picture_new(picture->pool, picture, false);
}
lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole);

/* Makes a part of a copy writable, and gives its tiles the copy's own stamp. False if out of
 * memory. */
bool lzg_picture_open(lzg_picture *copy, const lzg_picture *original, lzgif_rect part);

/* Copies the tiles of a renewed band that do not have the picture's own stamp. */
void lzg_picture_fill_band(lzg_picture *picture, const lzg_picture *other, uint32_t row);

#endif
