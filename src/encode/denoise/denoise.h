/* Turns a frame of the source into the picture that is worth drawing. */
#ifndef LZG_ENCODE_DENOISE_DENOISE_H
#define LZG_ENCODE_DENOISE_DENOISE_H

#include "encode/frame.h"

enum { MAX_DENOISE_AHEAD = 8 };

typedef struct lzg_denoise_task {
    lzg_picture *held;              /* the result for the frame before, or null */
    const lzg_source_frame *frames; /* this one, then those to come */
    size_t count;
    uint64_t usual_delay;
    int32_t lambda;
} lzg_denoise_task;

/* Returns a reference, which is to `held` itself if nothing pays. Null if out of memory. */
lzg_picture *lzg_denoise(const lzg_denoise_task *task);

#endif
