/* Passes over a source that can be played again. */
#ifndef LZG_ENCODE_FIT_H
#define LZG_ENCODE_FIT_H

#include "encode/encoder.h"

typedef struct lzg_fit {
    lzg_settings settings;
    uint64_t max_size;
    lzgif_replay_fn *replay;
    void *context;
} lzg_fit;

typedef struct lzg_outcome {
    uint64_t size;
    bool is_exact;
    lzgif_progress progress; /* at the end */
} lzg_outcome;

/* Plays the source for a survey if its palette needs one, so that no pass has to hold it. */
lzgif_status lzg_settle_palette(lzg_fit *fit);

/* One pass, whatever its size. */
lzgif_status lzg_encode_in_memory(const lzg_fit *fit, lzg_buffer *bytes, lzg_outcome *outcome);

/* As lzgif_encode_to_fit, into a buffer. */
lzgif_status lzg_fit_to_size(const lzg_fit *fit, lzg_buffer *best, uint64_t *size);

#endif
