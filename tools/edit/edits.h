/* Edits. Each takes over a stream and returns one that wraps it. */
#ifndef TOOLS_EDIT_EDITS_H
#define TOOLS_EDIT_EDITS_H

#include "edit/resized_gif.h"
#include "edit/wrappers.h"
#include "input/source.h"
#include "support/common_options.h"

/* --frames and --drop. `name` is for messages. */
frame_stream select_frames(frame_stream source, const timing_options *asked, const char *name);

/* --delay, --start, --duration, --speed, and --fps for timed frames. */
frame_stream edit_time(frame_stream source, const timing_options *asked, bool keeps_duplicates,
                       const char *name);

/* How long the frames will last after that edit, or 0 if it is not known. */
double expected_seconds(const source_context *context, const timing_options *asked);

/* Cropping, resizing, turning and flipping. Frames of different sizes fail unless there is a box.
 * With `gif_measures`, a GIF's frames lose their dither before they are resized smoothly. */
frame_stream edit_pictures(frame_stream source, const shape_options *asked,
                           const lzgif_resources *resources, resized_gif *gif_measures);

/* --overlay, then --background or --matte. */
frame_stream edit_layers(frame_stream source, const shape_options *asked,
                         const common_options *common, const source_options *reading);

/* --final-delay. */
frame_stream edit_last_delay(frame_stream source, double seconds);

/* Keeps all frames in a temporary file, to play them in the order of --reverse and --bounce, each
 * in the middle of a canvas that holds the largest. After READ_END it plays them again. */
frame_stream spool_frames(frame_stream source, const timing_options *asked,
                          const source_context *context);

#endif
