/* Takes the dither out of a GIF's frame. */
#ifndef TOOLS_EDIT_UNDITHER_H
#define TOOLS_EDIT_UNDITHER_H

#include "input/frames.h"
#include "support/memory.h"

/* The result, if there is dither enough, is kept in `pixels`. */
void undither(frame *picture, byte_list *pixels);

#endif
