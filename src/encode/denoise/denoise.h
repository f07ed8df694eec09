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

/* It starts zeroed, and serves one source. */
typedef struct lzg_denoiser {
    int32_t *profits; /* for each tile */
    uint32_t *judged; /* the source's stamp when the tile was last found not to pay */
} lzg_denoiser;

/* Returns a reference, which is to `held` itself if nothing pays. Null if out of memory. */
lzg_picture *lzg_denoise(lzg_denoiser *state, const lzg_denoise_task *task);

void lzg_denoiser_free(lzg_denoiser *state, const lzgif_resources *resources);

#endif
