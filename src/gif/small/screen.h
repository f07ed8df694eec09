/* Where the small decoder's indexes become pixels: in a row, or on the caller's frame buffer. */
#ifndef LZG_GIF_SMALL_SCREEN_H
#define LZG_GIF_SMALL_SCREEN_H

#include "lzgif/small.h"

enum { RGB565_SIZE = 2, RGB888_SIZE = 3 };

typedef struct lzg_small_screen {
    lzgif_small_options options;
    uint8_t *row_pixels;
    uint32_t pixel_size; /* 0 for indexes */
    lzgif_rect visible;  /* of the latest frame */
    lzgif_disposal disposal;
    uint8_t rgb565[LZGIF_MAX_COLORS][RGB565_SIZE];
} lzg_small_screen;

/* Disposes of the frame before, and sets this one's `changed`. */
lzgif_status lzg_small_open_frame(lzg_small_screen *screen, lzgif_frame *frame,
                                  const lzgif_file_info *info);

/* The palette's storage has to hold 256 colours, with black after its own. */
void lzg_small_take_palette(lzg_small_screen *screen, lzgif_palette palette);

/* Clips the row, gives it pixels and hands it out. False if the caller cancels. */
bool lzg_small_show_row(const lzg_small_screen *screen, lzgif_row *row);

#endif
