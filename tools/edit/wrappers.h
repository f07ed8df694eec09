/* Wrappers that change no frame, and what all edits share. */
#ifndef TOOLS_EDIT_WRAPPERS_H
#define TOOLS_EDIT_WRAPPERS_H

#include "input/frames.h"

/* For a state that begins with its source, and owns nothing else. */
void close_wrapper(void *state);

/* Yields the frame that was last read from the source, and then the rest. */
frame_stream unread_frame(frame_stream source, const frame *last);

/* Reads a frame ahead, to set `is_last`. It can be played again if its source can. */
frame_stream mark_last_frame(frame_stream source);

#endif
