/* Chooses what a frame covers, by cost. */
#ifndef LZG_ENCODE_LOOKAHEAD_COVER_H
#define LZG_ENCODE_LOOKAHEAD_COVER_H

#include "lzgif/gif.h"

typedef struct lzg_profits {
    const int32_t *tiles; /* what drawing each gains beyond its own codes, in codes; 0 or more */
    uint32_t columns;
    uint32_t rows;
} lzg_profits;

/* The rectangle of tiles that gains most. It is empty if no frame pays. */
lzgif_rect lzg_choose_cover(const lzg_profits *profits);

#endif
