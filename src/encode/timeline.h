/* The frames that wait to be encoded, with their times turned into delays. */
#ifndef LZG_ENCODE_TIMELINE_H
#define LZG_ENCODE_TIMELINE_H

#include "encode/denoise/denoise.h"

/* It starts zeroed. The last frame may still change, until the timeline is closed. */
typedef struct lzg_timeline {
    lzg_source_frame frames[MAX_LOOKAHEAD + MAX_DENOISE_AHEAD + 4];
    size_t count;
    size_t ready;           /* the first frames, whose pictures are the ones to draw */
    lzg_picture *too_short; /* the newest frame, if it has not earned a delay */
    int64_t unspent_us;     /* time that no delay accounts for yet */
    uint64_t frames_added;
    uint64_t dropped_frames;
    bool is_untimed_still; /* so far: one frame, with no duration */
    bool keeps_duplicates;
} lzg_timeline;

/* Takes over the reference. A duration of 0 asks for the default. */
void lzg_timeline_add(lzg_timeline *timeline, lzg_picture *picture, uint64_t duration_us);
void lzg_timeline_close(lzg_timeline *timeline);

/* Makes one more frame ready, with this picture and its reference. If that is the picture of the
 * frame before, that one gets its time instead. */
void lzg_timeline_ready(lzg_timeline *timeline, lzg_picture *picture, int32_t lambda);

/* Takes the first frame with a reference: all of its time or half, as far as a delay can hold it.
 */
lzg_source_frame lzg_timeline_take(lzg_timeline *timeline, bool takes_half);

void lzg_timeline_free(lzg_timeline *timeline);

#endif
