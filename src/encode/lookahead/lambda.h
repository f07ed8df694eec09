/* Gives each frame its lambda, so that a quality means about the same on any kind of source. */
#ifndef LZG_ENCODE_LOOKAHEAD_LAMBDA_H
#define LZG_ENCODE_LOOKAHEAD_LAMBDA_H

#include "encode/lookahead/cells.h"

/* It starts zeroed. */
typedef struct lzg_lambda_boost {
    /* Both are logarithms, smoothed over the frames. */
    int32_t flatness; /* of one over the share of cells that are not flat */
    int32_t stay;     /* the mean of the cells' */
    int32_t frames;
} lzg_lambda_boost;

/* Takes in the records of one more frame, whose target is `picture`. */
void lzg_update_boost(lzg_lambda_boost *boost, const lzg_cell_map *map, const lzg_picture *picture);

/* `lambda` is the quality's. */
int32_t lzg_boosted_lambda(const lzg_lambda_boost *boost, int32_t lambda);

#endif
