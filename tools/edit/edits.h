/* Edits. Each takes over a stream and returns one that wraps it. */
#ifndef TOOLS_EDIT_EDITS_H
#define TOOLS_EDIT_EDITS_H

#include "edit/resized_gif.h"
#include "input/source.h"

/* --start, --duration, --speed, and --fps for timed frames. `name` is for messages. */
frame_stream edit_time(frame_stream source, const timing_options *asked, bool keeps_duplicates,
                       const char *name);

/* How long the frames will last after that edit, or 0 if it is not known. */
double expected_seconds(const source_context *context, const timing_options *asked);

/* --crop, --width, --height and --matte. Frames of different sizes fail unless there is a box.
 * With a `survey`, a GIF's frames lose their dither before they are resized smoothly. */
frame_stream edit_pictures(frame_stream source, const shape_options *asked,
                           const lzgif_resources *resources, resized_gif *survey);

/* Yields the frame that was last read from the source, and then the rest. */
frame_stream unread_frame(frame_stream source, const frame *last);

/* --final-delay. */
frame_stream edit_last_delay(frame_stream source, double seconds);

/* Keeps all frames in a temporary file, to play them in the order of --reverse and --bounce, each
 * in the middle of a canvas that holds the largest. After READ_END it plays them again. */
frame_stream spool_frames(frame_stream source, const timing_options *asked,
                          const source_context *context);

#endif
