/* What is said while a GIF is being made: how far it has got, and how large it may become. */
#ifndef TOOLS_CONVERT_PROGRESS_H
#define TOOLS_CONVERT_PROGRESS_H

#include "convert/options.h"
#include "input/source.h"
#include "lzgif/encoder.h"

/* For a GIF, it starts zeroed but for the options. */
typedef struct progress_watch {
    const convert_options *options;
    uint64_t expected_frames; /* or 0 */
    double expected_seconds;  /* or 0 */
    bool may_warn_of_size;
    uint64_t first_bytes; /* when the first frame had been written */
    double first_fraction;
} progress_watch;

/* For other inputs, once their first frame has been read. */
progress_watch watch_frames(const convert_options *options, const source_context *context,
                            const frame *first);

/* Its context is the watch. */
lzgif_progress_fn on_progress;

#endif
