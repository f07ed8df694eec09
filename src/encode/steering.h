/* Moves the quality during a pass, so that the file ends at a given size. */
#ifndef LZG_ENCODE_STEERING_H
#define LZG_ENCODE_STEERING_H

#include "base/buffer.h"

/* Qualities are in QUALITY_STEPs. */
typedef struct lzg_steering_goal {
    uint64_t size;
    int32_t quality; /* at the start */
    int32_t lowest;
    int32_t highest;
    int32_t stretch; /* of the usual curve of size against quality, in OCTAVEs */
} lzg_steering_goal;

/* It starts zeroed but for the buffer's resources, and then records a pass. */
typedef struct lzg_steering {
    lzg_buffer course; /* of uint64_t: the recorded pass's bytes after each frame of the source */
    lzg_steering_goal goal; /* its size is 0 while a pass is recorded */
    int32_t quality;
    uint64_t reviewed; /* the course's bytes at the last review */
    uint64_t expected; /* those, each scaled for the quality that it had this time */
} lzg_steering;

/* Notes how many frames of the source a recorded pass has written. False if out of memory. */
bool lzg_steering_record(lzg_steering *steering, uint64_t frames, uint64_t bytes);

/* Starts a pass along the recorded course. */
void lzg_steering_start(lzg_steering *steering, lzg_steering_goal goal);

bool lzg_review_is_due(const lzg_steering *steering, uint64_t frames);

/* The quality for the rest, after so many frames of the source have taken so many bytes. */
int32_t lzg_review_quality(lzg_steering *steering, uint64_t frames, uint64_t bytes);

/* The one quality that would have given the size of the pass that has just ended. */
int32_t lzg_mean_quality(const lzg_steering *steering);

#endif
