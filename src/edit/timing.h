/* The edits in time. */
#ifndef LZG_EDIT_TIMING_H
#define LZG_EDIT_TIMING_H

#include "edit/settings.h"

/* Sets each frame's time, splits it at the cuts, then takes a part of the source at a speed. */
typedef struct lzg_trimmer {
    lzg_frames source;
    const lzg_edit_settings *settings;
    uint64_t count;      /* of the frames that have been read */
    uint64_t time_us;    /* in the source */
    uint64_t given_us;   /* the time of the frames that have been yielded */
    lzg_edit_frame rest; /* of a frame that has been split; it has no time when there is none */
    size_t cuts_passed;
    bool has_yielded;
} lzg_trimmer;

lzg_frames lzg_trim(lzg_trimmer *stage, lzg_frames source, const lzg_edit_settings *settings);

/* Gives the frames a new rate, and keeps their total time. */
typedef struct lzg_resampler {
    lzg_frames source;
    const lzg_edit_settings *settings;
    lzg_edit_frame current;
    uint64_t time_us;     /* at which that ends */
    uint64_t ticks_due;   /* by then */
    uint64_t ticks_given; /* in the frames that have been chosen */
    lzg_last_marker marker;
    lzg_frames marked;
} lzg_resampler;

lzg_frames lzg_resample(lzg_resampler *stage, lzg_frames source, const lzg_edit_settings *settings);

/* Sets the last frame's time. */
typedef struct lzg_final_delay {
    lzg_last_marker marker;
    lzg_frames marked;
    uint64_t duration_us;
} lzg_final_delay;

lzg_frames lzg_set_ending(lzg_final_delay *stage, lzg_frames source,
                          const lzg_edit_settings *settings);

#endif
