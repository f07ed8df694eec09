/* Chooses a frame's palette. The first frame's becomes the global one. */
#ifndef LZG_ENCODE_PALETTE_H
#define LZG_ENCODE_PALETTE_H

#include "encode/job.h"

/* Gives the job a palette of the source's own colours, or returns false if they are too many. */
bool lzg_choose_exact_palette(lzg_job *job);

/* Gives the job a palette that comes close. False if out of memory. */
bool lzg_choose_lossy_palette(lzg_job *job);

/* Makes the first job's palette the global one. */
static inline void adopt_as_global(lzg_job *job) {
    set_global_palette(job->shared, &job->palette.colors, symbol_count(&job->palette));
    job->palette.is_global = true;
}

/* How many colours a palette may have beside the transparent symbol. */
static inline uint32_t colors_beside_transparent(const lzg_settings *settings) {
    return max_u32(settings->options.colors - 1, 2);
}

#endif
