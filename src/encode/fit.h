#ifndef LZG_ENCODE_FIT_H
#define LZG_ENCODE_FIT_H

#include "encode/encoder.h"

typedef struct lzg_fit {
    lzg_settings settings;
    uint64_t max_size;
    lzgif_replay_fn *replay;
    void *context;
} lzg_fit;

/* As lzgif_encode_to_fit, into an empty buffer. */
lzgif_status lzg_fit_to_size(const lzg_fit *fit, lzg_buffer *best, uint64_t *size);

#endif
