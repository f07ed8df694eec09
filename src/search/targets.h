/* What the search is asked for in a row of pixels. */
#ifndef LZG_SEARCH_TARGETS_H
#define LZG_SEARCH_TARGETS_H

#include "color/space.h"

enum {
    /* The transparent symbol is allowed. */
    MAY_KEEP = 1,
    /* Only the target's very colour is allowed, and no error is carried in or out. */
    IS_FIXED = 2,
    /* Of a fixed pixel: the transparent symbol gives its colour. */
    IS_SHOWN = 4
};

typedef struct lzg_targets {
    lzg_color *colors; /* where one is fixed, its `symbol` has that colour or is NO_SYMBOL */
    lzg_color *gains;
    lzg_color *under;   /* the colours of the transparent symbol */
    lzg_color *carries; /* the share of an error that goes to the right; one is read for a stride */
    uint8_t *rules;
} lzg_targets;

#endif
