/* Which source pixels make each pixel of a resized line, and with what weights. */
#ifndef LZG_PICTURE_TAPS_H
#define LZG_PICTURE_TAPS_H

#include "lzgif/common.h"

/* Each pixel's weights add up to exactly 2^WEIGHT_BITS, so a flat area keeps its value. */
enum { WEIGHT_BITS = 14 };

typedef struct lzg_taps {
    size_t count;     /* for each pixel; all lie inside the source */
    size_t *firsts;   /* each pixel's first source pixel; they never go back */
    int16_t *weights; /* `count` for each pixel */
} lzg_taps;

/* For a line that goes from `from` pixels to `to`. False if out of memory; either way
 * lzg_taps_free follows. */
bool lzg_taps_make(lzg_taps *taps, uint32_t from, uint32_t to, const lzgif_resources *resources);
void lzg_taps_free(lzg_taps *taps, const lzgif_resources *resources);

#endif
