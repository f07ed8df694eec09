/* Hands a row's errors down to the rows below. */
#ifndef LZG_ENCODE_LOSSY_DIFFUSION_H
#define LZG_ENCODE_LOSSY_DIFFUSION_H

#include "color/space.h"

/* The rows have this many zeroed entries before and after them. */
enum { DIFFUSION_MARGIN = 2 };

typedef struct lzg_diffusion {
    lzg_color *errors; /* of the row just drawn */
    lzg_color *slow;   /* a blur of the errors of earlier rows */
    lzg_color *aged;   /* that and the new errors, before they are blurred again */
    lzg_color *shift;  /* what to add to the next row's targets */
    size_t width;
    int32_t strength; /* of 256 */
} lzg_diffusion;

/* Sets `shift` for the row below one that was drawn as `shown`. */
void lzg_diffuse_down(const lzg_diffusion *diffusion, const lzg_color *targets,
                      const lzg_color *shown);

/* Adds to `shift` a share of the error of a neighbouring row. */
void lzg_diffuse_from(const lzg_diffusion *diffusion, const lzg_color *source,
                      const lzg_color *shown);

#endif
