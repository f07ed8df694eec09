/* What an error costs in a cell, and how it is dithered there, from the lookahead's record. */
#ifndef LZG_ENCODE_LOSSY_WEIGHTS_H
#define LZG_ENCODE_LOSSY_WEIGHTS_H

#include "encode/frame.h"
#include "encode/lossy/diffusion.h"

/* The search's costs have 20 bits. Past this lambda, errors are made to weigh less instead. */
enum { MAX_SEARCH_LAMBDA = 250000 };

/* These serve a row of cells, and go by a pixel's place in the picture. */
typedef struct lzg_weight_rows {
    lzg_color *gains; /* the roots of the weights */
    lzg_color *carries;
    lzg_color *dither;     /* the share of the error from above that is taken up */
    lzg_color *steadiness; /* the share of the canvas's error that is repeated */
} lzg_weight_rows;

/* Fills the rows for the cells that a part of a row of pixels touches. */
void lzg_weigh_cells(const lzg_frame *frame, const lzg_filter *filter, lzgif_rect part,
                     lzg_weight_rows rows);

/* The weight in a palette of each of a cell's pixels; 1 or more. */
uint32_t lzg_sample_weight(const lzg_cell *cell);

#endif
