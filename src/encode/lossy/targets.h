/* Says what the search is to draw in each pixel of a span. */
#ifndef LZG_ENCODE_LOSSY_TARGETS_H
#define LZG_ENCODE_LOSSY_TARGETS_H

#include "encode/lossy/lossy.h"
#include "encode/lossy/spans.h"
#include "encode/lossy/weights.h"
#include "search/targets.h"

/* The arrays are as wide as the picture, and start at the span. Those of bytes have room for a cell
 * before them, and for a word after. */
typedef struct lzg_target_builder {
    lzg_lossy_task task;
    lzg_targets targets;
    lzgif_rect span;
    lzg_color *source; /* the span's own colours */
    lzg_weight_rows weights;
    uint8_t *settled;
    uint8_t *solid;
} lzg_target_builder;

/* The span has been weighed. `shown` and `old_source` are the canvas's, and `shift` is what
 * diffusion adds to each target. */
void lzg_build_targets(lzg_target_builder *builder, lzg_span span, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift);

#endif
