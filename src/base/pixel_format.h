/* Rows of pixels between the caller's formats and RGBA. */
#ifndef LZG_BASE_PIXEL_FORMAT_H
#define LZG_BASE_PIXEL_FORMAT_H

#include "lzgif/pixels.h"

/* 0 if it is no format. */
size_t lzg_pixel_size(lzgif_pixel_format format);

/* The stride that applies to a caller's rows. 0 if the format is none, or they would overlap. */
size_t lzg_resolve_stride(lzgif_pixel_format format, uint32_t width, size_t stride);

void lzg_row_to_rgba(lzgif_pixel_format format, const uint8_t *row, size_t count, uint8_t *rgba);

/* From a canvas, whose pixels are opaque or all zeros, and so are premultiplied as they are. */
void lzg_row_from_canvas(lzgif_pixel_format format, const uint8_t *rgba, size_t count,
                         uint8_t *row);

#endif
