/* Says what the search is to aim at in each pixel of a row. */
#ifndef LZG_ENCODE_AIMER_H
#define LZG_ENCODE_AIMER_H

#include "encode/aims.h"
#include "encode/weights.h"

/* The arrays are as wide as the job's rectangle. */
typedef struct lzg_aimer {
    const lzg_job *job;
    lzg_aims aims;
    lzg_color *source; /* the row's own colours */
    lzg_cell_weight *cells;
    lzg_color *cell_gains; /* for each pixel */
    lzg_color *cell_dither;
    uint32_t cell_row;                      /* that those three are for */
    int32_t persistence[MAX_LOOKAHEAD + 1]; /* for each life */
    uint8_t *settled;
    uint8_t *solid;
    uint8_t *lasting;
    uint8_t *life;
} lzg_aimer;

void lzg_aimer_start(lzg_aimer *aimer, const lzg_job *job);

/* `shown` and `old_source` are the canvas's, and `shift` is what diffusion adds to each target. */
void lzg_aim_row(lzg_aimer *aimer, uint32_t y, lzg_color *shown, lzg_color *old_source,
                 const lzg_color *shift);

#endif
