/* Hands a span's errors down to the rows below. */
#ifndef LZG_ENCODE_LOSSY_DIFFUSION_H
#define LZG_ENCODE_LOSSY_DIFFUSION_H

#include "color/color_set.h"
#include "color/space.h"

/* The parameters of error diffusion. Shares are of 256, and limits in units of the space. */
typedef struct lzg_filter {
    /* What a pixel gives to the one to its right, in Y and X and then in B. The search does this.
     */
    int32_t carry;
    int32_t b_carry;
    int32_t carry_limit;
    /* What it gives to the one below it, below and behind, and below and ahead. */
    int32_t below;
    int32_t behind;
    int32_t ahead;
    int32_t wide; /* what the blur of earlier rows' errors gives */
    int32_t error_limit;
    /* What a smooth cell adds to the carry, and what a smooth or a busy one refuses from above. */
    int32_t smooth_carry;
    int32_t smooth_loss;
    int32_t busy_loss;
} lzg_filter;

/* The filter for a palette that is `given`, or for designed ones if that is empty. `strength` is of
 * 256. */
lzg_filter lzg_filter_for(const lzg_color_set *given, const lzg_color_space *space,
                          int32_t strength);

/* The rows have this many zeroed entries before and after them. */
enum { DIFFUSION_MARGIN = 4 };

typedef struct lzg_diffusion {
    lzg_color *errors; /* of the span just drawn */
    lzg_color *aged;   /* those and `slow`, before they are blurred again */
    /* These two last from row to row, and go by a pixel's place in the picture. */
    lzg_color *slow;  /* a blur of the errors of earlier rows */
    lzg_color *shift; /* what to add to the next row's targets */
    const lzg_filter *filter;
} lzg_diffusion;

/* Sets `shift` under a span that was drawn as `shown`. */
void lzg_diffuse_down(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *targets, const lzg_color *shown);

/* Adds to `shift` a share of the error of a span in a neighbouring row. */
void lzg_diffuse_from(const lzg_diffusion *diffusion, size_t left, size_t width,
                      const lzg_color *source, const lzg_color *shown);

/* Forgets the errors above a span. */
void lzg_diffusion_reset(const lzg_diffusion *diffusion, size_t left, size_t width);

#endif
