/* Interleaved samples of grey, RGB or inks, to a raster's four bytes a pixel. */
#ifndef TOOLS_INPUT_PICTURE_SAMPLES_H
#define TOOLS_INPUT_PICTURE_SAMPLES_H

#include "input/picture/raster.h"

enum { GREY = 1, RGB = 3, CMYK = 4 };

typedef struct sample_layout {
    uint32_t colors;   /* GREY, RGB or CMYK */
    uint32_t channels; /* with alpha, which comes next, and any others */
    bool has_alpha;
    uint32_t highest;   /* above 255, a sample has two bytes */
    bool is_big_endian; /* or else in the processor's order */
    uint32_t real_size; /* 2, 4 or 8 for IEEE floating point, in which `highest` is stored as 1 */
} sample_layout;

static inline size_t pixel_size(const sample_layout *layout) {
    const size_t integer_size = layout->highest > UINT8_MAX ? 2 : 1;
    return layout->channels * (layout->real_size > 0 ? layout->real_size : integer_size);
}

static inline raster_form form_of(const sample_layout *layout) {
    return layout->colors == CMYK ? RASTER_INKS : RASTER_RGBA;
}

void unpack_samples(const sample_layout *layout, const uint8_t *samples, size_t count,
                    uint8_t *pixels);

/* For a raster of RASTER_RGBA whose colours have been multiplied by their alpha. */
void unpremultiply(raster *stored);

#endif
