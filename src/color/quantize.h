/* Designs a palette for a set of weighted samples. */
#ifndef LZG_COLOR_QUANTIZE_H
#define LZG_COLOR_QUANTIZE_H

#include "color/nearest.h"

/* With these bounds every sum fits 64 bits. */
enum { MAX_SAMPLES = 1 << 16, MAX_SAMPLE_WEIGHT = 1024 };

/* The weight of a pixel that nothing makes count more or less. */
enum { UNIT_SAMPLE_WEIGHT = 16 };

typedef struct lzg_sample {
    lzg_color color; /* with a weight of 1 to MAX_SAMPLE_WEIGHT */
    uint32_t pixel;
} lzg_sample;

typedef struct lzg_quantizer {
    const lzg_color_space *space;
    lzg_nearest_fn *nearest;
    lzg_sample *samples; /* at least one; designing reorders them */
    size_t count;
    uint32_t spacing; /* the pixels that each stands for */
} lzg_quantizer;

static inline uint32_t best_match(const lzg_quantizer *quantizer, const lzg_color_table *table,
                                  lzg_color color) {
    uint32_t matches[LANES];
    return quantizer->nearest(table, 0, 1, color, matches);
}

typedef struct lzg_palette_goal {
    uint32_t max_colors;
    uint32_t spare_slots; /* with these, the design stops at a power of two */
    uint32_t passes;      /* of refinement */
    /* The least by which a colour must lower the error, in lzg_palette_error's units. */
    int64_t min_gain;
} lzg_palette_goal;

/* A palette in the making, in which colours may repeat. */
typedef struct lzg_design {
    uint32_t pixels[MAX_COLORS];
    int64_t weights[MAX_COLORS]; /* of the pixels that each colour stands for */
    uint32_t count;
    uint32_t fixed_count; /* the first colours stay as they are */
} lzg_design;

/* Adds colours to a design that has only its fixed ones. */
void lzg_design_palette(const lzg_quantizer *quantizer, lzg_palette_goal goal, lzg_design *design);

/* Whether so many slots are a table of a size that GIF has. Fewer than four save nothing, since
 * codes are no narrower. */
static inline bool fills_table(size_t slots) {
    return slots >= 4 && (slots & (slots - 1)) == 0;
}

/* An estimate of the sum of each pixel's weight times the distance of its nearest match. */
int64_t lzg_palette_error(const lzg_quantizer *quantizer, const lzg_color_set *palette);

/* The index of the colour that is nearest to the least weight of samples. */
uint32_t lzg_least_needed_color(const lzg_quantizer *quantizer, const lzg_color_set *palette);

/* Replaces each colour with the nearest of those allowed, so that some may merge. */
void lzg_snap_palette(const lzg_quantizer *quantizer, const lzg_color_set *allowed,
                      lzg_color_set *palette);

#endif
