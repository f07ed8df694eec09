/* PNG and APNG files in memory. These functions are safe on any thread. */
#ifndef TOOLS_OUTPUT_PNG_H
#define TOOLS_OUTPUT_PNG_H

#include "input/frames.h"
#include "lzgif/gif.h"
#include "support/memory.h"

/* Appends a whole file: indexed if the picture has at most 256 colours. Its alpha is 0 or 255. */
void append_png(byte_list *file, const frame *picture);

/* An APNG is its opening, its frames in order and its closing. */
void append_apng_opening(byte_list *file, uint32_t width, uint32_t height, uint64_t frame_count,
                         uint32_t plays);
void append_apng_closing(byte_list *file);

/* `part` replaces the canvas at (x, y). The first frame is the whole canvas. */
void append_apng_frame(byte_list *file, const frame *part, uint32_t x, uint32_t y, uint64_t number);

#endif
