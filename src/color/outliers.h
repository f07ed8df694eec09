/* Checks a palette against every colour of a frame, and makes room for those that it has missed. */
#ifndef LZG_COLOR_OUTLIERS_H
#define LZG_COLOR_OUTLIERS_H

#include "color/quantize.h"

enum {
    /* A bin is 8 levels wide, which is less than an outlier is far. */
    BIN_BITS = 5,
    HISTOGRAM_BINS = 1 << 3 * BIN_BITS,
    /* A pixel stands for its bin unless those before it weigh so many times as much. A flat one has
       a colour that is worth getting exactly. */
    PRECEDENCE = 2,
    FLAT_PRECEDENCE = 16
};

/* The pixels whose channels agree in their high bits. */
typedef struct lzg_bin {
    int64_t weight;    /* of all, in the units of a sample's */
    uint32_t pixel;    /* that stands for them */
    bool is_flat;      /* of that pixel */
    uint32_t distance; /* squared, from the palette, once that has been checked */
} lzg_bin;

/* Bins are listed as they are first used. */
typedef struct lzg_histogram {
    uint16_t *numbers; /* for each possible bin: its place in the list plus 1, or 0 */
    lzg_bin *bins;
    size_t count;
} lzg_histogram;

static inline void histogram_add(lzg_histogram *histogram, uint32_t pixel, uint32_t weight,
                                 bool is_flat) {
    const uint32_t shift = 8 - BIN_BITS;
    uint16_t *number = &histogram->numbers[pixel_channel(pixel, 0) >> shift |
                                           pixel_channel(pixel, 1) >> shift << BIN_BITS |
                                           pixel_channel(pixel, 2) >> shift << 2 * BIN_BITS];
    if (*number == 0) {
        histogram->bins[histogram->count++] = (lzg_bin){0};
        *number = low_u16(histogram->count);
    }
    lzg_bin *bin = &histogram->bins[*number - 1];
    /* Without a branch, which could not be predicted. */
    const bool stands = (int64_t)weight * (is_flat ? FLAT_PRECEDENCE : PRECEDENCE) > bin->weight;
    bin->pixel ^= (bin->pixel ^ pixel) & (0U - stands);
    bin->is_flat = (bin->is_flat & !stands) | (is_flat & stands);
    bin->weight += weight;
}

/* Gives colours to the bins that are far from the palette, in free slots or in place of the colours
 * that are missed least. Flat ones join the fixed colours. It reorders the list, so no pixel may be
 * added after. */
void lzg_cover_outliers(const lzg_quantizer *quantizer, const lzg_histogram *histogram,
                        lzg_palette_goal goal, lzg_design *design);

/* What the bins that are far from the palette cost beyond their squared error. */
int64_t lzg_outlier_penalty(const lzg_quantizer *quantizer, const lzg_histogram *histogram,
                            const lzg_color_set *palette);

#endif
