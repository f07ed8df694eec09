/* Designs a palette for a set of weighted samples. */
#ifndef LZG_COLOR_QUANTIZE_H
#define LZG_COLOR_QUANTIZE_H

#include "color/nearest.h"

/* With these bounds every sum fits 64 bits. */
enum { MAX_SAMPLES = 1 << 16, MAX_SAMPLE_WEIGHT = 256 };

typedef struct lzg_sample {
    lzg_color color; /* with a weight of 1 to MAX_SAMPLE_WEIGHT */
    uint32_t pixel;
} lzg_sample;

typedef struct lzg_quantizer {
    const lzg_color_space *space;
    lzg_nearest_fn *nearest;
    lzg_sample *samples; /* at least one; designing reorders them */
    size_t count;
} lzg_quantizer;

typedef struct lzg_palette_goal {
    uint32_t max_colors;
    uint32_t spare_slots; /* with these, the design stops at a power of two */
    uint32_t passes;      /* of refinement */
    /* The least by which a colour must lower the error, in lzg_palette_error's units. */
    int64_t min_gain;
} lzg_palette_goal;

/* Adds colours to the palette; those that it has already stay as they are. */
void lzg_design_palette(const lzg_quantizer *quantizer, lzg_palette_goal goal,
                        lzg_color_set *palette);

/* An estimate of the sum of each sample's weight times the distance of its nearest match. */
int64_t lzg_palette_error(const lzg_quantizer *quantizer, const lzg_color_set *palette);

/* The index of the colour that is nearest to the least weight of samples. */
uint32_t lzg_least_needed_color(const lzg_quantizer *quantizer, const lzg_color_set *palette);

/* Replaces each colour with the nearest of those allowed, so that some may merge. */
void lzg_snap_palette(const lzg_quantizer *quantizer, const lzg_color_set *allowed,
                      lzg_color_set *palette);

#endif
