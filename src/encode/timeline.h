/* The frames that wait to be encoded, with their times turned into delays. */
#ifndef LZG_ENCODE_TIMELINE_H
#define LZG_ENCODE_TIMELINE_H

#include "encode/frame.h"

/* Longer frames are pauses, and tell nothing of the frame rate. */
enum { LONG_DELAY = 100 };

/* It starts zeroed. The last frame may still change, until the timeline is closed. */
typedef struct lzg_timeline {
    lzg_source_frame frames[MAX_LOOKAHEAD + 4];
    size_t count;
    lzg_picture *too_short; /* the newest frame, if it has not earned a delay */
    int64_t unspent_us;     /* time that no delay accounts for yet */
    uint64_t frames_added;
    uint64_t dropped_frames;
    uint64_t delay_counts[LONG_DELAY + 1]; /* of the frames as they were added */
    bool is_untimed_still;                 /* so far: one frame, with no duration */
    bool has_rest;                         /* some of the first frame's time has been taken */
    bool keeps_duplicates;
} lzg_timeline;

/* Takes over the reference. A duration of 0 asks for the default. */
void lzg_timeline_add(lzg_timeline *timeline, lzg_picture *picture, uint64_t duration_us);
void lzg_timeline_close(lzg_timeline *timeline);

/* The time between frames where the source moves: the lower quartile of their delays. */
uint64_t lzg_usual_delay(const lzg_timeline *timeline);

/* Takes that much time off the first frame, and drops it if it has none left. */
void lzg_timeline_take(lzg_timeline *timeline, uint64_t delay);

void lzg_timeline_free(lzg_timeline *timeline);

#endif
