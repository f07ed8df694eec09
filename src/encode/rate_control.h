/* Rate control: it moves the quality during a pass, so that the file ends at a given size. */
#ifndef LZG_ENCODE_RATE_CONTROL_H
#define LZG_ENCODE_RATE_CONTROL_H

#include "base/buffer.h"

/* Qualities are in QUALITY_STEPs. */
typedef struct lzg_rate_goal {
    uint64_t size;
    int32_t quality; /* at the start */
    int32_t lowest;
    int32_t highest;
    int32_t stretch; /* of the usual curve of size against quality, in OCTAVEs */
} lzg_rate_goal;

/* It starts zeroed but for the buffer's resources, and then records a pass. */
typedef struct lzg_rate_control {
    lzg_buffer first_pass_bytes; /* of uint64_t: the size after each frame of the source */
    lzg_rate_goal goal;          /* its size is 0 while a pass is recorded */
    int32_t quality;
    uint64_t at_checkpoint; /* the first pass's bytes at the last checkpoint */
    uint64_t expected;      /* those, each scaled for the quality that it had this time */
} lzg_rate_control;

/* Notes how many frames of the source a recorded pass has written. False if out of memory. */
bool lzg_rate_control_record(lzg_rate_control *control, uint64_t frames, uint64_t bytes);

/* Starts a pass that follows the recorded one. */
void lzg_rate_control_start(lzg_rate_control *control, lzg_rate_goal goal);

bool lzg_checkpoint_is_due(const lzg_rate_control *control, uint64_t frames);

/* The quality for the rest, after so many frames of the source have taken so many bytes. */
int32_t lzg_quality_at_checkpoint(lzg_rate_control *control, uint64_t frames, uint64_t bytes);

/* The one quality that would have given the size of the pass that has just ended. */
int32_t lzg_mean_quality(const lzg_rate_control *control);

#endif
