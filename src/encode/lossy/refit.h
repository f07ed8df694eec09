/* Moves a palette's colours to where the search has put them to use. */
#ifndef LZG_ENCODE_LOSSY_REFIT_H
#define LZG_ENCODE_LOSSY_REFIT_H

#include "encode/frame.h"
#include "search/targets.h"

/* Weighted sums over the pixels that were drawn with a symbol. They start zeroed. */
typedef struct lzg_use {
    int64_t errors[AXES];
    int64_t weight;
    int64_t exact_weight; /* of those that have its very colour */
} lzg_use;

typedef struct lzg_usage {
    lzg_use symbols[MAX_COLORS];
} lzg_usage;

typedef struct lzg_drawn_row {
    const lzg_targets *targets;
    const lzg_color *source;
    const lzg_color *shown;
    const uint8_t *symbols;
    uint32_t transparent;
    uint32_t solid_count; /* symbols whose colours stay as they are */
    size_t width;
} lzg_drawn_row;

void lzg_count_usage(lzg_usage *usage, const lzg_drawn_row *row);

/* There is a usage for each strip. */
void lzg_refit_palette(lzg_frame_palette *palette, const lzg_usage *usages, size_t count,
                       const lzg_color_space *space);

#endif
