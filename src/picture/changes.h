/* Where two pictures of a pool differ. */
#ifndef LZG_PICTURE_CHANGES_H
#define LZG_PICTURE_CHANGES_H

#include "picture/picture.h"

/* A walk over the runs of tiles whose stamps differ. Elsewhere the pictures are equal. */
typedef struct lzg_changes {
    const lzg_picture *pictures[2];
    lzgif_rect rect;
    lzgif_rect part; /* the present run, within `rect` */
} lzg_changes;

static inline lzg_changes changes_in(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect) {
    return (lzg_changes){{a, b}, rect, {rect.x, rect.y, 0, 0}};
}

/* Moves to the next run, from left to right and then downwards. False if there is none. */
bool lzg_next_change(lzg_changes *walk);

bool lzg_pictures_are_equal(const lzg_picture *a, const lzg_picture *b);
size_t lzg_count_changes(const lzg_picture *a, const lzg_picture *b, lzgif_rect rect);

/* Of the `tiles` that a new picture brought, those that equal `other`'s take its stamps, so that
 * walks beside `other` and its successors pass over them. */
void lzg_adopt_stamps(lzg_picture *picture, const lzg_picture *other, lzgif_rect tiles);

#endif
