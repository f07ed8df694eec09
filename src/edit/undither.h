/* Takes the dither out of a GIF's frame. */
#ifndef LZG_EDIT_UNDITHER_H
#define LZG_EDIT_UNDITHER_H

#include "edit/stream.h"

/* The result, if there is dither enough, is kept in `pixels`. False if out of memory. */
bool lzg_undither(lzg_edit_frame *frame, lzg_buffer *pixels);

#endif
