/* A pixel is a uint32_t whose bytes in memory are red, green, blue and alpha. It is either
 * opaque or, as 0, transparent. */
#ifndef LZG_BASE_PIXEL_H
#define LZG_BASE_PIXEL_H

#include <stdint.h>
#include <string.h>

#define TRANSPARENT_PIXEL UINT32_C(0)

static inline uint32_t pixel_from_rgb(const uint8_t rgb[3]) {
    const uint8_t bytes[4] = {rgb[0], rgb[1], rgb[2], UINT8_MAX};
    uint32_t pixel = 0;
    memcpy(&pixel, bytes, sizeof pixel);
    return pixel;
}

static inline void pixel_to_rgb(uint32_t pixel, uint8_t rgb[3]) {
    memcpy(rgb, &pixel, 3);
}

#endif
