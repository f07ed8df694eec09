/* The layouts in which pixels can be given to the encoder and taken from the reader. */
#ifndef LZGIF_PIXELS_H
#define LZGIF_PIXELS_H

#include "common.h"

LZGIF_BEGIN_DECLARATIONS

/* Each names a pixel's bytes in the order in which they lie in memory. */
typedef enum lzgif_pixel_format {
    LZGIF_PIXELS_RGBA = 0,
    LZGIF_PIXELS_BGRA = 1,
    LZGIF_PIXELS_RGBA_PREMULTIPLIED = 2,
    LZGIF_PIXELS_BGRA_PREMULTIPLIED = 3,
    /* These are opaque. From the reader, a transparent pixel is black. */
    LZGIF_PIXELS_RGB = 4,
    LZGIF_PIXELS_BGRX = 5, /* as screens are captured; X is not read, and is written as 255 */
    LZGIF_PIXELS_GRAY = 6  /* for the encoder only */
} lzgif_pixel_format;

LZGIF_END_DECLARATIONS

#endif
