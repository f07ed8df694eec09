/* How much an error matters at each place of a frame, as a logarithm. */
#ifndef LZG_ENCODE_LOSSY_WEIGHTS_H
#define LZG_ENCODE_LOSSY_WEIGHTS_H

#include "encode/frame.h"

typedef struct lzg_cell_weight {
    int32_t light_masking; /* 0 or less */
    int32_t color_masking;
    int32_t persistence;  /* 0 or more */
    int32_t light_dither; /* the share of diffused error that is taken up, of 256 */
    int32_t color_dither;
    int32_t smoothness; /* of 256 */
} lzg_cell_weight;

/* Fills a weight for each of `count` cells of a row of cells. */
void lzg_weigh_cells(const lzg_frame *frame, uint32_t first, uint32_t count, uint32_t row,
                     lzg_cell_weight *weights);

/* The persistence of a pixel that stays exactly as it is for so many of the frames to come. */
int32_t lzg_persistence_of(const lzg_frame *frame, size_t frames);

#endif
