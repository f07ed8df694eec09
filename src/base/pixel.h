/* A pixel is a uint32_t whose bytes in memory are red, green, blue and alpha. It is either
 * opaque or, as 0, transparent. */
#ifndef LZG_BASE_PIXEL_H
#define LZG_BASE_PIXEL_H

#include "base/numbers.h"
#include "lzgif/gif.h"
#include "lzgif/pixels.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define TRANSPARENT_PIXEL UINT32_C(0)

static inline uint32_t pixel_from_rgb(const uint8_t rgb[3]) {
    const uint8_t bytes[4] = {rgb[0], rgb[1], rgb[2], UINT8_MAX};
    uint32_t pixel = 0;
    memcpy(&pixel, bytes, sizeof pixel);
    return pixel;
}

/* Alpha is cut at half. */
static inline uint32_t pixel_from_rgba(const uint8_t *rgba) {
    static const uint8_t BLACK[3] = {0};
    const uint32_t alpha = pixel_from_rgb(BLACK);
    uint32_t pixel = 0;
    memcpy(&pixel, rgba, sizeof pixel);
    return (pixel & alpha & 0x80808080U) != 0 ? pixel | alpha : TRANSPARENT_PIXEL;
}

static inline void pixel_to_rgb(uint32_t pixel, uint8_t rgb[3]) {
    memcpy(rgb, &pixel, 3);
}

/* By shifts, which a compiler can do for many pixels at once. */
static inline uint32_t pixel_channel(uint32_t pixel, uint32_t channel) {
    return pixel >> 8 * (IS_LITTLE_ENDIAN ? channel : 3 - channel) & UINT8_MAX;
}

/* Roughly BT.601's, from 0 to 255. */
static inline uint8_t luma_of(uint32_t pixel) {
    return low_u8(
        (2 * pixel_channel(pixel, 0) + 5 * pixel_channel(pixel, 1) + pixel_channel(pixel, 2)) / 8);
}

static inline bool is_one_color(const uint32_t *pixels, size_t count) {
    uint32_t differences = 0;
    for (size_t i = 1; i < count; i++) {
        differences |= pixels[i] ^ pixels[0];
    }
    return differences == 0;
}

/* The sum of the differences in red, green and blue. */
static inline int32_t pixel_distance(uint32_t a, uint32_t b) {
    uint8_t first[3];
    uint8_t second[3];
    pixel_to_rgb(a, first);
    pixel_to_rgb(b, second);
    int32_t distance = 0;
    for (size_t k = 0; k < 3; k++) {
        distance += max_i32(first[k] - second[k], second[k] - first[k]);
    }
    return distance;
}

/* Both are for two pictures of RGBA that are `width` wide, with no gap. */
bool lzg_parts_are_equal(const uint8_t *a, const uint8_t *b, uint32_t width, lzgif_rect part);
void lzg_copy_part(uint8_t *to, const uint8_t *from, uint32_t width, lzgif_rect part);

/* 0 if it is no format. */
size_t lzg_pixel_size(lzgif_pixel_format format);

/* The stride that applies to a caller's rows. 0 if the format is none, or they would overlap. */
size_t lzg_resolve_stride(lzgif_pixel_format format, uint32_t width, size_t stride);

void lzg_row_to_rgba(lzgif_pixel_format format, const uint8_t *row, size_t count, uint8_t *rgba);

/* From a canvas, whose pixels are opaque or all zeros, and so are premultiplied as they are. */
void lzg_row_from_canvas(lzgif_pixel_format format, const uint8_t *rgba, size_t count,
                         uint8_t *row);

#endif
