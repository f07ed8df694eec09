/* Resizes RGBA pictures. The result is the same on any processor. */
#ifndef LZGIF_RESIZE_H
#define LZGIF_RESIZE_H

#include "gif.h"

LZGIF_BEGIN_DECLARATIONS

/* The first two are Catmull-Rom cubics that weigh each colour by its alpha. */
typedef enum lzgif_filter {
    LZGIF_FILTER_SMOOTH = 0, /* on sRGB values, as browsers and ffmpeg do it */
    LZGIF_FILTER_LINEAR = 1, /* in linear light: true to brightness, but dark text turns pale */
    LZGIF_FILTER_NEAREST = 2 /* brings no new colour */
} lzgif_filter;

typedef struct lzgif_resize_options {
    size_t struct_size;
    const lzgif_resources *resources;
    size_t source_stride;  /* bytes from row to row; default 4 * source_width */
    uint32_t source_width; /* all four sides are required */
    uint32_t source_height;
    uint32_t width; /* of the result: 1 to LZGIF_MAX_SIDE */
    uint32_t height;
    lzgif_filter filter;
} lzgif_resize_options;

/* Both pictures are sRGB and not premultiplied, and they must not overlap. `result` has room for
 * 4 * width * height bytes. */
LZGIF_API lzgif_status lzgif_resize(const lzgif_resize_options *options, const uint8_t *source,
                                    uint8_t *result);

LZGIF_END_DECLARATIONS

#endif
