/* Pictures that are made from others. Only the tiles that a reused one lacks are copied. */
#ifndef LZG_PICTURE_COPY_H
#define LZG_PICTURE_COPY_H

#include "picture/picture.h"

/* Both return one reference, or null if out of memory. */
lzg_picture *lzg_picture_copy(const lzg_picture *picture);
lzg_picture *lzg_picture_with_hole(const lzg_picture *picture, lzgif_rect hole);

/* Copies the tiles that do not have the picture's own stamp. */
void lzg_picture_fill_from(lzg_picture *picture, const lzg_picture *other);

#endif
