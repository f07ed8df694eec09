/* The sRGB curve. */
#ifndef LZG_COLOR_SRGB_H
#define LZG_COLOR_SRGB_H

#include <stdint.h>

enum { LINEAR_BITS = 20 };

/* The light of each value, with white at 2^LINEAR_BITS. */
extern const uint32_t lzg_linear_light[256];

#endif
