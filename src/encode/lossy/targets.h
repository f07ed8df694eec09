/* Says what the search is to draw in each pixel of a span. */
#ifndef LZG_ENCODE_LOSSY_TARGETS_H
#define LZG_ENCODE_LOSSY_TARGETS_H

#include "encode/lossy/lossy.h"
#include "encode/lossy/spans.h"
#include "encode/lossy/weights.h"
#include "search/targets.h"

/* The arrays are as wide as the picture, and start at the span unless they say otherwise. */
typedef struct lzg_target_builder {
    lzg_lossy_task task;
    lzg_targets targets;
    lzgif_rect span;
    lzg_color *source; /* the span's own colours */
    /* These four serve a row of cells, and go by their place in the picture. */
    lzg_cell_weight *cells;
    lzg_color *cell_gains; /* for each pixel, as are the next two */
    lzg_color *cell_dither;
    lzg_color *cell_carries;
    int32_t persistence[MAX_LOOKAHEAD + 1]; /* for each life */
    uint8_t *settled;
    uint8_t *solid;
    uint8_t *joins; /* whether each pixel is like the one before */
    uint8_t *life;
} lzg_target_builder;

void lzg_target_builder_start(lzg_target_builder *builder, const lzg_lossy_task *task);

/* Readies the span for each row that has the same cells as row `y`. */
void lzg_weigh_span(const lzg_target_builder *builder, lzg_span span, uint32_t y);

/* `shown` and `old_source` are the canvas's, and `shift` is what diffusion adds to each target. */
void lzg_build_targets(lzg_target_builder *builder, lzg_span span, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift);

#endif
