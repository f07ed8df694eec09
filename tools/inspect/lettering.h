/* Rectangles and a few small letters, for a legend. */
#ifndef TOOLS_INSPECT_LETTERING_H
#define TOOLS_INSPECT_LETTERING_H

#include "input/frames.h"
#include "lzgif/gif.h"

typedef struct sheet {
    uint8_t *rgba;
    uint32_t width;
    uint32_t height;
    uint32_t dot; /* pixels to a side of a letter's dot */
} sheet;

/* Both leave out what is off the sheet. */
void fill_rect(const sheet *page, lzgif_rect rect, const uint8_t color[RGBA_SIZE]);
void draw_text(const sheet *page, uint32_t x, uint32_t y, const char *text,
               const uint8_t color[RGBA_SIZE]);

uint32_t text_width(const sheet *page, const char *text);

#endif
