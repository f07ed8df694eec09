/* Gives each frame its lambda, so that a quality means about the same on any kind of source. */
#ifndef LZG_ENCODE_LAMBDA_H
#define LZG_ENCODE_LAMBDA_H

#include "encode/frame.h"

/* It starts zeroed. */
typedef struct lzg_rate {
    int32_t ease; /* a logarithm, smoothed over the frames */
    int32_t frames;
} lzg_rate;

/* `frames` are the one in question, then those to come. `lambda` is the quality's. */
int32_t lzg_next_lambda(lzg_rate *rate, int32_t lambda, const lzg_source_frame *frames,
                        size_t count);

int32_t lzg_scaled_lambda(int32_t lambda, int32_t numerator, int32_t denominator);

#endif
