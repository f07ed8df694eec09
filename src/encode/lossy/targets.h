/* Says what the search is to draw in each pixel of a row. */
#ifndef LZG_ENCODE_LOSSY_TARGETS_H
#define LZG_ENCODE_LOSSY_TARGETS_H

#include "encode/lossy/lossy.h"
#include "encode/lossy/weights.h"
#include "search/targets.h"

/* The arrays are as wide as the frame's rectangle. */
typedef struct lzg_target_builder {
    lzg_lossy_task task;
    lzg_targets targets;
    lzg_color *source; /* the row's own colours */
    lzg_cell_weight *cells;
    lzg_color *cell_gains; /* for each pixel */
    lzg_color *cell_dither;
    uint32_t cell_row;                      /* that those three, and the carries, are for */
    int32_t persistence[MAX_LOOKAHEAD + 1]; /* for each life */
    uint8_t *settled;
    uint8_t *solid;
    uint8_t *lasting;
    uint8_t *life;
} lzg_target_builder;

void lzg_target_builder_start(lzg_target_builder *builder, const lzg_lossy_task *task);

/* `shown` and `old_source` are the canvas's, and `shift` is what diffusion adds to each target. */
void lzg_build_targets(lzg_target_builder *builder, uint32_t y, lzg_color *shown,
                       lzg_color *old_source, const lzg_color *shift);

#endif
