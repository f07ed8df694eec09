/* The library's editor, around a stream of the program's. */
#ifndef TOOLS_EDIT_EDITED_H
#define TOOLS_EDIT_EDITED_H

#include "input/source.h"

/* Takes over the stream. `name` is for messages. */
frame_stream edit_frames(frame_stream source, const lzgif_edits *edits,
                         const source_context *context, const char *name);

#endif
