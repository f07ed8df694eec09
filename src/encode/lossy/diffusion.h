/* Hands a span's errors down to the rows below. */
#ifndef LZG_ENCODE_LOSSY_DIFFUSION_H
#define LZG_ENCODE_LOSSY_DIFFUSION_H

#include "color/space.h"

/* The rows have this many zeroed entries before and after them. */
enum { DIFFUSION_MARGIN = 4 };

typedef struct lzg_diffusion {
    lzg_color *errors; /* of the span just drawn */
    lzg_color *aged;   /* those and `slow`, before they are blurred again */
    /* These two last from row to row, and go by a pixel's place in the picture. */
    lzg_color *slow;    /* a blur of the errors of earlier rows */
    lzg_color *shift;   /* what to add to the next row's targets */
    int32_t strength;   /* of 256 */
    int32_t sparse_gap; /* as in the settings */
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
