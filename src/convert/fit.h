/* The search for the quality that fills a size limit. */
#ifndef LZG_CONVERT_FIT_H
#define LZG_CONVERT_FIT_H

#include "convert/pass.h"

/* Under this, a smaller picture looks better than a lower quality. */
enum { LOW_QUALITY = 30 };

/* After LZGIF_ERROR_DOES_NOT_FIT, `best` has the outcome of the smallest pass. `first`, unless it
 * is null, gets that of the first pass, which is a plain encoding. */
lzgif_status lzg_fit_to_size(const lzg_fit *fit, lzg_candidate *best, lzg_outcome *first);

#endif
