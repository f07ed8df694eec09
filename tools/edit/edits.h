/* Edits. Each takes over a stream and returns one that wraps it. */
#ifndef TOOLS_EDIT_EDITS_H
#define TOOLS_EDIT_EDITS_H

#include "input/frames.h"
#include "support/request.h"

/* --start, --duration, --speed, and --fps for timed frames. */
frame_stream edit_time(frame_stream source, const request *asked);

/* --crop, --width, --height and --matte. Frames of different sizes fail unless there is a box. */
frame_stream edit_pictures(frame_stream source, const request *asked);

/* --final-delay. */
frame_stream edit_last_delay(frame_stream source, double seconds);

/* Keeps all frames in a temporary file, to play them in the order of --reverse and --bounce, each
 * in the middle of a canvas that holds the largest. After READ_END it plays them again. */
frame_stream spool_frames(frame_stream source, const request *asked);

#endif
