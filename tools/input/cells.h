/* The cells of sprite sheets, as frames. */
#ifndef TOOLS_INPUT_CELLS_H
#define TOOLS_INPUT_CELLS_H

#include "input/frames.h"
#include "lzgif/gif.h"

/* Takes over the stream. Each of its frames is read by rows, and gives stills. */
frame_stream cut_into_cells(frame_stream sheets, lzgif_rect cell, const char *name);

#endif
