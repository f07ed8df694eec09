/* What is said while a GIF is being made: how far it has got, and what its maker may not expect. */
#ifndef TOOLS_CONVERT_PROGRESS_H
#define TOOLS_CONVERT_PROGRESS_H

#include "convert/options.h"
#include "input/source.h"
#include "lzgif/encoder.h"

/* It starts zeroed, but for the first two. */
typedef struct progress_watch {
    const making_options *asked;
    const source_context *source;
    uint64_t expected_frames; /* or 0 */
    uint64_t frames;          /* given to the encoder in this pass */
    double seconds;
    bool has_short_frame;
    bool is_video;
    bool has_warned_of_size;
    uint64_t first_bytes; /* when the first frame had been written */
    double first_fraction;
    lzgif_progress last;
    lzgif_progress plain; /* the last of a size limit's first pass */
} progress_watch;

void watch_pass(progress_watch *watch);
void watch_frame(progress_watch *watch, const frame *picture);

/* Its context is the watch. */
lzgif_progress_fn on_progress;

/* For when the GIF is whole. */
void warn_of_dropped_frames(const progress_watch *watch);

#endif
