/* --width, --height, --scale and --filter, for the edit and for the sources that resize. */
#ifndef TOOLS_INPUT_RESIZE_H
#define TOOLS_INPUT_RESIZE_H

#include "input/frames.h"
#include "input/options.h"
#include "support/memory.h"

typedef struct picture_size {
    uint64_t width;
    uint64_t height;
} picture_size;

/* What resizing makes of a picture. Both sizes are before it is turned. */
picture_size resized_size(const shape_options *asked, picture_size from);

picture_size turned_size(const shape_options *asked, picture_size size);

/* The width of a row of pixels that are `aspect` times as wide as they are high. */
uint32_t stretched_width(uint32_t width, double aspect);

/* Points the frame at new pixels in `pixels`, and returns them. */
uint8_t *replace_pixels(frame *picture, byte_list *pixels, uint32_t width, uint32_t height);

/* The result, if the size changes, is kept in `pixels`. False after a report. */
bool resize_frame(frame *picture, picture_size size, uint32_t filter,
                  const lzgif_resources *resources, byte_list *pixels);

#endif
