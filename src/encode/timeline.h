/* The frames that wait to be encoded, with their times turned into delays. */
#ifndef LZG_ENCODE_TIMELINE_H
#define LZG_ENCODE_TIMELINE_H

#include "encode/frame.h"

/* It starts zeroed. The last frame may still change, until the timeline is closed. */
typedef struct lzg_timeline {
    lzg_source_frame frames[MAX_LOOKAHEAD + 3];
    size_t count;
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

/* Takes the first frame, or as much of it as one frame's delay can hold, with a reference. */
lzg_source_frame lzg_timeline_take(lzg_timeline *timeline);

void lzg_timeline_free(lzg_timeline *timeline);

#endif
